package audit

import (
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// A moment is a state with the clocks of one instant.
type moment struct {
	at    *explicit.Machine
	state verdict.State
}

// atom gives the truth of an expression, which is unknown only if it faults.
func (m moment) atom(e *frontend.Expr) truth {
	switch value, fault := m.at.Eval(e, m.state); {
	case fault != nil:
		return unknown
	case value == 0:
		return no
	}
	return yes
}

// last gives the very end of a finite run, after its last delay.
func (a *auditor) last(t *verdict.Trace) moment {
	return moment{a.Leaving(t, len(t.States)-1), end(t)}
}

// moments gives a moment for each state of a run, and more where atoms may change during a delay.
// It also gives the one that follows the last, or -1.
func (a *auditor) moments(t *verdict.Trace, atoms []*frontend.Expr) (all []moment, loop int) {
	loop = -1
	for i, s := range t.States {
		if i == t.Loop {
			loop = len(all)
		}
		if t.Delays == nil {
			all = append(all, moment{a.Machine, s})
			continue
		}
		// A run that ends by idling or in a deadlock lets all the time pass that can.
		rests := i == len(t.States)-1 && t.Loop >= 0 && len(t.Steps[i].Moves) == 0
		for span, at := range a.At(t.Clocks[i]).Phases(s, atoms...) {
			if !rests && span.StartsAfter(t.Delays[i]) {
				break
			}
			all = append(all, moment{at, s})
		}
		if rests {
			loop = len(all) - 1
		}
	}
	return all, loop
}
