package refine

// This file is what refinement has brought back for one question.

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/abstraction/internal/judge"
	"github.com/symabs/symabs/internal/engine/check"
)

// A hunt looks for an abstraction that answers one question. It starts from the cells whose
// values flow into the question, and outlives the machines that it runs on.
type hunt struct {
	question *check.Question
	flows    *flows // of the machine at hand
	visible  cone
	merged   map[int]*merge // by cell
	pinned   []int          // cells that are hidden at no location
	read     []int          // by the question
	rounds   int
	concrete bool           // nothing is left to hide
	fallback *check.Finding // a verdict that stands, though a fault may be real
}

// prepare goes on with the program of another machine.
func (h *hunt) prepare(f *flows) {
	earlier := slices.Collect(maps.Keys(h.visible)) // with other ranges, other cells may flow into them
	h.flows, h.visible = f, cone{}
	h.reveal(earlier)
	atoms := f.terms(h.question.Atoms)
	h.read = f.program.Terms.Support(atoms...)
	h.pin(f.watched(h.question))
	h.pin(slices.Concat(h.mergeAsked(f.inquire(atoms...), h.read), f.program.LoopBounds()))
}

// pin is reveal for cells that are not even hidden where they are dead.
func (h *hunt) pin(cells []int) bool {
	before := len(h.pinned)
	h.pinned = slices.Compact(slices.Sorted(slices.Values(slices.Concat(h.pinned, cells))))
	return h.reveal(h.pinned) || len(h.pinned) > before
}

// reveal brings cells back whole, and with them all that are merged with one. It reports whether any was new.
func (h *hunt) reveal(cells []int) (widened bool) {
	for h.flows.widen(h.visible, cells) {
		cells, widened = nil, true
		for _, m := range distinct(h.merged) {
			if slices.ContainsFunc(m.Cells, func(cell int) bool { return h.visible[cell] }) {
				cells = append(cells, m.Cells...)
			}
		}
		for _, cell := range cells {
			delete(h.merged, cell)
		}
	}
	return widened
}

// refine brings back as little of the culprits as may do, and reports whether that is anything. A merge
// gives way only if nothing else is to blame.
func (h *hunt) refine(o judge.Outcome, influence cone) bool {
	culprits := slices.DeleteFunc(slices.Clone(o.Culprits), func(cell int) bool { return h.merged[cell] != nil || h.visible[cell] })
	merges := len(h.merged)
	if len(culprits) == 0 {
		culprits = o.Culprits
	} else if o.Obstacle != nil {
		q := h.flows.inquire(o.Obstacle)
		q.stuck = o.Stuck
		culprits = h.mergeAsked(q, culprits)
	}
	merged := len(h.merged) > merges
	return h.reveal(h.flows.kin(culprits, influence)) || merged
}
