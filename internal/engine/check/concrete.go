package check

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// Concrete answers the open questions on the concrete model.
func (a *Agenda) Concrete(m *machine.Machine) {
	g := m.Concrete()
	if a.search(g); len(a.Open) == 0 {
		return
	}
	g.Reachable()
	fault := Fault(g)
	for len(a.Open) > 0 {
		q, mark := a.Open[0], m.Mark()
		r := settle(g, q, fault)
		m.Release(mark)
		r.DecidedOn, r.States = verdict.Concrete, g.States()
		a.Answer(m, q, r)
	}
}

// Goal returns the condition that a searchable question looks for.
func Goal(m *machine.Machine, q *Question) *term.Term {
	side, _ := q.Reaching()
	atom, holds, _ := side.Goal()
	return m.Literal(atom, holds)
}

// search answers the questions whose goals turn up while the graph is explored.
func (a *Agenda) search(g *machine.Graph) {
	m, goals := g.Machine, map[*Question]*term.Term{}
	for _, q := range a.Open {
		if q.Searchable(m) {
			goals[q] = Goal(m, q)
		}
	}
	look := func(find func(goal *term.Term) []blast.Point) bool {
		for _, q := range a.Open {
			if goals[q] == nil {
				continue
			}
			if run := find(goals[q]); run != nil {
				r := verdict.Result{DecidedOn: verdict.Concrete, Trace: m.Trace(run, -1), States: g.States()}
				_, r.Verdict = q.Reaching()
				r.Warnings = faultOnTheWay(g)
				delete(goals, q)
				a.Answer(m, q, r)
			}
		}
		return len(goals) == 0
	}
	if len(goals) > 0 {
		g.Search(&machine.Watcher{
			Sees: func(set bdd.Node) bool {
				return look(func(goal *term.Term) []blast.Point { return pathWhere(g, goal, set) })
			},
			Walks: func() bool { return look(m.Met) },
		})
	}
}

func pathWhere(g *machine.Graph, goal *term.Term, set bdd.Node) []blast.Point {
	defer g.Release(g.Mark())
	found := g.Where(goal, set)
	if found == bdd.False {
		return nil
	}
	g.Verify()
	return temporal.PathTo(g, found).Points
}

// Fault returns a fault of a step in a known state of the concrete graph, or nil.
func Fault(g *machine.Graph) *verdict.Fault {
	defer g.Release(g.Mark())
	faulty := g.Faults(g.Known())
	if faulty == bdd.False {
		return nil
	}
	return traced(g, faulty, g.FaultAt)
}

func traced(g *machine.Graph, faulty bdd.Node, describe func(blast.Point) *verdict.Fault) *verdict.Fault {
	run := temporal.PathTo(g, faulty).Points
	fault := describe(run[len(run)-1])
	fault.Trace = g.Trace(run, -1)
	return fault
}

// atomFault returns a fault of one of the question's atoms in a reachable state, or nil.
func atomFault(g *machine.Graph, q *Question) *verdict.Fault {
	for _, e := range q.Atoms {
		v := g.Values[e]
		if faulty := g.Where(q.Faults(g.Machine, e), g.Reachable()); faulty != bdd.False {
			return traced(g, faulty, func(p blast.Point) *verdict.Fault { return v.Describe(g.EvaluatorAt(p)) })
		}
	}
	return nil
}

// settle answers a question on the complete graph, which may have a fault.
func settle(g *machine.Graph, q *Question, fault *verdict.Fault) verdict.Result {
	g.Phase("check")
	if fault == nil {
		fault = atomFault(g, q)
	}
	c := temporal.NewChecker(temporal.World{Graph: g, States: g.Reachable(), Where: func(t *term.Term) bdd.Node {
		return g.Where(t, g.Reachable())
	}})
	side, witnessed := q.Reaching()
	var r verdict.Result
	switch {
	case fault != nil && (side == nil || q.Searchable(g.Machine)):
	case q.Searchable(g.Machine): // and the search has not found the goal
		r.Verdict = Opposite(witnessed)
	case q.Formula == nil:
		r.Verdict, r.Values = verdict.Value, Extremes(g.Machine, q, g.Reachable())
	default:
		r = decide(c, q)
	}
	if fault != nil {
		if side == nil || r.Verdict != witnessed {
			return verdict.Result{Verdict: verdict.Error, Fault: fault, Trace: fault.Trace}
		}
		r.Warnings = []verdict.Warning{FaultWarning(fault)}
	}
	r.Warnings = append(r.Warnings, Vacuity(c, q, r.Verdict)...)
	return r
}

// Opposite turns true into false and false into true.
func Opposite(v verdict.Verdict) verdict.Verdict {
	if v == verdict.True {
		return verdict.False
	}
	return verdict.True
}

func decide(c *temporal.Checker, q *Question) verdict.Result {
	// Where an atom faults, neither it nor its negation holds. A witness must do without it.
	r, side, from := verdict.Result{Verdict: verdict.False}, q.Formula.Not, c.And(c.Initial, c.Holds(q.Formula.Not))
	if reaching, _ := q.Reaching(); reaching == q.Formula {
		from = c.Diff(c.Initial, c.Holds(q.Formula))
	}
	if from == bdd.False {
		r.Verdict, side, from = verdict.True, q.Formula, c.Initial
	}
	if side.Existential() || side.Propositional() && r.Verdict == verdict.False {
		if run := c.Explain(side, from); run.Shows || r.Verdict == verdict.False {
			r.Trace = c.Trace(run.Points, run.Loop)
		}
	}
	if r.Verdict == verdict.False && q.Formula.Idles() {
		if eager := temporal.Normalise(q.Property.Formula, false); c.And(c.Initial, c.Holds(eager.Not)) == bdd.False {
			r.Notes = append(r.Notes, IdlingNote)
		}
	}
	return r
}
