package machine

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

func (m *Machine) gatherHazards() {
	m.faults, m.escapes = &union{}, &union{}
	seen := map[*term.Term]bool{}
	for _, s := range slices.Concat(m.Guards, m.Program.Steps) {
		m.hazards = append(m.hazards, &s.Hazards)
		m.escapes.add(m.Terms, s.Escape)
		if !seen[s.Fault] {
			seen[s.Fault] = true
			m.faults.add(m.Terms, s.Fault)
		}
	}
	for _, e := range m.Exprs {
		if v := m.Values[e]; v.Escape != m.Terms.False {
			m.watched = append(m.watched, &v.Hazards)
		}
	}
}

// Assumes reports whether some range or loop bound is assumed, not proved.
func (m *Machine) Assumes() bool { return len(m.escapes.terms)+len(m.watched) > 0 }

// Validate starts the work again if an assumption fails in one of some concrete states.
func (m *Machine) Validate(set bdd.Node) {
	defer m.Release(m.Mark())
	if escaping := m.anyOf(m.escapes, set); escaping != bdd.False {
		m.relax(m.culprit(m.hazards, func(h *ground.Hazards) *term.Term { return h.Escape }, m.Pick(escaping, m.Origin)))
	}
	for _, h := range m.watched {
		if escaping := m.Where(h.Escape, set); escaping != bdd.False {
			m.relax(h, m.EvaluatorAt(m.Pick(escaping, m.Origin)))
		}
	}
}

func (m *Machine) relax(h *ground.Hazards, at *term.Evaluator) {
	if err := m.Assumed.Relax(m.Program, h, at); err != nil {
		m.Stop(err)
	}
	m.Restart()
}

// culprit finds hazards whose condition holds at a point, and an evaluator with inputs that show it.
func (m *Machine) culprit(among []*ground.Hazards, condition func(*ground.Hazards) *term.Term, p blast.Point) (*ground.Hazards, *term.Evaluator) {
	state := m.Decode(p)
	for _, h := range among {
		if solved := m.solve(blast.Case{When: condition(h)}, state, nil); solved != nil {
			eval := &term.Evaluator{}
			eval.At(solved)
			return h, eval
		}
	}
	panic("machine: the diagrams show a hazard that the terms do not")
}

// EvaluatorAt returns an evaluator that stands at a concrete state.
func (m *Machine) EvaluatorAt(p blast.Point) *term.Evaluator {
	state := m.Decode(p)
	eval := &term.Evaluator{Deadlock: m.Stuck(state)}
	eval.At(state)
	return eval
}

// FaultTerms returns the conditions under which steps fault.
func (m *Machine) FaultTerms() []*term.Term { return m.faults.terms }

// Faults returns the concrete states of a set in which a step faults.
func (m *Machine) Faults(set bdd.Node) bdd.Node { return m.anyOf(m.faults, set) }

// FaultAt describes the fault of a step in one of the states that Faults returns.
func (m *Machine) FaultAt(p blast.Point) *verdict.Fault {
	h, eval := m.culprit(m.hazards, func(h *ground.Hazards) *term.Term { return h.Fault }, p)
	return h.Describe(eval)
}
