package machine

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
)

func (m *Machine) gatherHazards() {
	m.faults, m.escapes = &union{}, &union{}
	seen := map[*term.Term]bool{}
	for _, s := range slices.Concat(m.Program.Guards, m.Program.Steps) {
		m.hazards = append(m.hazards, &s.Hazards)
		if m.escapes.add(m.Program.Terms, s.Alarm); s.Escape != s.Alarm {
			m.watched = append(m.watched, &s.Hazards)
		}
		if !seen[s.Fault] {
			seen[s.Fault] = true
			m.faults.add(m.Program.Terms, s.Fault)
		}
	}
	for _, e := range m.config.Exprs {
		if v := m.Program.Values[e]; v.Escape != m.Program.Terms.False {
			m.watched = append(m.watched, &v.Hazards)
		}
	}
}

// Assumes reports whether some range or loop bound is assumed, not proved.
func (m *Machine) Assumes() bool { return len(m.escapes.terms)+len(m.watched) > 0 }

// Validate starts the work again if an assumption fails in one of some concrete states.
func (m *Machine) Validate(set bdd.Node) {
	defer m.BDD.Release(m.BDD.Mark())
	if escaping := m.anyOf(m.escapes, set); escaping != bdd.False {
		m.RelaxAt(m.Space.Pick(escaping))
	}
	for _, h := range m.watched {
		m.confirm(h, set)
	}
}

// confirm is Validate for one piece of code. It has each overrun excused.
func (m *Machine) confirm(h *ground.Hazards, set bdd.Node) {
	for mark := m.BDD.Mark(); ; m.BDD.Release(mark) {
		c := m.Program.Terms.Or(h.Alarm, h.Unexcused(m.Program.Terms))
		escaping := m.Where(c, set)
		if escaping == bdd.False {
			return
		}
		for escaping != bdd.False { // c is costly to build, so each round excuses many states
			escaping = m.BDD.Diff(escaping, m.Where(m.Relax(h, m.Showing(c, m.Space.Pick(escaping))), escaping))
		}
	}
}

// Relax weakens the assumption that fails where an evaluator stands, and starts the work again. It
// returns only if the escape is excused, with the condition under which it is.
func (m *Machine) Relax(h *ground.Hazards, at *term.Evaluator) *term.Term {
	excused, err := m.config.Assumed.Relax(m.Program.Unreduced(), h, at)
	if err = cmp.Or(m.ctx.Err(), err); err != nil {
		m.Stop(err)
	} else if excused == nil {
		m.Restart()
	}
	m.BDD.Charge(at.Work / term.EvaluationsPerWork)
	return excused
}

// culprit finds the hazards of a step whose condition holds at a point.
func (m *Machine) culprit(condition func(*ground.Hazards) *term.Term, p transition.Point) (*ground.Hazards, *term.Evaluator) {
	state := m.Bits.Decode(p)
	for _, h := range m.hazards {
		if m.solve(blast.Case{When: condition(h)}, state, nil) != nil {
			return h, m.Showing(condition(h), p)
		}
	}
	panic("machine: the diagrams show a hazard that the terms do not")
}

// Showing returns an evaluator at a state in which a condition holds, with inputs that show it.
func (m *Machine) Showing(c *term.Term, p transition.Point) *term.Evaluator {
	if m.Program.Terms.ReadsDeadlock(c) { // so it is part of a property, and has no inputs
		return m.EvaluatorAt(p)
	}
	eval, state := &term.Evaluator{}, m.Bits.Decode(p)
	if len(m.condition(condition{term: c}).Inputs) > 0 {
		state = m.Bits.Solve(blast.Case{When: c}, state, nil)
	}
	eval.At(state)
	return eval
}

// EvaluatorAt returns an evaluator that stands at a concrete state.
func (m *Machine) EvaluatorAt(p transition.Point) *term.Evaluator {
	state := m.Bits.Decode(p)
	eval := &term.Evaluator{Deadlock: m.Stuck(state)}
	eval.At(state)
	return eval
}

// Watches reports whether there are assumptions beside those that raise an alarm in a step.
func (m *Machine) Watches() bool { return len(m.watched) > 0 }

// AlarmTerms returns the conditions under which steps raise an alarm.
func (m *Machine) AlarmTerms() []*term.Term { return m.escapes.terms }

// RelaxAt starts the work again, for a state in which a step raises an alarm.
func (m *Machine) RelaxAt(p transition.Point) {
	m.Relax(m.culprit(func(h *ground.Hazards) *term.Term { return h.Alarm }, p))
	panic("machine: an alarm was excused")
}
