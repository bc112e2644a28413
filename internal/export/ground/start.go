package ground

import (
	"slices"

	"github.com/symabs/symabs/internal/export/term"
)

// Start describes the initial states: they are First, and all that differ from it only in the Free
// cells, within their bounds, and satisfy Allowed.
type Start struct {
	First   []int
	Free    []Span
	Allowed *term.Term
}

// A Span is a range of values for a cell or a select variable.
type Span struct{ Cell, Lo, Hi int }

// search visits the points of a box in order, until visit returns false. It halves the box, and
// skips each part that possible rules out.
func search(box []Span, possible func() bool, visit func() bool) bool {
	i := slices.IndexFunc(box, func(s Span) bool { return s.Lo < s.Hi })
	if i < 0 {
		return visit()
	}
	if !possible() {
		return true
	}
	whole := box[i]
	defer func() { box[i] = whole }()
	middle := (whole.Lo + whole.Hi) >> 1
	box[i].Hi = middle
	if !search(box, possible, visit) {
		return false
	}
	box[i].Lo, box[i].Hi = middle+1, whole.Hi
	return search(box, possible, visit)
}

func (x *machine) start() Start {
	var s Start
	for i, c := range x.model.Cells {
		s.First = append(s.First, c.Init)
		if c.Free && c.Lo < c.Hi {
			s.Free = append(s.Free, Span{i, c.Lo, c.Hi})
		}
	}
	if len(x.model.Initially) > 0 {
		x.at = x.model.Initially[0].Pos
	} else if len(x.model.Agents) > 0 {
		x.at = x.model.Agents[0].Pos
	}
	possible := func() bool {
		return x.allowed(s.Free, func(f Span) *term.Term { return x.Unknown(f.Lo, f.Hi, x.model.Cells[f.Cell].Bool) }) != x.False
	}
	none := search(s.Free, possible, func() bool {
		allowed := x.allowed(s.Free, func(f Span) *term.Term { return x.Const(f.Lo) })
		if allowed.Op != term.Const {
			refuse(x.at, "cannot export an initial condition that needs a long loop")
		}
		for _, f := range s.Free {
			s.First[f.Cell] = f.Lo
		}
		return allowed == x.False
	})
	if none {
		refuse(x.at, "the model has no initial state")
	}
	for i := range s.Free {
		tighten(&s.Free[i], s.First[s.Free[i].Cell], possible)
	}
	s.Allowed = x.allowed(s.Free, func(f Span) *term.Term { return x.cells[f.Cell] })
	return s
}

// tighten cuts impossible values off both ends of a span, since a peer tries all that are left.
func tighten(s *Span, keep int, possible func() bool) {
	impossible := func(lo, hi int) bool {
		whole := *s
		defer func() { *s = whole }()
		s.Lo, s.Hi = lo, hi
		return !possible()
	}
	for n := 1 << 31; n > 0; n /= 2 {
		if s.Lo+n <= keep && impossible(s.Lo, s.Lo+n-1) {
			s.Lo += n
		}
		if s.Hi-n >= keep && impossible(s.Hi-n+1, s.Hi) {
			s.Hi -= n
		}
	}
}

// allowed returns whether the state is initial in which the free cells have the given values.
func (x *machine) allowed(free []Span, value func(Span) *term.Term) *term.Term {
	var all []*term.Term
	e := x.try(x.True, func() {
		for i, c := range x.model.Cells {
			x.tick()
			x.set(i, x.Const(c.Init))
		}
		for _, f := range free {
			x.set(f.Cell, value(f))
		}
		for _, condition := range x.model.Initially {
			all = append(all, x.truth(condition))
		}
		for _, a := range x.model.Agents {
			all = append(all, x.invariant(a))
		}
	})
	return x.And(append(all, x.Not(x.anyFault(e.faults)))...)
}
