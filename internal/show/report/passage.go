package report

import (
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// A Passage is a step with all that it takes to show it.
type Passage struct {
	verdict.Step
	From, To verdict.State

	// These are nil without time.
	Delay         *big.Rat   // which passes first
	Before, After []*big.Rat // the clocks once it has passed, and once the step is taken
	Set           []int      // the clocks that the step sets
}

// NewPassage returns the passage of a transition that the machine gave at an instant, after a delay.
func NewPassage(from verdict.State, delay *big.Rat, at *explicit.Machine, t explicit.Transition) Passage {
	p := Passage{Step: t.Step, From: from, To: t.To}
	if delay == nil {
		return p
	}
	p.Delay, p.Before, p.After = delay, at.Clocks(), t.Clocks
	for clock, value := range p.After {
		if value != p.Before[clock] { // setting makes a new value, even if an equal one
			p.Set = append(p.Set, clock)
		}
	}
	return p
}

// PassageOf returns step i of a trace of the machine's model.
func PassageOf(machine *explicit.Machine, t *verdict.Trace, i int) Passage {
	from, taken := t.States[i], explicit.Transition{Step: t.Steps[i]}
	closes := i+1 == len(t.States)
	if closes {
		taken.To = t.States[t.Loop]
	} else {
		taken.To = t.States[i+1]
	}
	if t.Delays == nil {
		return NewPassage(from, nil, machine, taken)
	}
	at := machine.Leaving(t, i)
	switch {
	case len(taken.Step.Moves) == 0:
		taken.Clocks = at.Clocks()
	case !t.Spurious:
		taken.Clocks = at.Follow(taken.Step, from).Clocks
	case !closes: // a loop need not bring the clocks back, so after it they are not known
		taken.Clocks = t.Clocks[i+1]
	}
	p := NewPassage(from, t.Delays[i], at, taken)
	if t.Spurious { // the model cannot take its steps, so only a change shows that a clock was set
		p.Set = slices.DeleteFunc(p.Set, func(clock int) bool { return equal(p.Before[clock], p.After[clock]) })
	}
	return p
}

func equal(a, b *big.Rat) bool { return a.Cmp(b) == 0 }

// Waits reports whether time passes before the step.
func (p Passage) Waits() bool { return p.Delay != nil && p.Delay.Sign() > 0 }

// LastWait returns the end of a finite trace, as a passage without a step.
func LastWait(machine *explicit.Machine, t *verdict.Trace) Passage {
	if t.Delays == nil || t.Loop >= 0 {
		return Passage{}
	}
	i := len(t.States) - 1
	at := machine.Leaving(t, i)
	return NewPassage(t.States[i], t.Delays[i], at, explicit.Transition{To: t.States[i], Clocks: at.Clocks()})
}

// Rests reports whether a trace with time ends by waiting for ever or in a deadlock. That is a loop
// only in form: its delay passes once.
func Rests(t *verdict.Trace) bool {
	return t.Delays != nil && t.Loop >= 0 && t.Loop == len(t.Steps)-1 && len(t.Steps[t.Loop].Moves) == 0
}

// Drifts reports whether the loop of a trace with time is not known to bring the clocks back.
// Its later rounds may then need other delays.
func Drifts(m *frontend.Model, t *verdict.Trace) bool {
	if t.Delays == nil || t.Loop < 0 || Rests(t) {
		return false
	}
	again := PassageOf(explicit.New(m), t, len(t.Steps)-1).After
	return !slices.EqualFunc(again, t.Clocks[t.Loop], equal)
}
