package timed

// This file tells which questions the programs without clocks can answer.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/zone"
	"github.com/symabs/symabs/verdict"
)

// A quest is the side of a question that asks for one run: it comes by some atoms, and may then stay in one.
type quest struct {
	side   *zone.Formula
	found  verdict.Verdict // if there is such a run
	passes []*zone.Formula
	stays  *zone.Formula // a Globally; may be nil
	simple bool          // it only comes to one atom
}

// questOf returns that of a question, or nil.
func questOf(q *check.Question) *quest {
	if q.Formula == nil {
		return nil
	}
	holds, fails, _ := zone.Translate(q.Property.Formula)
	side, _ := q.Reaching()
	if t := (&quest{side: fails, found: verdict.False, simple: side != nil}); fails.Op != zone.Literal && t.read(fails) {
		return t
	}
	if t := (&quest{side: holds, found: verdict.True, simple: side != nil}); holds.Op != zone.Literal && t.read(holds) {
		return t
	}
	return nil
}

func (t *quest) read(f *zone.Formula) bool {
	switch {
	case f.Op == zone.Literal:
		t.passes = append(t.passes, f)
		return true
	case f.Op == zone.Globally:
		t.stays = f
		return f.Args[0].Op == zone.Literal
	case f.Op == zone.And && len(f.Args) == 2:
		return f.Args[0].Op == zone.Literal && t.read(f.Args[0]) && t.read(f.Args[1])
	}
	return f.Eventually() != nil && t.read(f.Eventually())
}

func (t *quest) literals() []*zone.Formula {
	if t.stays == nil {
		return t.passes
	}
	return append(slices.Clip(t.passes), t.stays.Args[0])
}

func (t *quest) uses(op frontend.Op) bool {
	return slices.ContainsFunc(t.literals(), func(f *zone.Formula) bool { return uses(f.Atom, op) })
}

// refutable reports whether the may-program has the run if dense time has.
func (t *quest) refutable() bool {
	return !t.uses(frontend.OpDeadlock) || t.simple && !t.uses(frontend.OpTestClock)
}

// findable reports whether such a run with whole delays is one in dense time too, unless it ends in a
// deadlock. Its trace tells that, but only for one initial state.
func (t *quest) findable(m *frontend.Model) bool {
	free := slices.ContainsFunc(m.Cells, func(c frontend.Cell) bool { return c.Free })
	return !t.uses(frontend.OpDeadlock) &&
		(t.stays == nil || t.stays.Idles && !uses(t.stays.Args[0].Atom, frontend.OpTestClock) && (t.found == verdict.False || !free))
}
