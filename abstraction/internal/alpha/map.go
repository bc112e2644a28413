package alpha

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
)

// This file is α on sets of states and on one side of a relation: the resets and assignments that
// Algorithms 2, 3 and 5 add to an edge. Everything is done by quantification; no value is ever listed.

// A Map is α on the states of a machine that was configured for its plan.
type Map struct {
	Plan  *Plan
	Cells []int // of an abstract state, ascending

	machine *machine.Machine
	dd      *bdd.Manager
	bits    *blast.Encoding
	program *ground.Program
	steps   *bdd.Steps
}

// NewMap returns the map of a plan.
func NewMap(m *machine.Machine, p *Plan) *Map {
	cells := m.Bits.Select(func(cell int) bool {
		it := p.byCell[cell]
		return m.Program.Cells[cell].Role != ground.Input && (it == nil || it.Scope != nil)
	})
	return &Map{Plan: p, Cells: cells, machine: m, dd: m.BDD, bits: m.Bits, program: m.Program}
}

// Image returns the states that stand for some concrete ones.
func (a *Map) Image(concrete bdd.Node) bdd.Node { return a.dd.Image(concrete, a.whole(), bdd.True) }

// PreImage returns the concrete states within a set that α sends to some abstract ones.
func (a *Map) PreImage(set, within bdd.Node) bdd.Node {
	return a.dd.Image(set, a.whole().Reversed(), within)
}

// whole returns α for all bundles, as a step from a concrete state to its abstract one.
func (a *Map) whole() bdd.Steps {
	if a.steps == nil {
		defer a.dd.Release(a.dd.Mark())
		var each []bdd.Node
		var writes []int
		for _, b := range Bundles(a.Plan.Items) {
			inside := a.defined(a.reset(b, blast.After), b, blast.After, blast.Before)
			outside := a.dd.And(a.bits.Unchanged(b.Cells()), a.bits.AtStart(a.Merged(b), blast.After))
			each = append(each, a.dd.Ite(a.inScope(b, blast.Before), inside, outside))
			writes = append(append(writes, b.Cells()...), a.Merged(b)...)
		}
		steps := a.dd.Steps(a.machine.Relation(a.bits.All(each), nil, writes))
		a.steps = &steps
	}
	return *a.steps
}

// Apply maps one side of f, as far as a bundle goes. Its agent's location is read at where.
func (a *Map) Apply(f bdd.Node, b Bundle, side, where blast.Time) bdd.Node {
	dd, in := a.dd, a.inScope(b, where)
	inside := a.bits.Forget(a.defined(dd.And(f, in), b, side, side), b.Cells(), side)
	return dd.Or(dd.And(inside, a.reset(b, side)), dd.And(dd.Diff(f, in), a.bits.AtStart(a.Merged(b), side)))
}

// Sources maps the states before a step, as far as some items go.
func (a *Map) Sources(f bdd.Node, items []*Item) bdd.Node {
	for _, b := range Bundles(items) {
		f = a.Apply(f, b, blast.Before, blast.Before)
	}
	return f
}

// Merged returns the cells of a bundle's merged variables.
func (a *Map) Merged(b Bundle) (cells []int) {
	for _, it := range b {
		if it.Merge != nil {
			cells = append(cells, a.program.Merges[it.Merge].Cell)
		}
	}
	return cells
}

// inScope returns the condition that the bundle is hidden, by its agent's location at a time.
func (a *Map) inScope(b Bundle, t blast.Time) bdd.Node {
	if b[0].Scope == nil {
		return bdd.True
	}
	in := bdd.False
	for _, location := range b[0].Scope {
		in = a.dd.Or(in, a.bits.At(b[0].Agent, location, t))
	}
	return in
}

// defined returns f where the merged variables at one time have the values of their cells at another.
func (a *Map) defined(f bdd.Node, b Bundle, variables, cells blast.Time) bdd.Node {
	blaster := a.bits.Blaster()
	blaster.Time = cells
	for _, it := range b {
		if it.Merge != nil {
			f = blaster.Assigned(a.program.Merges[it.Merge], variables, f)
		}
	}
	return f
}

// reset returns the condition that a bundle's cells look as they do in its scope.
func (a *Map) reset(b Bundle, t blast.Time) bdd.Node {
	if b[0].Scope == nil {
		return bdd.True // they have no bits in an abstract state
	}
	return a.bits.AtStart(b.Cells(), t)
}
