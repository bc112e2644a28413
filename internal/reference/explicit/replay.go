package explicit

import (
	"context"
	"fmt"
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
	for i, step := range t.Steps {
		if err := ctx.Err(); err != nil {
			return err
		}
		to := i + 1
		if to == len(t.States) {
			to = t.Loop
		}
		if reason := m.misfit(t.States[i], step, t.States[to]); reason != "" {
			return &Misfit{Step: i + 1, Reason: reason}
		}
	}
	return nil
}

// misfit says why a step does not lead from one state to another; "" if it does.
func (m *Machine) misfit(from verdict.State, step verdict.Step, to verdict.State) string {
	switch {
	case step.Idle && len(step.Moves) > 0:
		return "it both idles and moves"
	case step.Idle && !m.CanIdle(from):
		return "the state cannot idle"
	case len(step.Moves) == 0 && !step.Idle && !m.Stuck(from):
		return "the state repeats, but it is no deadlock"
	case len(step.Moves) == 0:
		return m.difference(from, to)
	}
	if next := m.Take(step, from); next != nil {
		return m.difference(next, to)
	}
	return "the model has no such step here"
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
