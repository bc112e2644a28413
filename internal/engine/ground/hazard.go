package ground

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// Hazards are the ways in which running some code can go wrong.
type Hazards struct {
	Fault  *term.Term // the code has a fault; where Escape holds, only once that is excused
	Escape *term.Term // an assumption fails, or a doomed loop overruns
	Alarm  *term.Term // the first of these, which nothing can excuse

	faults  []fault // in the order of execution, so the first that holds is the real one
	escapes []escape
}

func noHazards(b *term.Builder) Hazards {
	return Hazards{Fault: b.False, Escape: b.False, Alarm: b.False}
}

type fault struct {
	when    *term.Term
	pos     frontend.Pos
	message string // %d stands for the value
	value   *term.Term
	again   func(state []int) *trial // of an overrun, to find the fault that it stands for
}

// An escape is a value beyond a cell's assumed range or, with no value, a loop that was cut short.
type escape struct {
	when    *term.Term
	cell    int
	value   *term.Term
	loop    frontend.Pos
	again   func(state []int) *trial // may be nil
	excused *excuses                 // nil unless the loop is doomed
}

// Describe returns the fault in the state at which e stands, where Fault must hold.
func (h *Hazards) Describe(e *term.Evaluator) *verdict.Fault {
	for _, f := range h.faults {
		if e.Holds(f.when) {
			return f.describe(e)
		}
	}
	panic("ground: no fault in this state")
}

func (f fault) describe(e *term.Evaluator) *verdict.Fault {
	if f.again != nil {
		if doom, ok := f.again(e.State()).dooms[f.pos]; ok {
			f = doom
		}
	}
	if f.value != nil {
		f.message = strings.Replace(f.message, "%d", fmt.Sprint(e.Value(f.value)), 1)
	}
	return &verdict.Fault{Pos: f.pos, Message: f.message}
}

// A Site is a place in the code at which it can fault.
type Site struct {
	Pos     frontend.Pos
	Message string     // of the first fault there; %d stands for the value
	When    *term.Term // the code faults there, and at no place before
}

// Sites takes Fault apart.
func (h *Hazards) Sites(b *term.Builder) (sites []Site) {
	unexplained, index := h.Fault, map[frontend.Pos]int{}
	for _, f := range h.faults {
		if _, seen := index[f.pos]; !seen {
			index[f.pos], sites = len(sites), append(sites, Site{f.pos, f.message, b.False})
		}
		s := &sites[index[f.pos]]
		s.When, unexplained = b.Or(s.When, b.And(unexplained, f.when)), b.And(unexplained, b.Not(f.when))
	}
	return slices.DeleteFunc(sites, func(s Site) bool { return s.When == b.False })
}

// fail records that the code faults here if the condition holds. Execution goes on with
// unspecified values, which is harmless since a step that faults is not taken.
func (x *executor) fail(bad *term.Term, pos frontend.Pos, message string, value *term.Term) {
	when := x.And(x.context, x.path, bad)
	if when != x.False {
		x.hazards.faults = append(x.hazards.faults, fault{when: when, pos: pos, message: message, value: value})
		x.hazards.Fault = x.Or(x.hazards.Fault, when)
	}
	if bad == x.True {
		x.path = x.False
	}
}

// confine faults unless t lies in [lo, hi], and returns it with those bounds.
func (x *executor) confine(t *term.Term, lo, hi int, pos frontend.Pos, message func() string) *term.Term {
	if !t.Within(lo, hi) {
		x.fail(x.Outside(t, lo, hi), pos, message(), t)
	}
	return x.Narrow(t, lo, hi)
}

func (x *executor) escape(e escape) {
	if e.when != x.False {
		x.hazards.escapes = append(x.hazards.escapes, e)
		if x.hazards.Escape = x.Or(x.hazards.Escape, e.when); e.excused == nil {
			x.hazards.Alarm = x.Or(x.hazards.Alarm, e.when)
		}
	}
}

// sound returns the condition that nothing has gone wrong so far.
func (x *executor) sound() *term.Term { return x.Not(x.Or(x.hazards.Fault, x.hazards.Escape)) }
