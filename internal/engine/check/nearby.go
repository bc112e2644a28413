package check

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// A cycle that refutes a property mostly lies a few steps from the start, where the sets are tiny
// beside that of all states. What a formula without A says of a part of the graph is true of the
// whole, so after a long search such formulas are first tried on what is near.

const (
	longSearch  = 1 << 20
	nearbyShare = 6 // the work of the search over that of one try
)

// A vicinity is the states within some steps of the initial ones.
type vicinity struct {
	graph  *machine.Graph
	budget int64
	balls  []bdd.Node // kept; each has taken as much work as all before it
	fresh  bdd.Node   // kept; the last layer
	work   int64
}

func newVicinity(g *machine.Graph) *vicinity {
	dd, t := g.Machine.BDD, g.Space.Tuning
	if dd.Work() < t.Budget(longSearch) || !t.On(tuning.LookNearby) {
		return &vicinity{}
	}
	return &vicinity{graph: g, budget: max(dd.Work(), longSearch) / nearbyShare, fresh: dd.Keep(g.Initial)}
}

// ball returns ever larger sets, or False once all states are in the last.
func (v *vicinity) ball(i int) bdd.Node {
	const first = 1 << 14
	g, dd := v.graph, v.graph.Machine.BDD
	if i < len(v.balls) {
		return v.balls[i]
	}
	if v.fresh == bdd.False {
		return bdd.False
	}
	defer dd.Release(dd.Mark())
	all, fresh, start := g.Initial, v.fresh, dd.Work()
	if i > 0 {
		all = v.balls[i-1]
	}
	for g.Cover(fresh); fresh != bdd.False && dd.Work()-start <= max(v.work, g.Space.Tuning.Budget(first)); g.Cover(fresh) {
		fresh = dd.Diff(g.Steps().Image(fresh, bdd.True), all)
		all = dd.Or(all, fresh)
	}
	g.Machine.Replace(&v.fresh, fresh)
	v.balls, v.work = append(v.balls, dd.Keep(all)), v.work+dd.Work()-start
	return all
}

// decide is that for all states, if the nearby ones are enough.
func (v *vicinity) decide(q *Question) (f Finding, decided bool) {
	if v.graph == nil || q.Formula.Universal() && q.Formula.Not.Universal() {
		return f, false
	}
	m, mark := v.graph.Machine, v.graph.Machine.BDD.Mark()
	v.graph.Pending() // to build the relations is no part of the try
	m.BDD.Try(v.budget, func() {
		for i := 0; v.ball(i) != bdd.False; i++ {
			f = decide(Narrator{Machine: m, Trace: m.Trace}, temporal.NewChecker(v.graph.Within(v.ball(i), machine.Exactly{Machine: m}), m.Program.Model), q)
			if decided = f.Notes == nil && (f.Verdict == verdict.True && !q.Formula.Universal() || f.Verdict == verdict.False && !q.Formula.Not.Universal()); decided {
				return
			}
			m.BDD.Release(mark)
		}
	})
	return f, decided && m.Program.Tuning.Take(tuning.LookNearby)
}
