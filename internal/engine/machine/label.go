package machine

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/verdict"
)

// solve is blast's Solve, with no diagram where the program has no inputs.
func (m *Machine) solve(c blast.Case, state, next []int) []int {
	if c.When == m.Program.Terms.False {
		return nil
	}
	if m.hasInputs {
		return m.Bits.Solve(c, state, next)
	}
	m.BDD.Charge(1)
	m.eval.At(state)
	wrong := func(w ground.Write) bool { return next != nil && m.eval.Value(w.Value) != next[w.Cell] }
	if !m.eval.Holds(c.When) || slices.ContainsFunc(c.Writes, wrong) {
		return nil
	}
	return state
}

// Enabled returns the steps that can be taken in a concrete state.
func (m *Machine) Enabled(state []int) []*ground.Step {
	return slices.DeleteFunc(m.Program.Leaving(state, nil), func(s *ground.Step) bool {
		return m.solve(blast.Case{When: s.Enabled}, state, nil) == nil
	})
}

// Stuck reports whether a concrete state is a deadlock.
func (m *Machine) Stuck(state []int) bool {
	return !slices.ContainsFunc(m.Program.Leaving(state, nil), func(s *ground.Step) bool {
		return m.solve(blast.Case{When: s.Enabled}, state, nil) != nil
	})
}

// Take takes a step that is enabled in a concrete state.
func (m *Machine) Take(s *ground.Step, state []int) (label verdict.Step, next []int) {
	var eval term.Evaluator
	eval.At(m.solve(blast.Case{When: s.Enabled}, state, nil))
	return s.Label(&eval), s.Apply(&eval, state)
}

// label finds the step that leaves a point of a concrete run.
func (m *Machine) label(run *transition.Run, i int) verdict.Step {
	s, source := m.stepOf(run, i)
	if s == nil {
		return m.repetition(source)
	}
	var eval term.Evaluator
	eval.At(source)
	return s.Label(&eval)
}

// repetition labels the step by which a state repeats.
func (m *Machine) repetition(state []int) verdict.Step {
	return verdict.Step{Channel: -1, Idle: !m.Stuck(state)}
}

// stepOf returns the step that leaves a point of a run, and that state with the step's inputs. There is
// no step if the state only repeats.
func (m *Machine) stepOf(run *transition.Run, i int) (_ *ground.Step, source []int) {
	from, to := m.Bits.Decode(run.Points[i]), m.Bits.Decode(run.Points[run.After(i)])
	var changed []int
	for _, cell := range m.State {
		if from[cell] != to[cell] {
			changed = append(changed, cell)
		}
	}
	steps := m.Program.Leaving(from, nil)
	if mover, ok := run.Movers[i]; ok {
		steps = m.Program.StepsOf(mover, steps)
	}
	if origin := m.Program.Origin; origin != nil && origin.Uncounted == nil { // what else a step writes can keep a loop from closing
		slices.SortStableFunc(steps, func(s, t *ground.Step) int { return len(s.Original.Writes) - len(t.Original.Writes) })
	}
	for _, s := range append(steps, m.Program.Leaps...) {
		unwritten := func(cell int) bool {
			return !slices.ContainsFunc(s.Writes, func(w ground.Write) bool { return w.Cell == cell })
		}
		if slices.ContainsFunc(changed, unwritten) {
			continue
		}
		if solved := m.solve(blast.Case{When: s.Enabled, Writes: s.Writes}, from, to); solved != nil {
			return s, solved
		}
	}
	if len(changed) > 0 {
		panic("machine: the diagrams show a step that the terms do not")
	}
	return nil, from
}

// Trace labels a run of concrete states.
func (m *Machine) Trace(run *transition.Run) *verdict.Trace {
	if m.Program.Origin != nil {
		return m.retrace(run)
	}
	return m.TraceBy(run, m.label)
}

// TraceBy is Trace with another way to find a step.
func (m *Machine) TraceBy(run *transition.Run, label func(run *transition.Run, i int) verdict.Step) *verdict.Trace {
	m.Space.LimitPath(len(run.Points))
	t := &verdict.Trace{Loop: run.Loop}
	for i, p := range run.Points {
		m.BDD.Charge(1 + m.Bits.Width/32)
		t.States = append(t.States, m.Bits.Decode(p)[:len(m.Program.Model.Cells)])
		if run.After(i) >= 0 {
			t.Steps = append(t.Steps, label(run, i))
		}
	}
	return t
}
