package machine

import (
	"math/big"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
)

// A View tells how the states of a Graph stand for concrete ones.
type View interface {
	// Cells returns the cells of its states, ascending.
	Cells() []int
	// Abstract returns the states that stand for some concrete ones.
	Abstract(concrete bdd.Node) bdd.Node
	// Concretise returns the concrete states that some states stand for.
	Concretise(set bdd.Node) bdd.Node
	// Needs reports whether Lift needs the value that a step gives to a cell.
	Needs(cell int) bool
	// Lift rewrites the concrete pairs of a part, and returns the cells that the result writes.
	Lift(p *Part, r *blast.Rule, pairs bdd.Node) (lifted bdd.Node, writes []int)
}

// concrete is the View that hides nothing.
type concrete struct{ cells []int }

func (c concrete) Cells() []int                   { return c.cells }
func (concrete) Abstract(set bdd.Node) bdd.Node   { return set }
func (concrete) Concretise(set bdd.Node) bdd.Node { return set }
func (concrete) Needs(int) bool                   { return true }

func (concrete) Lift(_ *Part, r *blast.Rule, pairs bdd.Node) (bdd.Node, []int) {
	return pairs, r.Writes
}

// A Graph is a transition system, with as much of it as has been explored.
type Graph struct {
	*Machine
	View    View
	Initial bdd.Node

	steps   bdd.Steps
	links   []*link
	pending []*link
	retryAt int64 // the work at which pending links are next tried whole
	cyclic  *bdd.Steps

	search
}

// A link is a part in a Graph. One that is too large to build whole is pending: it is built from
// the states that are reached, as they are reached.
type link struct {
	part *Part
	*attempt
	covered  bdd.Node // the concrete states from which it is built
	concrete bdd.Node // the pairs from those
	lifted   bdd.Node
	writes   []int
}

// Concrete returns the concrete graph.
func (m *Machine) Concrete() *Graph {
	if m.concrete == nil {
		m.concrete = m.NewGraph(concrete{m.State})
	}
	return m.concrete
}

// NewGraph builds the graph of a view.
func (m *Machine) NewGraph(v View) *Graph {
	m.Phase("relations")
	defer m.Release(m.Mark())
	g := &Graph{Machine: m, View: v, Initial: m.Keep(v.Abstract(m.Initial))}
	g.search = newSearch(g)
	var relations []bdd.Relation
	for _, p := range m.Parts {
		l := &link{part: p, attempt: m.attempt(p, v.Needs)}
		if g.links = append(g.links, l); !l.built {
			g.pending = append(g.pending, l)
			continue
		}
		l.lifted = m.Keep(m.Scope(func() (lifted bdd.Node) {
			lifted, l.writes = v.Lift(p, l.Rule, l.pairs)
			return lifted
		}))
		relations = append(relations, g.relation(l, l.lifted))
	}
	g.steps = m.Manager.Steps(relations...)
	g.retryAt = 4 * m.Work()
	return g
}

// Close lets go of the sets of a graph that is no longer used.
func (g *Graph) Close() {
	for _, kept := range []*bdd.Node{&g.reached, &g.frontier, &g.seen, &g.layer} {
		g.set(kept, bdd.False)
	}
}

func (g *Graph) relation(l *link, pairs bdd.Node) bdd.Relation {
	return g.Relation(pairs, slices.Concat(l.Reads, l.writes), l.writes)
}

// Steps returns the steps, which are complete from every state that was reached or covered.
func (g *Graph) Steps() bdd.Steps {
	if g.uncovered {
		g.Cover(g.reached)
		g.uncovered = false
	}
	return g.steps
}

// Pending returns the rules that are too large to build whole.
func (g *Graph) Pending() []*blast.Rule {
	var rules []*blast.Rule
	for _, l := range g.pending {
		rules = append(rules, l.Rule)
	}
	return rules
}

// set replaces a kept node.
func (m *Machine) set(kept *bdd.Node, to bdd.Node) {
	m.Drop(*kept)
	*kept = m.Keep(to)
}

// Cover completes the steps from a set of states.
func (g *Graph) Cover(set bdd.Node) {
	if len(g.pending) == 0 {
		return
	}
	defer g.Release(g.Mark())
	g.retry()
	states := g.View.Concretise(set)
	mark := g.Mark()
	for _, l := range g.pending {
		if fresh := g.Diff(g.Project(g.sources(l, states), l.Reads), l.covered); fresh != bdd.False {
			covered := g.Or(l.covered, fresh)
			g.extend(l, g.From(l.Rule, fresh))
			g.set(&l.covered, covered)
		}
		g.Release(mark)
	}
}

// sources returns the states in which the first agent of a link is at the source of its edge.
func (g *Graph) sources(l *link, states bdd.Node) bdd.Node {
	first := l.part.Moves[0]
	return g.And(states, g.Is(g.Model.Agents[first.Agent].Cell, g.Edge(first).From, blast.Before))
}

// extend adds concrete pairs to a link. It changes nothing if it is cut short.
func (g *Graph) extend(l *link, pairs bdd.Node) {
	if pairs == bdd.False {
		return
	}
	all := g.Or(l.concrete, pairs)
	lifted, writes := g.View.Lift(l.part, l.Rule, all)
	l.writes = writes
	if lifted != all { // a must-step may rest on old and new pairs together
		pairs = g.Diff(lifted, l.lifted)
	}
	g.steps, g.cyclic = g.steps.With(g.relation(l, pairs)), nil
	g.set(&l.concrete, all)
	g.set(&l.lifted, lifted)
}

// retry spends a share of the work on building pending links whole after all, since saturation
// has to stop for them again and again.
func (g *Graph) retry() {
	if g.Work() < g.retryAt {
		return
	}
	g.retryAt = 4 * g.Work()
	for spare := g.Work() / 8; spare > 0 && len(g.pending) > 0; {
		l, before := g.pending[0], g.Work()
		if !g.build(l.attempt, spare) {
			g.pending = append(g.pending[1:], l)
			return
		}
		g.extend(l, l.pairs)
		g.pending = g.pending[1:]
		spare -= (g.Work() - before) / 2
	}
}

// Between returns the parts that have a step from one state to another, with the cells that each
// involves.
func (g *Graph) Between(from, to blast.Point) (parts []*Part, involved [][]int) {
	before, after := g.Decode(from), g.Decode(to)
	for _, l := range g.links {
		moved := func(cell int) bool { return before[cell] != after[cell] && !slices.Contains(l.writes, cell) }
		if g.Relates(l.lifted, from, to) && !slices.ContainsFunc(g.View.Cells(), moved) {
			parts, involved = append(parts, l.part), append(involved, slices.Concat(l.Reads, l.writes))
		}
	}
	return parts, involved
}

// Size returns the number of states in a set, not telling apart those that differ in meta cells.
func (g *Graph) Size(set bdd.Node) *big.Int {
	defer g.Release(g.Mark())
	var counted, meta []int
	for _, cell := range g.View.Cells() {
		if cell < len(g.Model.Cells) && g.Model.Cells[cell].Meta {
			meta = append(meta, cell)
		} else {
			counted = append(counted, cell)
		}
	}
	return g.Count(g.Forget(set, meta, blast.Before), g.Levels(counted, blast.Before))
}
