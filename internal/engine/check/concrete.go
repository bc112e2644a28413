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
	fault := stepFault(g)
	for len(a.Open) > 0 {
		q, mark := a.Open[0], m.Mark()
		f := settle(g, q, fault)
		f.DecidedOn, f.States = verdict.Concrete, g.States()
		a.Answer(m, q, f)
		m.Release(mark)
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
	look := func(find func(goal *term.Term) path) bool {
		for _, q := range a.Open {
			if goals[q] == nil {
				continue
			}
			mark := m.Mark()
			if run := find(goals[q]); run != nil {
				f := Finding{Explain: func(r *verdict.Result) { r.Trace = m.Trace(run(), -1) }}
				_, f.Verdict = q.Reaching()
				f.DecidedOn, f.States, f.Warnings = verdict.Concrete, g.States(), faultOnTheWay(g)
				delete(goals, q)
				a.Answer(m, q, f)
			}
			m.Release(mark)
		}
		return len(goals) == 0
	}
	if len(goals) > 0 {
		g.Search(&machine.Watcher{
			Sees: func(set bdd.Node) bool {
				return look(func(goal *term.Term) path { return pathWhere(g, goal, set) })
			},
			Walks: func() bool { return look(func(goal *term.Term) path { return walked(m, goal) }) },
		})
	}
}

// A path is a run that is known to exist, and is found on demand.
type path func() []blast.Point

func pathWhere(g *machine.Graph, goal *term.Term, set bdd.Node) path {
	found := g.Where(goal, set)
	if found == bdd.False {
		return nil
	}
	g.Verify()
	return func() []blast.Point { return temporal.PathTo(g, found).Points }
}

func walked(m *machine.Machine, goal *term.Term) path {
	if run := m.Met(goal); run != nil {
		return func() []blast.Point { return run }
	}
	return nil
}

// settle answers a question on the complete graph, which may have a fault.
func settle(g *machine.Graph, q *Question, fault *Finding) Finding {
	g.Phase("check")
	if fault == nil {
		fault = atomFault(g, q)
	}
	c := temporal.NewChecker(temporal.World{Graph: g, States: g.Reachable(), Where: func(t *term.Term) bdd.Node {
		return g.Where(t, g.Reachable())
	}})
	side, witnessed := q.Reaching()
	var r Finding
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
			return *fault
		}
		r.Warnings = []verdict.Warning{FaultWarning(fault.Fault)}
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

// Witness returns the explanation of a formula that holds in some states of a concrete world.
func Witness(c *temporal.Checker, f *temporal.Formula, from bdd.Node) func(*verdict.Result) {
	return func(r *verdict.Result) {
		run := c.Explain(f, from)
		r.Trace = c.Trace(run.Points, run.Loop)
	}
}

func decide(c *temporal.Checker, q *Question) Finding {
	// Where an atom faults, neither it nor its negation holds. A witness must do without it.
	r, side, from := Finding{Result: verdict.Result{Verdict: verdict.False}}, q.Formula.Not, c.And(c.Initial, c.Holds(q.Formula.Not))
	if reaching, _ := q.Reaching(); reaching == q.Formula {
		from = c.Diff(c.Initial, c.Holds(q.Formula))
	}
	if from == bdd.False {
		r.Verdict, side, from = verdict.True, q.Formula, c.Initial
	}
	if (side.Existential() || side.Propositional()) && (r.Verdict == verdict.False || c.Shows(side, from)) {
		r.Explain = Witness(c, side, from)
	}
	if r.Verdict == verdict.False && q.Formula.Idles() {
		if eager := temporal.Normalise(q.Property.Formula, false); c.And(c.Initial, c.Holds(eager.Not)) == bdd.False {
			r.Notes = append(r.Notes, IdlingNote)
		}
	}
	return r
}
