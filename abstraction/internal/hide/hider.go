package hide

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A Hider applies a plan to a machine that was configured for it.
type Hider struct {
	*machine.Machine
	*Plan

	cells   []int            // of an abstract state
	bundles map[int][]bundle // by agent
	domains map[int]domain   // by agent
	certain map[certainty]bool

	widened  []int
	setbacks int // fixpoints that were too costly

	alpha     *bdd.Steps
	inDomains bdd.Node
	graphs    [3]*machine.Graph // by side
}

// A bundle is items with one agent and one scope, which α treats at once.
type bundle []*item

func bundled(items []*item) []bundle {
	var bundles []bundle
	index := map[string]int{}
	for _, it := range items {
		key := fmt.Sprint(it.agent, it.scope)
		if _, ok := index[key]; !ok {
			index[key], bundles = len(bundles), append(bundles, nil)
		}
		bundles[index[key]] = append(bundles[index[key]], it)
	}
	return bundles
}

func (b bundle) cells() (cells []int) {
	for _, it := range b {
		cells = append(cells, it.cells...)
	}
	return cells
}

// New computes the local domains.
func New(m *machine.Machine, p *Plan) *Hider {
	h := &Hider{Machine: m, Plan: p, bundles: map[int][]bundle{}, certain: map[certainty]bool{}}
	for _, b := range bundled(p.items) {
		h.bundles[b[0].agent] = append(h.bundles[b[0].agent], b)
	}
	h.cells = m.Select(func(cell int) bool {
		it := p.byCell[cell]
		return m.Cells[cell].Role != ground.Input && (it == nil || it.scope != nil)
	})
	m.Phase("domains")
	h.findDomains()
	return h
}

// StateCells returns the cells of an abstract state, ascending.
func (h *Hider) StateCells() []int { return h.cells }

// Close lets go of what the searches have found.
func (h *Hider) Close() {
	for _, g := range h.graphs {
		if g != nil {
			g.Close()
		}
	}
}

// inScope returns the condition that the bundle is hidden, by its agent's location at a time.
func (h *Hider) inScope(b bundle, t blast.Time) bdd.Node {
	if b[0].scope == nil {
		return bdd.True
	}
	in := bdd.False
	for _, location := range b[0].scope {
		in = h.Or(in, h.Is(h.Model.Agents[b[0].agent].Cell, location, t))
	}
	return in
}

// merged returns the cells of a bundle's merged variables.
func (h *Hider) merged(b bundle) (cells []int) {
	for _, it := range b {
		if it.merge != nil {
			cells = append(cells, h.Program.Merges[it.merge].Cell)
		}
	}
	return cells
}

// defined returns f where the merged variables at one time have the values of their cells at another.
func (h *Hider) defined(f bdd.Node, b bundle, variables, cells blast.Time) bdd.Node {
	blaster := h.Blaster()
	blaster.Time = cells
	for _, it := range b {
		if it.merge != nil {
			f = blaster.Assigned(h.Program.Merges[it.merge], variables, f)
		}
	}
	return f
}

// reset returns the condition that a bundle's cells look as they do in its scope.
func (h *Hider) reset(b bundle, t blast.Time) bdd.Node {
	if b[0].scope == nil {
		return bdd.True // they have no bits in an abstract state
	}
	return h.AtStart(b.cells(), t)
}

// apply maps one side of f by α, as far as the bundle goes. Its agent's location is read at where.
func (h *Hider) apply(f bdd.Node, b bundle, side, where blast.Time) bdd.Node {
	in := h.inScope(b, where)
	inside := h.Forget(h.defined(h.And(f, in), b, side, side), b.cells(), side)
	return h.Or(h.And(inside, h.reset(b, side)), h.And(h.Diff(f, in), h.AtStart(h.merged(b), side)))
}

// whole returns α for all bundles, as a step from a concrete state to its abstract one.
func (h *Hider) whole() bdd.Steps {
	if h.alpha == nil {
		defer h.Release(h.Mark())
		var each []bdd.Node
		var writes []int
		for _, b := range bundled(h.items) {
			inside := h.defined(h.reset(b, blast.After), b, blast.After, blast.Before)
			outside := h.And(h.Unchanged(b.cells()), h.AtStart(h.merged(b), blast.After))
			each = append(each, h.Ite(h.inScope(b, blast.Before), inside, outside))
			writes = append(append(writes, b.cells()...), h.merged(b)...)
		}
		steps := h.Manager.Steps(h.Relation(h.All(each), nil, writes))
		h.inDomains = h.Keep(h.allDomains())
		h.alpha = &steps
	}
	return *h.alpha
}

// Abstract returns the states that stand for some concrete ones.
func (h *Hider) Abstract(concrete bdd.Node) bdd.Node { return h.Image(concrete, h.whole(), bdd.True) }

// Concretise returns the concrete states that some abstract ones stand for.
func (h *Hider) Concretise(set bdd.Node) bdd.Node {
	steps := h.whole().Reversed()
	return h.Image(set, steps, h.inDomains)
}

// Hidden returns the hidden cells that some terms read.
func (h *Hider) Hidden(terms ...*term.Term) []int {
	return slices.DeleteFunc(h.Terms.Support(terms...), func(cell int) bool { return !h.Hides(cell) })
}

// Possible returns the states of a set that stand for some concrete one in which a condition holds.
func (h *Hider) Possible(c *term.Term, set bdd.Node) bdd.Node {
	if len(h.Hidden(c)) == 0 && !h.Terms.ReadsDeadlock(c) && h.Tuning.Take(tuning.SkipConcretising) {
		return h.Where(c, set)
	}
	return h.Scope(func() bdd.Node { return h.Abstract(h.Where(c, h.Concretise(set))) })
}

// Sure returns the states of a set that stand only for concrete ones in which a condition holds.
func (h *Hider) Sure(c *term.Term, set bdd.Node) bdd.Node {
	return h.Diff(set, h.Possible(h.Terms.Not(c), set))
}

// Faulty returns the states of a set that stand for some concrete one in which a step faults.
func (h *Hider) Faulty(set bdd.Node) bdd.Node {
	if len(h.Hidden(h.FaultTerms()...)) == 0 && h.Tuning.Take(tuning.SkipConcretising) {
		return h.Faults(set)
	}
	return h.Scope(func() bdd.Node { return h.Abstract(h.Faults(h.Concretise(set))) })
}
