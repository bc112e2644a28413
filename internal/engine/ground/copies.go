package ground

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
)

// copied returns bounds on what the steps write, given those on where the cells start. It follows
// copies from cell to cell, which the bounds of a term do not: a write to an array through an index
// leaves each element as it was or not, and so seems to give it any value of its range.
//
// Kept returns the range that a cell will have if it needs some values.
func (g *grounder) copied(starts []interval, kept func(cell int, needed interval) interval) map[int]interval {
	const mostRounds = 64
	held := slices.Clone(starts)
	for cell := range held {
		held[cell] = kept(cell, held[cell])
	}
	known, stamps, round := make([]interval, g.Terms.Len()), make([]int, g.Terms.Len()), 0
	var bounds func(t *term.Term) interval
	bounds = func(t *term.Term) interval {
		switch own := (interval{t.Lo, t.Hi}); {
		case t.Op == term.Cell && t.Value < len(held):
			return held[t.Value]
		case t.Op != term.Ite && t.Op != term.Narrow:
			return own
		case stamps[t.ID] == round:
		case t.Op == term.Ite:
			known[t.ID] = bounds(t.Args[1]).hull(bounds(t.Args[2]))
		default:
			inner := bounds(t.Args[0])
			known[t.ID] = interval{min(max(inner.lo, t.Lo), t.Hi), min(max(inner.hi, t.Lo), t.Hi)}
		}
		stamps[t.ID] = round
		return known[t.ID]
	}
	for round = 1; round <= mostRounds; round++ {
		written, grown := map[int]interval{}, false
		for _, d := range g.drafts {
			for _, w := range d.Writes {
				if w.Cell < len(held) && d.executable != g.Terms.False {
					value := bounds(w.Value)
					include(written, w.Cell, value)
					if more := kept(w.Cell, held[w.Cell].hull(value)); more != held[w.Cell] {
						held[w.Cell], grown = more, true
					}
				}
			}
		}
		if !grown {
			return written
		}
	}
	return g.written
}
