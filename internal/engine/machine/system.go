package machine

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
)

// A Reading tells what counts as true of the states of a graph.
type Reading interface {
	// Where returns the states of a set in which a condition holds for some inputs, and Unless those
	// in which it holds for none.
	Where(c *term.Term, set bdd.Node) bdd.Node
	Unless(c *term.Term, set bdd.Node) bdd.Node
	// Looks returns states that agree with one of a set on some cells, among them all such of another set.
	Looks(set bdd.Node, cells []int, among bdd.Node) bdd.Node
	Hides(cell int) bool
	// Reached returns the states of a set that are reachable.
	Reached(set bdd.Node) bdd.Node
}

// Exactly is the Reading of reachable concrete states.
type Exactly struct{ *Machine }

// Unless is the rest of Where.
func (r Exactly) Unless(c *term.Term, set bdd.Node) bdd.Node { return r.BDD.Diff(set, r.Where(c, set)) }

// Looks frees the other cells.
func (r Exactly) Looks(set bdd.Node, cells []int, _ bdd.Node) bdd.Node {
	return r.Bits.Project(set, cells)
}

// Hides is false.
func (Exactly) Hides(int) bool { return false }

// Reached returns the set.
func (Exactly) Reached(set bdd.Node) bdd.Node { return set }

// A system is a part of a graph, with a meaning for conditions.
type system struct {
	g       *Graph
	states  bdd.Node
	reading Reading
	known   map[*term.Term]bdd.Node
	stuck   map[*Graph]bdd.Node
}

// Within returns the graph on some states, which must be covered and stay pinned, as a system.
func (g *Graph) Within(states bdd.Node, r Reading) transition.System {
	if len(g.parts) > len(g.Machine.Parts) { // a leap would skip states that a formula speaks of
		if g.leapless == nil {
			g.leapless = g.Machine.graphOf(g.View, g.Machine.Parts)
		}
		g = g.leapless
		g.Cover(states)
	}
	return &system{g, states, r, map[*term.Term]bdd.Node{}, map[*Graph]bdd.Node{}}
}

func (s *system) Space() transition.Space  { return s.g.Space }
func (s *system) Initial() bdd.Node        { return s.g.Initial }
func (s *system) States() bdd.Node         { return s.states }
func (s *system) Steps() transition.Steps  { return s.g.Steps() }
func (s *system) Cyclic() transition.Steps { return steps{s.g, s.g.cyclicSteps()} }
func (s *system) Reached() bdd.Node        { return s.reading.Reached(s.states) }

// on returns the same states with the steps of a subgraph.
func (s *system) on(g *Graph) *system {
	g.Cover(s.states)
	return &system{g, s.states, s.reading, s.known, s.stuck}
}

func (s *system) StepsOf(agent int) transition.Steps { return s.on(s.g.Of(agent)).Steps() }
func (s *system) Unable(agent int) bdd.Node          { return s.stuckIn(s.g.Of(agent)) }

func (s *system) Repeats(idle bool) bdd.Node {
	if s.g.whole != nil {
		return s.stuckIn(s.g)
	}
	stuck := s.condition(s.g.program.Terms.Deadlock())
	if idle {
		return s.g.dd.Or(stuck, s.condition(s.g.program.CanIdle))
	}
	return stuck
}

// stuckIn returns the states in which no step of a subgraph is enabled.
func (s *system) stuckIn(g *Graph) bdd.Node {
	if _, ok := s.stuck[g]; !ok {
		set, mark := s.states, g.dd.Mark()
		for _, p := range g.parts {
			set = s.reading.Unless(p.enabled(g.program.Terms), set)
			g.dd.Release(mark, set)
		}
		s.stuck[g] = set
	}
	return s.stuck[g]
}

func (s *system) Atom(e *frontend.Expr, holds bool) bdd.Node {
	return s.condition(s.g.program.Literal(e, holds))
}

func (s *system) condition(c *term.Term) bdd.Node {
	if _, ok := s.known[c]; !ok {
		s.known[c] = s.reading.Where(c, s.states)
	}
	return s.known[c]
}

func (s *system) Looks(set bdd.Node, agents []int) bdd.Node {
	var cells []int
	for _, a := range agents {
		cells = append(cells, s.g.program.Model.Agents[a].Observes...)
	}
	slices.Sort(cells)
	return s.reading.Looks(set, slices.Compact(cells), s.states)
}

func (s *system) Blind(agent int) bool {
	return slices.ContainsFunc(s.g.program.Model.Agents[agent].Observes, s.reading.Hides)
}

// Options reads guards against the coalition: it cannot count on what the system can count against.
func (s *system) Options(agent int) (options []*transition.Option, idle bdd.Node) {
	dd, idle, started := s.g.dd, s.states, ground.Started(s.g.groundSteps())
	for i, o := range s.g.program.Choices {
		if o.Agent != agent {
			continue
		}
		g := s.g.subgraph(fmt.Sprint("option ", i), func() []*ground.Step { return started(o) })
		open, offered := dd.Diff(s.states, s.reading.Unless(o.Open, s.states)), s.condition(o.Open)
		options = append(options, &transition.Option{Agent: agent, Edge: o.Edge, Select: o.Select, Open: open, Offered: offered, System: s.on(g)})
		idle = dd.Diff(idle, offered)
	}
	return options, idle
}

func (s *system) Without(agents []int) transition.System {
	return s.on(s.g.subgraph(fmt.Sprint("without ", agents), func() []*ground.Step {
		return slices.DeleteFunc(s.g.groundSteps(), func(step *ground.Step) bool { return slices.Contains(agents, step.Moves[0].Agent) })
	}))
}
