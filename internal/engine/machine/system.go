package machine

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
)

// steps are some relations of a graph, as transition.Steps.
type steps struct {
	g         *Graph
	relations bdd.Steps
}

func (s steps) Image(set, within bdd.Node) bdd.Node { return s.g.dd.Image(set, s.relations, within) }

func (s steps) PreImage(set, within bdd.Node) bdd.Node {
	return s.g.dd.Image(set, s.relations.Reversed(), within)
}

func (s steps) Ancestors(set, within bdd.Node) bdd.Node {
	return s.g.dd.Closure(set, s.relations.Reversed(), within)
}

func (s steps) Approach(backward bool) transition.Approach {
	return (&approach{g: s.g, backward: backward, levels: map[*link][]int{}}).extend
}

// Steps returns the steps, which are complete from every state that was covered.
func (g *Graph) Steps() transition.Steps { return steps{g, g.allSteps()} }

func (g *Graph) allSteps() bdd.Steps {
	if g.build(); g.uncovered != bdd.False {
		g.Cover(g.uncovered)
		g.CoverLater(bdd.False)
	}
	return g.steps
}

// Descendants returns a set with all that it leads to by steps that end within another.
func (g *Graph) Descendants(set, within bdd.Node) bdd.Node {
	return g.dd.Closure(set, g.allSteps(), within)
}

// of returns the graph of the steps in which an agent takes an edge.
func (g *Graph) of(agent int) *Graph {
	if g.ofAgent == nil {
		g.ofAgent = map[int]*Graph{}
	}
	if g.ofAgent[agent] == nil {
		g.ofAgent[agent] = g.Machine.graphOf(g.View, g.Machine.Partition(g.program.StepsOf(agent)))
	}
	return g.ofAgent[agent]
}

// A system is a part of a graph, with a meaning for conditions.
type system struct {
	g      *Graph
	states bdd.Node
	where  func(c *term.Term, set bdd.Node) bdd.Node
	known  map[*term.Term]bdd.Node
}

// Within returns the graph on some states, which must be covered and stay pinned, as a system in
// which a condition counts as true where a function says so.
func (g *Graph) Within(states bdd.Node, where func(c *term.Term, set bdd.Node) bdd.Node) transition.System {
	if len(g.parts) > len(g.Machine.Parts) { // a leap would skip states that a formula speaks of
		if g.leapless == nil {
			g.leapless = g.Machine.graphOf(g.View, g.Machine.Parts)
		}
		g = g.leapless
		g.Cover(states)
	}
	return &system{g, states, where, map[*term.Term]bdd.Node{}}
}

func (s *system) Space() transition.Space  { return s.g.Space }
func (s *system) Initial() bdd.Node        { return s.g.Initial }
func (s *system) States() bdd.Node         { return s.states }
func (s *system) Steps() transition.Steps  { return s.g.Steps() }
func (s *system) Cyclic() transition.Steps { return steps{s.g, s.g.cyclicSteps()} }

func (s *system) StepsOf(agent int) transition.Steps {
	g := s.g.of(agent)
	g.Cover(s.states)
	return g.Steps()
}

func (s *system) Repeats(idle bool) bdd.Node {
	stuck := s.condition(s.g.program.Terms.Deadlock())
	if idle {
		return s.g.dd.Or(stuck, s.condition(s.g.program.CanIdle))
	}
	return stuck
}

func (s *system) Atom(e *frontend.Expr, holds bool) bdd.Node {
	return s.condition(s.g.program.Literal(e, holds))
}

func (s *system) condition(c *term.Term) bdd.Node {
	if _, ok := s.known[c]; !ok {
		s.known[c] = s.where(c, s.states)
	}
	return s.known[c]
}

// Strides returns the steps one by one, with a leap in place of the step that it repeats.
func (g *Graph) Strides() (strides []transition.Steps) {
	g.build()
	leaps := map[*ground.Step]bool{}
	for _, s := range g.program.Leaps {
		leaps[s.Original] = true
	}
	for _, l := range g.links {
		if slices.ContainsFunc(l.part.Steps, func(s *ground.Step) bool { return !leaps[s] }) {
			strides = append(strides, steps{g, g.dd.Steps(g.relation(l, l.lifted))})
		}
	}
	return strides
}
