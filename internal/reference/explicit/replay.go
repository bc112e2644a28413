package explicit

import (
	"cmp"
	"context"
	"fmt"
	"math/big"
	"slices"

	"github.com/symabs/symabs/verdict"
)

// A Misfit names the first part of a trace that the model cannot follow.
type Misfit struct {
	Step   int // counted from 1; 0 for the first state, or for the shape of the whole trace
	Reason string
}

// Error gives the step and the reason.
func (m *Misfit) Error() string {
	if m.Step == 0 {
		return m.Reason
	}
	return fmt.Sprintf("step %d does not fit: %s", m.Step, m.Reason)
}

// Replay checks that t, which may come from anywhere, is a run of the model. The error is a *Misfit.
func (m *Machine) Replay(t *verdict.Trace) error { return m.ReplayWithin(context.Background(), t) }

// ReplayWithin is Replay, unless the context ends it with its own error.
func (m *Machine) ReplayWithin(ctx context.Context, t *verdict.Trace) error {
	steps := len(t.States)
	if t.Loop == -1 {
		steps--
	}
	switch {
	case len(t.States) == 0:
		return &Misfit{Reason: "the trace has no state"}
	case t.Loop < -1 || t.Loop >= len(t.States):
		return &Misfit{Reason: fmt.Sprintf("the trace loops back to state %d, which it does not have", t.Loop)}
	case len(t.Steps) != steps:
		return &Misfit{Reason: fmt.Sprintf("the trace has %d steps, but its states need %d", len(t.Steps), steps)}
	case !m.IsInitial(t.States[0]):
		return &Misfit{Reason: "the trace does not start in an initial state"}
	}
	if reason := m.misfitOfTimes(t); reason != "" {
		return &Misfit{Reason: reason}
	}
	for i := range t.Steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		if reason := cmp.Or(m.misfitOfDelay(t, i), m.misfitOfStep(t, i)); reason != "" {
			return &Misfit{Step: i + 1, Reason: reason}
		}
	}
	if reason := m.misfitOfDelay(t, len(t.States)-1); reason != "" {
		return &Misfit{Reason: "at the end of the trace, " + reason}
	}
	return nil
}

// Leaving gives the machine at the instant when a run leaves its state i, or ends in it.
func (m *Machine) Leaving(t *verdict.Trace, i int) *Machine {
	if t.Delays == nil {
		return m
	}
	return m.At(t.Clocks[i]).After(t.Delays[i])
}

// misfitOfTimes says why the delays and clock values of a trace are not all there, or start wrong.
func (m *Machine) misfitOfTimes(t *verdict.Trace) string {
	incomplete := func(clocks []*big.Rat) bool { return len(clocks) != len(m.clocks) || slices.Contains(clocks, nil) }
	switch {
	case t.Delays == nil && t.Clocks == nil && !m.model.Timed:
		return ""
	case len(t.Delays) != len(t.States) || slices.Contains(t.Delays, nil):
		return "the trace does not have a delay for each state"
	case len(t.Clocks) != len(t.States) || slices.ContainsFunc(t.Clocks, incomplete):
		return "the trace does not have a value for each clock in each state"
	case slices.ContainsFunc(t.Clocks[0], func(value *big.Rat) bool { return value.Sign() != 0 }):
		return "the trace does not start with its clocks at 0"
	}
	return ""
}

// misfitOfDelay says why the delay in state i cannot pass; "" if it can.
func (m *Machine) misfitOfDelay(t *verdict.Trace, i int) string {
	if t.Delays == nil || t.Delays[i].Sign() == 0 {
		return ""
	}
	if allowed := m.At(t.Clocks[i]).Delays(t.States[i]); !allowed.Contains(t.Delays[i]) {
		return fmt.Sprintf("a delay of %s is outside %v, which the state allows", t.Delays[i].RatString(), allowed)
	}
	return ""
}

// misfitOfStep says why step i does not lead to the state that follows it; "" if it does.
func (m *Machine) misfitOfStep(t *verdict.Trace, i int) string {
	at, from, step := m.Leaving(t, i), t.States[i], t.Steps[i]
	next := Transition{To: from, Clocks: at.clocks}
	switch {
	case step.Idle && len(step.Moves) > 0:
		return "it both idles and moves"
	case step.Idle && !at.CanIdle(from):
		return "the state cannot idle"
	case len(step.Moves) == 0 && !step.Idle && !at.Stuck(from):
		return "the state repeats, but it is no deadlock"
	case len(step.Moves) > 0:
		next = at.Follow(step, from)
	}
	switch {
	case next.To == nil:
		return "the model has no such step here"
	case i+1 == len(t.States):
		return m.difference(next.To, t.States[t.Loop]) // a loop need not bring the clocks back
	case t.Clocks == nil:
		return m.difference(next.To, t.States[i+1])
	}
	return cmp.Or(m.difference(next.To, t.States[i+1]), m.differenceOfClocks(next.Clocks, t.Clocks[i+1]))
}

// SameMove tells whether two moves have the same edge and select values.
func SameMove(a, b verdict.Move) bool {
	return a.Agent == b.Agent && a.Edge == b.Edge && slices.Equal(a.Select, b.Select)
}

func (m *Machine) difference(model, trace verdict.State) string {
	if len(trace) != len(model) {
		return fmt.Sprintf("the next state has %d values, but the model has %d", len(trace), len(model))
	}
	for i, c := range m.model.Cells {
		switch {
		case model[i] == trace[i]:
		case c.Var == nil:
			return fmt.Sprintf("it leaves %s at %s, which is not where the trace has it", c.Name, location(c.Agent, model).Name)
		default:
			return fmt.Sprintf("it leaves %s at %d, but the trace has %d", c.Name, model[i], trace[i])
		}
	}
	return ""
}

func (m *Machine) differenceOfClocks(model, trace []*big.Rat) string {
	for i, c := range m.model.Clocks {
		if model[i].Cmp(trace[i]) != 0 {
			return fmt.Sprintf("it leaves %s at %s, but the trace has %s", c.Name, model[i].RatString(), trace[i].RatString())
		}
	}
	return ""
}
