package ground

import (
	"fmt"
	"math/bits"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/internal/stress"
)

const (
	// smallRange is the most values for which a declared range is taken at its word. A cell with
	// more starts from its initial value, and grows as steps turn out to write to it.
	smallRange = 256
	// growths is how often the steps alone may grow a range. What still grows then is a counter,
	// and only a search can tell how far it goes.
	growths = 3
	// shrinks bounds the rounds that cut ranges down to what is written.
	shrinks = 3
	// firstUnrolling is the number of rounds after which a loop is first assumed to have ended.
	firstUnrolling = 32
)

type interval struct{ lo, hi int }

func (i interval) hull(j interval) interval { return interval{min(i.lo, j.lo), max(i.hi, j.hi)} }
func (i interval) meet(j interval) interval { return interval{max(i.lo, j.lo), min(i.hi, j.hi)} }
func (i interval) bits() int                { return bits.Len(uint(i.hi - i.lo)) }

// stretched returns i grown to hold j, and further that way to fill its bits and some spare ones.
func (i interval) stretched(j interval, spare int) interval {
	h := i.hull(j)
	slack := 1<<(h.bits()+spare) - 1 - (h.hi - h.lo)
	switch {
	case h.hi > i.hi && h.lo < i.lo:
		return interval{h.lo - slack/2, h.hi + slack - slack/2}
	case h.hi > i.hi:
		return interval{h.lo, h.hi + slack}
	case h.lo < i.lo:
		return interval{h.lo - slack, h.hi}
	}
	return h
}

// include widens the interval under a key, if there is one, to hold another.
func include[K comparable](known map[K]interval, key K, i interval) {
	if old, ok := known[key]; ok {
		i = i.hull(old)
	}
	known[key] = i
}

// A family is the cells of one declaration, in all its elements and instances. They grow together,
// or a value that is passed round a ring would take a round for each agent.
type family struct {
	pos      frontend.Pos
	declared interval
}

func familyOf(c frontend.Cell) family { return family{c.Var.Pos, interval{c.Lo, c.Hi}} }

// Assumptions holds what searches have learnt from escapes. The zero value assumes the most.
type Assumptions struct {
	ranges    map[family]interval
	floors    map[int]interval // by cell: no shrinking may undo what an escape has shown
	unrolling map[frontend.Pos]int
}

func (a *Assumptions) rounds(loop frontend.Pos) int {
	if stress.Frugal {
		return max(a.unrolling[loop], 1)
	}
	return max(a.unrolling[loop], firstUnrolling)
}

func (a *Assumptions) unroll(loop frontend.Pos) error {
	if a.rounds(loop) >= limits.Unrolling {
		return &frontend.Error{Pos: loop, Message: fmt.Sprintf(
			"this loop may not end: it runs past the limit of %d rounds for a condition that depends on the state", limits.Unrolling)}
	}
	if a.unrolling == nil {
		a.unrolling = map[frontend.Pos]int{}
	}
	a.unrolling[loop] = min(4*a.rounds(loop), limits.Unrolling)
	return nil
}

// Relax weakens the assumption that fails in the state at which e stands, where h.Escape holds.
func (a *Assumptions) Relax(p *Program, h *Hazards, e *term.Evaluator) error {
	for _, escape := range h.escapes {
		if !e.Holds(escape.when) {
			continue
		}
		if escape.value == nil {
			return a.unroll(escape.loop)
		}
		const spareBits = 2 // every escape costs a new search
		f, value := familyOf(p.Model.Cells[escape.cell]), e.Value(escape.value)
		grown := interval{p.Cells[escape.cell].Lo, p.Cells[escape.cell].Hi}.stretched(interval{value, value}, spareBits)
		if a.ranges == nil {
			a.ranges, a.floors = map[family]interval{}, map[int]interval{}
		}
		include(a.ranges, f, grown.meet(f.declared))
		include(a.floors, escape.cell, interval{value, value})
		return nil
	}
	panic("ground: no escape in this state")
}

// ranges infers the range of each cell from round to round of grounding: first the wide ones grow,
// then all shrink. Nothing rests on it being right, since a step that leaves a range escapes.
type ranges struct {
	Options
	cells   []frontend.Cell
	current []interval
	grown   map[family]int
	shrunk  int
	learnt  int // the most bits that a search has asked for
}

func newRanges(m *frontend.Model, o Options) *ranges {
	r := &ranges{Options: o, cells: m.Cells, grown: map[family]int{}}
	for _, c := range m.Cells {
		i := interval{c.Lo, c.Hi}
		if wide(c) {
			i = interval{c.Init, c.Init}
			if known, ok := o.Assumed.ranges[familyOf(c)]; ok {
				i, r.learnt = i.hull(known), max(r.learnt, known.bits())
			}
		}
		r.current = append(r.current, i)
	}
	return r
}

func wide(c frontend.Cell) bool {
	return c.Var != nil && !c.Free && (c.Hi-c.Lo >= smallRange || stress.Frugal)
}

// adjust changes the ranges to fit what was written, and reports whether any changed.
func (r *ranges) adjust(written map[int]interval) bool {
	return r.shrunk == 0 && r.grow(written) || r.shrunk < shrinks && r.shrink(written)
}

func (r *ranges) grow(written map[int]interval) bool {
	wanted, proved := map[family]interval{}, map[family]bool{}
	for i, c := range r.cells {
		if w, ok := written[i]; ok && wide(c) && r.current[i].hull(w) != r.current[i] {
			f := familyOf(c)
			include(wanted, f, r.current[i].stretched(w, 0))
			proved[f] = proved[f] || r.Proved[i]
		}
	}
	for f, w := range wanted {
		// What a search has learnt of one variable is let flow into its copies.
		if r.grown[f]++; r.grown[f] <= growths || r.grown[f] <= 2*growths && w.bits() <= r.learnt {
			continue
		}
		if wanted[f] = f.declared; !proved[f] {
			delete(wanted, f)
		}
	}
	changed := false
	for i, c := range r.cells {
		if !wide(c) {
			continue
		}
		if w, ok := wanted[familyOf(c)]; ok {
			w = r.current[i].hull(w).meet(interval{c.Lo, c.Hi})
			r.current[i], changed = w, changed || w != r.current[i]
		}
	}
	return changed
}

func (r *ranges) shrink(written map[int]interval) bool {
	r.shrunk++
	changed := false
	for i, c := range r.cells {
		if c.Var == nil || c.Free || r.Declared[i] && !wide(c) {
			continue
		}
		needed := interval{c.Init, c.Init}
		for _, known := range []map[int]interval{written, r.Assumed.floors} {
			if more, ok := known[i]; ok {
				needed = needed.hull(more).meet(r.current[i])
			}
		}
		if needed.bits() < r.current[i].bits() {
			r.current[i], changed = needed, true
		}
	}
	return changed
}

// Guesses returns the cells whose ranges are assumed, not proved.
func (p *Program) Guesses() map[int]bool {
	cells := map[int]bool{}
	for _, s := range p.Steps {
		for _, e := range s.escapes {
			if e.value != nil {
				cells[e.cell] = true
			}
		}
	}
	return cells
}
