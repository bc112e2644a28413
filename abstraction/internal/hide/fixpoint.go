package hide

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A domain only makes the abstract models finer, yet it can cost as much as the concrete model:
// two counters that go round with different periods take a step for each pair of their values. So
// a fixpoint gets about a second's work, or more for the whole system, and after each that fails
// the next get less.
const (
	firstAllowance, leastAllowance = 1 << 23, 1 << 18
	systemShare                    = 4
)

// bounded is fixpoint, or a wider set if that is too costly: it then follows two halves of the
// hidden cells apart, and frees a cell that is too costly alone. That is sound, since each part is
// an upper domain of its own cells.
func (h *Hider) bounded(tracked []int, parts []*machine.Part) (set bdd.Node) {
	budget := max(firstAllowance>>(2*h.setbacks), leastAllowance)
	if h.Level == System {
		budget *= systemShare
	}
	if !h.Tuning.On(tuning.WidenDomain) {
		return h.fixpoint(tracked, parts)
	}
	if h.Try(int64(h.Tuning.Threshold(budget, 1<<8)), func() { set = h.fixpoint(tracked, parts) }) {
		return set
	}
	h.Tuning.Take(tuning.WidenDomain)
	control := slices.DeleteFunc(slices.Clone(tracked), h.Hides)
	hidden := slices.DeleteFunc(slices.Clone(tracked), func(cell int) bool { return !h.Hides(cell) })
	h.setbacks, h.widened = h.setbacks+1, h.tracked(global, slices.Concat(h.widened, hidden))
	if len(hidden) <= 1 {
		return h.Valid(tracked, blast.Before)
	}
	// The wide cells are the likely culprits, so the small ones stay together if they can.
	const smallBits = 8
	slices.SortStableFunc(hidden, func(a, b int) int { return h.Cells[a].Bits() - h.Cells[b].Bits() })
	half := slices.IndexFunc(hidden, func(cell int) bool { return h.Cells[cell].Bits() > smallBits })
	if half <= 0 {
		half = len(hidden) / 2
	}
	part := func(cells []int) bdd.Node { return h.bounded(h.tracked(global, slices.Concat(control, cells)), parts) }
	return h.And(part(hidden[:half]), part(hidden[half:]))
}

// Widened returns the cells whose domains may be wider than the least fixpoint, ascending.
func (h *Hider) Widened() []int { return h.widened }

// fixpoint finds the values that the tracked cells can take if all others are free at each step.
func (h *Hider) fixpoint(tracked []int, parts []*machine.Part) bdd.Node {
	isTracked := func(cell int) bool {
		_, found := slices.BinarySearch(tracked, cell)
		return found
	}
	var relations []bdd.Relation
	seen := map[*machine.Part]bool{}
	for _, p := range parts {
		if seen[p] || !slices.ContainsFunc(p.Writes(), isTracked) {
			continue
		}
		seen[p] = true
		rule, pairs, built := h.Slice(p, isTracked)
		if built {
			pairs = h.Forget(pairs, slices.DeleteFunc(slices.Clone(rule.Reads), isTracked), blast.Before)
		} else {
			pairs = h.roughly(p, rule, isTracked)
		}
		relations = append(relations, h.Relation(pairs, rule.Writes, rule.Writes))
	}
	start := h.AtStart(tracked, blast.Before)
	if slices.ContainsFunc(tracked, func(cell int) bool { return h.Cells[cell].Free }) {
		start = h.Project(h.Initial, tracked)
	}
	return h.Closure(start, h.Manager.Steps(relations...), bdd.True)
}

// roughly stands in for pairs that are too costly: the agents leave the right locations, and
// write their constants, or else anything.
func (h *Hider) roughly(p *machine.Part, r *blast.Rule, isTracked func(int) bool) bdd.Node {
	sources := h.Valid(r.Writes, blast.After)
	for _, m := range p.Moves {
		if cell := h.Model.Agents[m.Agent].Cell; m.Certain && isTracked(cell) {
			sources = h.And(sources, h.Is(cell, h.Edge(m).From, blast.Before))
		}
	}
	union := bdd.False
	for _, c := range r.Cases {
		pairs := sources
		for _, w := range c.Writes {
			if w.Value.Op == term.Const {
				pairs = h.And(pairs, h.Is(w.Cell, w.Value.Value, blast.After))
			}
		}
		union = h.Or(union, pairs)
	}
	return union
}
