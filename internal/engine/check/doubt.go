package check

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// This file answers questions without the reachable states, once some conditions are ruled out.

// doubts returns the verdict on a question if no step faults and no reachable state meets any of some
// conditions. There are none if that would not be enough.
func doubts(m *machine.Machine, q *Question) (then verdict.Verdict, conditions []*term.Term) {
	if _, witnessed := q.Reaching(); q.Searchable(m) {
		then, conditions = Opposite(witnessed), []*term.Term{Goal(m, q)}
	} else if evident(m, q) {
		then, conditions = verdict.True, []*term.Term{m.Program.Terms.False}
	} else {
		return "", nil
	}
	for _, atom := range q.Atoms {
		conditions = append(conditions, q.Faults(m.Program, atom))
	}
	return then, conditions
}

// evident reports whether a formula that needs no witness is true by what holds in the initial states.
func evident(m *machine.Machine, q *Question) bool {
	if q.Formula == nil || q.Formula.Existential() || len(m.Program.Model.Fairness) > 0 {
		return false
	}
	defer m.BDD.Release(m.BDD.Mark())
	atom := func(e *frontend.Expr, holds bool) bdd.Node { return m.Where(m.Program.Literal(e, holds), m.Initial) }
	return q.Formula.Not.MayHold(m.BDD, m.Initial, atom) == bdd.False
}

// allDoubts returns the conditions of all open questions.
func (a *Agenda) allDoubts(m *machine.Machine) (all []*term.Term) {
	for _, q := range a.Open {
		_, conditions := doubts(m, q)
		all = append(all, conditions...)
	}
	return all
}

// ruleOut answers the questions whose conditions never hold, and reports whether those were all.
func (a *Agenda) ruleOut(m *machine.Machine, never func(...*term.Term) bool) bool {
	for _, q := range a.Open {
		if then, conditions := doubts(m, q); conditions != nil && never(conditions...) && m.Program.Tuning.Take(tuning.ProveOnOutline) {
			warnings := Vacuity(m, nil, func(c *term.Term) bool { return !never(c) }, q, then)
			a.Answer(m, q, Finding{Result: verdict.Result{Verdict: then, DecidedOn: verdict.Concrete, Warnings: warnings}})
		}
	}
	return len(a.Open) == 0
}
