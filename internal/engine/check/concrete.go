package check

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/verdict"
)

// Concrete answers the open questions on the concrete model.
func (a *Agenda) Concrete(m *machine.Machine) {
	e := search.New(m.Concrete())
	if a.watch(e); len(a.Open) == 0 {
		return
	}
	fault := stepFault(e)
	a.AnswerEach(m, func(q *Question) Finding {
		f := settle(e, q, fault)
		f.DecidedOn, f.States = verdict.Concrete, e.Count()
		return f
	})
}

// Goal returns the condition that a searchable question looks for.
func Goal(m *machine.Machine, q *Question) *term.Term {
	side, _ := q.Reaching()
	atom, holds, _ := side.Goal()
	return m.Program.Literal(atom, holds)
}

// watch answers the questions whose goals turn up while the graph is explored.
func (a *Agenda) watch(e *search.Explorer) {
	m, goals := e.Graph.Machine, map[*Question]*term.Term{}
	for _, q := range a.Open {
		if q.Searchable(m) {
			goals[q] = Goal(m, q)
		}
	}
	look := func(find func(goal *term.Term) path) bool {
		for _, q := range a.Open {
			if goals[q] == nil {
				continue
			}
			mark := m.BDD.Mark()
			if run := find(goals[q]); run != nil {
				f := Finding{Explain: func(r *verdict.Result) { r.Trace = m.Trace(run()) }}
				_, f.Verdict = q.Reaching()
				f.DecidedOn, f.States, f.Warnings = verdict.Concrete, e.Count(), faultOnTheWay(e)
				delete(goals, q)
				a.Answer(m, q, f)
			}
			m.BDD.Release(mark)
		}
		return len(goals) == 0
	}
	if len(goals) > 0 {
		e.Search(&search.Watcher{
			Sees: func(set bdd.Node) bool {
				return look(func(goal *term.Term) path { return pathWhere(e, goal, set) })
			},
			Walks: func(met func(*term.Term) *transition.Run) bool {
				return look(func(goal *term.Term) path { return walked(met(goal)) })
			},
		})
	}
}

// A path is a run that is known to exist, and is found on demand.
type path func() *transition.Run

func pathWhere(e *search.Explorer, goal *term.Term, set bdd.Node) path {
	found := e.Graph.Machine.Where(goal, set)
	if found == bdd.False {
		return nil
	}
	e.Verify()
	return func() *transition.Run { return e.PathTo(found) }
}

func walked(run *transition.Run) path {
	if run == nil {
		return nil
	}
	return func() *transition.Run { return run }
}

// settle answers a question on the complete graph, which may have a fault.
func settle(e *search.Explorer, q *Question, fault *Finding) Finding {
	m := e.Graph.Machine
	m.Phase("check")
	if fault == nil {
		fault = atomFault(e, q)
	}
	c := temporal.NewChecker(e.Graph.Within(e.Reachable(), m.Where), m.Program.Model.Fairness)
	side, witnessed := q.Reaching()
	var r Finding
	switch {
	case fault != nil && (side == nil || q.Searchable(m)):
	case q.Searchable(m): // and the search has not found the goal
		r.Verdict = Opposite(witnessed)
	case q.Formula == nil:
		r.Verdict, r.Values = verdict.Value, Extremes(m, q, e.Reachable())
	default:
		r = decide(m, c, q)
	}
	if fault != nil {
		if side == nil || r.Verdict != witnessed {
			return *fault
		}
		r.Warnings = []verdict.Warning{FaultWarning(fault.Fault)}
	}
	r.Warnings = append(r.Warnings, Vacuity(m, c, q, r.Verdict)...)
	return r
}

// Opposite turns true into false and false into true.
func Opposite(v verdict.Verdict) verdict.Verdict {
	if v == verdict.True {
		return verdict.False
	}
	return verdict.True
}

// Witness returns the explanation of a formula that holds in some states of the concrete model.
func Witness(m *machine.Machine, c *temporal.Checker, f *temporal.Formula, from bdd.Node) func(*verdict.Result) {
	return func(r *verdict.Result) { r.Trace = m.Trace(c.Explain(f, from)) }
}

func decide(m *machine.Machine, c *temporal.Checker, q *Question) Finding {
	// Where an atom faults, neither it nor its negation holds. A witness must do without it.
	r, side, from := Finding{Result: verdict.Result{Verdict: verdict.False}}, q.Formula.Not, m.BDD.And(m.Initial, c.Holds(q.Formula.Not))
	if reaching, _ := q.Reaching(); reaching == q.Formula {
		from = m.BDD.Diff(m.Initial, c.Holds(q.Formula))
	}
	if from == bdd.False {
		r.Verdict, side, from = verdict.True, q.Formula, m.Initial
	}
	if (side.Existential() || side.Propositional()) && (r.Verdict == verdict.False || c.Shows(side, from)) {
		r.Explain = Witness(m, c, side, from)
	}
	if r.Verdict == verdict.False && q.Formula.Idles() {
		if eager := temporal.Normalise(q.Property.Formula, false); m.BDD.And(m.Initial, c.Holds(eager.Not)) == bdd.False {
			r.Notes = append(r.Notes, IdlingNote)
		}
	}
	return r
}
