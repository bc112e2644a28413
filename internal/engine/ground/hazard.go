package ground

import (
	"fmt"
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

// EachFault takes Fault apart: it calls visit with each place where the code can fault, and the
// condition that it does.
func (h *Hazards) EachFault(b *term.Builder, visit func(pos frontend.Pos, when *term.Term)) {
	var places []frontend.Pos
	unexplained, at := h.Fault, map[frontend.Pos]*term.Term{}
	for _, f := range h.faults {
		if at[f.pos] == nil {
			places, at[f.pos] = append(places, f.pos), b.False
		}
		at[f.pos], unexplained = b.Or(at[f.pos], b.And(unexplained, f.when)), b.And(unexplained, b.Not(f.when))
	}
	for _, pos := range places {
		if at[pos] != b.False {
			visit(pos, at[pos])
		}
	}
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
