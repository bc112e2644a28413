package machine

import (
	"math/big"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/transition"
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

// A Graph is the relations of a machine, as a View shows them.
type Graph struct {
	Machine *Machine
	View    View
	Space   transition.Space
	Initial bdd.Node

	dd      *bdd.Manager
	bits    *blast.Encoding
	program *ground.Program

	parts      []*Part
	built      bool
	steps      bdd.Steps
	links      []*link
	pending    []*link
	retryAt    int64    // the work at which pending links are next tried whole
	uncovered  bdd.Node // the states from which pending links must be built before the steps are used
	cyclic     *bdd.Steps
	reversible map[*ground.Step]bool // the steps of those

	whole     *Graph // of which it has some steps; may be nil
	subgraphs map[string]*Graph
	leapless  *Graph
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

// Concrete returns the concrete graph. Its relations are built when they are first needed.
func (m *Machine) Concrete() *Graph {
	if m.concrete == nil {
		m.concrete = m.graphOf(concrete{m.State}, slices.Concat(m.Parts, m.Partition(m.Program.Leaps)))
	}
	return m.concrete
}

// NewGraph builds the graph of a view.
func (m *Machine) NewGraph(v View) *Graph {
	g := m.graphOf(v, m.Parts)
	g.build()
	return g
}

func (m *Machine) graphOf(v View, parts []*Part) *Graph {
	defer m.BDD.Release(m.BDD.Mark())
	g := &Graph{Machine: m, View: v, Space: m.Space, Initial: m.BDD.Keep(v.Abstract(m.Initial)), dd: m.BDD, bits: m.Bits, program: m.Program}
	g.Space.Levels = m.Bits.Levels(v.Cells(), blast.Before)
	g.parts = parts
	return g
}

// build makes the links and the steps. If it is cut short, it goes on from there the next time.
func (g *Graph) build() {
	if g.built {
		return
	}
	m := g.Machine
	defer m.Phase(m.config.monitor.enter("relations"))
	defer g.dd.Release(g.dd.Mark())
	for _, p := range g.parts[len(g.links):] {
		l := &link{part: p, attempt: m.attempt(p, g.View.Needs)}
		if l.built {
			l.lifted = g.dd.Keep(g.dd.Scope(func() (lifted bdd.Node) {
				lifted, l.writes = g.View.Lift(p, l.Rule, l.pairs)
				return lifted
			}))
		} else {
			g.pending = append(g.pending, l)
		}
		g.links = append(g.links, l)
	}
	var relations []bdd.Relation
	for _, l := range g.links {
		if l.lifted != bdd.False {
			relations = append(relations, g.relation(l, l.lifted))
		}
	}
	g.steps = g.dd.Steps(relations...)
	g.retryAt, g.built = 4*g.dd.Work(), true
}

// Building reports whether relations are still to be built, and all so far were built whole. It also
// tells what share of them those are.
func (g *Graph) Building() (done float64, building bool) {
	return float64(len(g.links)) / float64(len(g.parts)), !g.built && len(g.pending) == 0
}

// IsConcrete reports whether the view hides nothing.
func (g *Graph) IsConcrete() bool { return g == g.Machine.concrete }

// Validate starts the work again if an assumption fails in a state that one of a set stands for.
func (g *Graph) Validate(set bdd.Node) {
	g.Machine.speculating = !g.IsConcrete()
	g.Machine.Validate(g.View.Concretise(set))
	g.Machine.speculating = false
}

func (g *Graph) relation(l *link, pairs bdd.Node) bdd.Relation {
	return g.Machine.Relation(pairs, slices.Concat(l.Reads, l.writes), l.writes)
}

// Replace changes a kept node.
func (m *Machine) Replace(kept *bdd.Node, by bdd.Node) {
	m.BDD.Drop(*kept)
	*kept = m.BDD.Keep(by)
}

// Between returns the parts that have a step from one state to another, with the cells that each
// involves.
func (g *Graph) Between(from, to transition.Point) (parts []*Part, involved [][]int) {
	g.build()
	before, after := g.bits.Decode(from), g.bits.Decode(to)
	pair := func(level int) bool { return [2]transition.Point{from, to}[level%2][level/2] }
	for _, l := range g.links {
		moved := func(cell int) bool { return before[cell] != after[cell] && !slices.Contains(l.writes, cell) }
		if g.dd.Holds(l.lifted, pair) && !slices.ContainsFunc(g.View.Cells(), moved) {
			parts, involved = append(parts, l.part), append(involved, slices.Concat(l.Reads, l.writes))
		}
	}
	return parts, involved
}

func (g *Graph) isMeta(cell int) bool {
	return cell < len(g.program.Model.Cells) && g.program.Model.Cells[cell].Meta && g.program.Cells[cell].Bits() > 0
}

// HasMeta reports whether two states can differ in meta cells alone.
func (g *Graph) HasMeta() bool { return slices.ContainsFunc(g.View.Cells(), g.isMeta) }

// Size returns the number of states in a set, not telling apart those that differ in meta cells.
func (g *Graph) Size(set bdd.Node) *big.Int {
	defer g.dd.Release(g.dd.Mark())
	counted := slices.DeleteFunc(slices.Clone(g.View.Cells()), g.isMeta)
	return g.dd.Count(g.bits.Forget(set, g.bits.Select(g.isMeta), blast.Before), g.bits.Levels(counted, blast.Before))
}
