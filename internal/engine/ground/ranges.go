package ground

import (
	"maps"
	"math/bits"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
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

// ranges infers the range of each cell from round to round of grounding: first the wide ones grow,
// then all shrink. Nothing rests on it being right, since a step that leaves a range escapes.
type ranges struct {
	Options
	cells   []frontend.Cell
	starts  []interval // the values that each cell can start with
	current []interval
	grown   map[family]int
	shrunk  int
	learnt  int // the most bits that a search has asked for
}

func newRanges(m *frontend.Model, o Options) *ranges {
	r := &ranges{Options: o, cells: m.Cells, starts: starts(m, o), grown: map[family]int{}}
	for cell, c := range m.Cells {
		i := interval{c.Lo, c.Hi}
		if r.wide(c) && o.Switches.Take(tuning.GuessRange) {
			i = r.starts[cell]
			if known, ok := o.Assumed.ranges[familyOf(c)]; ok {
				i, r.learnt = i.hull(known), max(r.learnt, known.bits())
			}
		}
		r.current = append(r.current, i)
	}
	return r
}

func (r *ranges) wide(c frontend.Cell) bool {
	return c.Var != nil && c.Hi-c.Lo >= r.Switches.Threshold(smallRange, 0)
}

// adjust changes the ranges to fit what was written, and reports whether any changed.
func (r *ranges) adjust(g *grounder) bool {
	if len(r.Declared) > 0 && r.shrunk == 0 {
		r.Declared = maps.Clone(r.Declared)
		for _, d := range g.drafts {
			for _, cell := range g.finished(d).Reads {
				r.Declared[cell] = true
			}
		}
	}
	return r.shrunk == 0 && r.grow(g.written) || r.shrunk < shrinks && r.shrink(g)
}

func (r *ranges) grow(written map[int]interval) bool {
	wanted, proved := map[family]interval{}, map[family]bool{}
	for i, c := range r.cells {
		if w, ok := written[i]; ok && r.wide(c) && r.current[i].hull(w) != r.current[i] {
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
		if !r.wide(c) {
			continue
		}
		if w, ok := wanted[familyOf(c)]; ok {
			w = r.current[i].hull(w).meet(interval{c.Lo, c.Hi})
			r.current[i], changed = w, changed || w != r.current[i]
		}
	}
	return changed
}

func (r *ranges) shrink(g *grounder) bool {
	r.shrunk++
	if !r.Switches.On(tuning.ShrinkRange) {
		return false
	}
	starts, written := slices.Clone(r.starts), g.written
	for cell, floor := range r.Assumed.floors {
		starts[cell] = starts[cell].hull(floor).meet(r.current[cell])
	}
	if r.Switches.On(tuning.FollowCopies) {
		written = g.copied(starts, r.kept)
	}
	changed := false
	for cell, needed := range starts {
		if more, ok := written[cell]; ok {
			needed = needed.hull(more).meet(r.current[cell])
		}
		if needed = r.kept(cell, needed); needed == r.current[cell] {
			continue
		}
		if r.Switches.Take(tuning.ShrinkRange); written[cell] != g.written[cell] {
			r.Switches.Take(tuning.FollowCopies)
		}
		r.current[cell], changed = needed, true
	}
	return changed
}

// kept returns the range of a cell that needs some values: its current one, unless they save a
// bit. A wide cell loses its slack too, which would make it seem able to fault as an index.
func (r *ranges) kept(cell int, needed interval) interval {
	if c := r.cells[cell]; c.Var == nil || !r.wide(c) && (r.Declared[cell] || needed.bits() >= r.current[cell].bits()) {
		return r.current[cell]
	}
	return needed
}
