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

// set replaces a kept node.
func (m *Machine) set(kept *bdd.Node, to bdd.Node) {
	m.Drop(*kept)
	*kept = m.Keep(to)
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
