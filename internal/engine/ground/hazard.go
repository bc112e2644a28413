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
	Fault  *term.Term // the code has a fault; it means nothing where Escape holds
	Escape *term.Term // an assumption fails

	faults  []fault // in the order of execution, so the first that holds is the real one
	escapes []escape
}

type fault struct {
	when    *term.Term
	pos     frontend.Pos
	message string // %d stands for the value
	value   *term.Term
}

// An escape is a value beyond a cell's assumed range or, with no value, a loop that was cut short.
type escape struct {
	when    *term.Term
	cell    int
	value   *term.Term
	loop    frontend.Pos
	endless func(state []int) bool // runs the same code in one state; may be nil
}

// Describe returns the fault in the state at which e stands, where Fault must hold.
func (h *Hazards) Describe(e *term.Evaluator) *verdict.Fault {
	for _, f := range h.faults {
		if e.Holds(f.when) {
			message := f.message
			if f.value != nil {
				message = strings.Replace(message, "%d", fmt.Sprint(e.Value(f.value)), 1)
			}
			return &verdict.Fault{Pos: f.pos, Message: message}
		}
	}
	panic("ground: no fault in this state")
}

// fail records that the code faults here if the condition holds. Execution goes on with
// unspecified values, which is harmless since a step that faults is not taken.
func (x *executor) fail(bad *term.Term, pos frontend.Pos, message string, value *term.Term) {
	when := x.And(x.context, x.path, bad)
	if when != x.False {
		x.hazards.faults = append(x.hazards.faults, fault{when, pos, message, value})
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
		x.hazards.Escape = x.Or(x.hazards.Escape, e.when)
	}
}

// sound returns the condition that nothing has gone wrong so far.
func (x *executor) sound() *term.Term { return x.Not(x.Or(x.hazards.Fault, x.hazards.Escape)) }
