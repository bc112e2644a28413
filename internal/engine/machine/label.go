package machine

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/verdict"
)

// solve is blast's Solve, with no diagram where the program has no inputs.
func (m *Machine) solve(c blast.Case, state, next []int) []int {
	if c.When == m.Terms.False {
		return nil
	}
	if m.hasInputs {
		return m.Solve(c, state, next)
	}
	m.Charge(1)
	m.eval.At(state)
	wrong := func(w ground.Write) bool { return next != nil && m.eval.Value(w.Value) != next[w.Cell] }
	if !m.eval.Holds(c.When) || slices.ContainsFunc(c.Writes, wrong) {
		return nil
	}
	return state
}

// Enabled returns the steps that can be taken in a concrete state.
func (m *Machine) Enabled(state []int) []*ground.Step {
	return slices.DeleteFunc(m.Leaving(state, nil), func(s *ground.Step) bool {
		return m.solve(blast.Case{When: s.Enabled}, state, nil) == nil
	})
}

// Stuck reports whether a concrete state is a deadlock.
func (m *Machine) Stuck(state []int) bool {
	return !slices.ContainsFunc(m.Leaving(state, nil), func(s *ground.Step) bool {
		return m.solve(blast.Case{When: s.Enabled}, state, nil) != nil
	})
}

// Take takes a step that is enabled in a concrete state.
func (m *Machine) Take(s *ground.Step, state []int) (label verdict.Step, next []int) {
	var eval term.Evaluator
	eval.At(m.solve(blast.Case{When: s.Enabled}, state, nil))
	return s.Label(&eval), s.Apply(&eval, state)
}

// Label finds the step between two concrete states.
func (m *Machine) Label(from, to []int) verdict.Step {
	var changed []int
	for _, cell := range m.State {
		if from[cell] != to[cell] {
			changed = append(changed, cell)
		}
	}
	for _, s := range m.Leaving(from, nil) {
		unwritten := func(cell int) bool {
			return !slices.ContainsFunc(s.Writes, func(w ground.Write) bool { return w.Cell == cell })
		}
		if slices.ContainsFunc(changed, unwritten) {
			continue
		}
		if solved := m.solve(blast.Case{When: s.Enabled, Writes: s.Writes}, from, to); solved != nil {
			var eval term.Evaluator
			eval.At(solved)
			return s.Label(&eval)
		}
	}
	if len(changed) > 0 {
		panic("machine: the diagrams show a step that the terms do not")
	}
	return verdict.Step{Channel: -1, Idle: !m.Stuck(from)}
}

// overlong is the panic that ends the work on a path.
type overlong struct{}

// mostSteps returns the length of the longest path that is kept. Its states, as points and as
// values, may take a quarter of the memory.
func (m *Machine) mostSteps() int {
	if m.maxMemory == 0 {
		return limits.TraceSteps
	}
	return min(limits.TraceSteps, int(m.maxMemory/4/int64(1+m.Width+8*len(m.Cells))))
}

// PathLimit words mostSteps.
func (m *Machine) PathLimit() string {
	if most := m.mostSteps(); most < limits.TraceSteps {
		return fmt.Sprintf("the %d steps that fit the memory limit", most)
	}
	return fmt.Sprintf("the limit of %d steps", limits.TraceSteps)
}

// LimitPath ends the enclosing Briefly if a path has too many states.
func (m *Machine) LimitPath(states int) {
	if states > m.mostSteps()+1 {
		panic(overlong{})
	}
}

// Briefly calls f, and reports whether the paths that it made kept within the limit. If not, f was
// cut short and its nodes are released.
func (m *Machine) Briefly(f func()) (brief bool) {
	mark := m.Mark()
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case overlong:
			m.Release(mark)
		default:
			panic(cause)
		}
	}()
	f()
	return true
}

// Trace labels a run of concrete states, whose last steps back to the one at loop unless that is -1.
func (m *Machine) Trace(run []blast.Point, loop int) *verdict.Trace {
	return m.TraceBy(run, loop, func(from, to blast.Point) verdict.Step { return m.Label(m.Decode(from), m.Decode(to)) })
}

// TraceBy is Trace with another way to find a step.
func (m *Machine) TraceBy(run []blast.Point, loop int, label func(from, to blast.Point) verdict.Step) *verdict.Trace {
	m.LimitPath(len(run))
	t := &verdict.Trace{Loop: loop}
	for i, p := range run {
		m.Charge(1 + m.Width/32)
		t.States = append(t.States, m.Decode(p)[:len(m.Model.Cells)])
		if i+1 < len(run) {
			t.Steps = append(t.Steps, label(p, run[i+1]))
		} else if loop >= 0 {
			t.Steps = append(t.Steps, label(p, run[loop]))
		}
	}
	return t
}
