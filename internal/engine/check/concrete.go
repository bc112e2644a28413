package check

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// Concrete answers the open questions on the concrete model.
func (a *Agenda) Concrete(m *machine.Machine) {
	e := search.New(m.Concrete())
	if a.watch(e); len(a.Open) == 0 {
		return
	}
	fault := stepFault(e)
	near := newVicinity(e.Graph)
	a.AnswerEach(m, func(q *Question) Finding {
		f := settle(e, near, q, fault)
		if f.Verdict != verdict.Inconclusive {
			f.DecidedOn, f.States = verdict.Concrete, e.Count()
		}
		return f
	})
}

// Goal returns the condition that a searchable question looks for.
func Goal(m *machine.Machine, q *Question) *term.Term {
	side, _ := q.Reaching()
	atom, holds, _ := side.Goal()
	return m.Program.Literal(atom, holds)
}

// watch answers the questions whose goals, or a fault, turn up while the graph is explored.
func (a *Agenda) watch(e *search.Explorer) {
	m, goals := e.Graph.Machine, map[*Question]*term.Term{}
	var fragile []*Question // any fault makes these an error
	for _, q := range a.Open {
		if side, _ := q.Reaching(); q.Searchable(m) {
			goals[q] = Goal(m, q)
		} else if side == nil {
			fragile = append(fragile, q)
		}
	}
	w := &search.Watcher{
		Doubts:   func() []*term.Term { return a.allDoubts(m) },
		RulesOut: func(never func(...*term.Term) bool) bool { return a.ruleOut(m, never) },
	}
	w.Seeks = func(find func(goal *term.Term) *search.Spot) bool {
		for _, q := range a.Open {
			if goals[q] == nil {
				continue
			}
			mark := m.BDD.Mark()
			if spot := find(goals[q]); spot != nil {
				f := Finding{Explain: func(r *verdict.Result) { r.Trace = m.Trace(spot.Path()) }}
				_, f.Verdict = q.Reaching()
				f.DecidedOn, f.States, f.Warnings = verdict.Concrete, e.Count(), faultOnTheWay(e)
				delete(goals, q)
				a.Answer(m, q, f)
			}
			m.BDD.Release(mark)
		}
		if spot := e.EarlyFault(); spot != nil && fragile != nil && m.Program.Tuning.Take(tuning.StopAtFault) {
			fault := faultAt(m, spot, m.FaultAt)
			fault.DecidedOn = verdict.Concrete
			for _, q := range fragile {
				a.Answer(m, q, *fault)
			}
			fragile = nil
		}
		return len(a.Open) == 0
	}
	e.Search(w)
}

// settle answers a question on the complete graph, which may have a fault.
func settle(e *search.Explorer, near *vicinity, q *Question, fault *Finding) Finding {
	m := e.Graph.Machine
	m.Phase("check")
	if fault == nil {
		fault = atomFault(e, q)
	}
	var c *temporal.Checker // only if it is needed, since it takes the diagram of all states
	checker := func() *temporal.Checker {
		if c == nil {
			c = temporal.NewChecker(e.Graph.Within(e.Reachable(), machine.Exactly{Machine: m}), m.Program.Model)
			if q.Cast.Players != nil {
				temporal.Pair(c, temporal.NewChecker(c.System, m.Program.Model))
			}
		}
		return c
	}
	occurs := func(c *term.Term) bool {
		defer m.BDD.Release(m.BDD.Mark())
		return e.Find(c) != nil
	}
	side, witnessed := q.Reaching()
	var r Finding
	switch {
	case fault != nil && (side == nil || q.Searchable(m)):
	case q.Searchable(m): // and the search has not found the goal
		r.Verdict = Opposite(witnessed)
	case q.Formula == nil:
		r.Verdict, r.Values = verdict.Value, Extremes(m, q, e.Reachable())
	default:
		var decided bool
		if r, decided = near.decide(q); !decided {
			r = decide(Narrator{m, m.Trace, e.PathTo, nil}, checker(), q)
		}
	}
	if fault != nil {
		if side == nil || r.Verdict != witnessed {
			return *fault
		}
		r.Warnings = append(r.Warnings, FaultWarning(fault.Fault))
	}
	r.Warnings = append(r.Warnings, Vacuity(m, checker, occurs, q, r.Verdict)...)
	return r
}

// Opposite turns true into false and false into true.
func Opposite(v verdict.Verdict) verdict.Verdict {
	if v == verdict.True {
		return verdict.False
	}
	return verdict.True
}

func decide(n Narrator, c *temporal.Checker, q *Question) Finding {
	m := n.Machine
	// Where an atom faults, neither it nor its negation holds. A witness must do without it.
	r, side, from := Finding{Result: verdict.Result{Verdict: verdict.False}}, q.Formula.Not, m.BDD.And(m.Initial, c.Holds(q.Formula.Not))
	if reaching, _ := q.Reaching(); reaching == q.Formula {
		from = m.BDD.Diff(m.Initial, c.Holds(q.Formula))
	}
	if from == bdd.False && q.Cast.Players != nil && m.BDD.Diff(m.Initial, c.Holds(q.Formula)) != bdd.False {
		return Finding{Result: verdict.Result{Verdict: verdict.Inconclusive, Reason: NoStrategyYet}}
	} else if from == bdd.False {
		r.Verdict, side, from = verdict.True, q.Formula, m.Initial
	}
	if (side.Existential() || side.Propositional()) && (r.Verdict == verdict.False || c.Explains(side, from)) {
		r.Explain = n.Explanation(c, side, from)
	}
	r.Warnings = Provisos(c, q, side)
	if r.Verdict == verdict.False && q.Formula.Idles() {
		if eager := temporal.Normalise(q.Property.Formula, false); m.BDD.And(m.Initial, c.Holds(eager.Not)) == bdd.False {
			r.Notes = append(r.Notes, IdlingNote)
		}
	}
	return r
}
