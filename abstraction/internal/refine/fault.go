package refine

import (
	"slices"

	"github.com/symabs/symabs/abstraction/internal/hide"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// A suspect is a place at which the model may fault, for all that the abstraction tells.
type suspect struct {
	goal
	describe func(blast.Point) *verdict.Fault
	states   bdd.Node // concrete ones, in which it does
}

// suspects returns the places at which a step or an atom faults in a state that may be reachable.
func (j *Judge) suspects(q *check.Question) (all []suspect) {
	// With the must-model alone any state may be, unless the may-model had to be searched.
	var reachable bdd.Node
	if j.UseMay || j.Assumes() {
		reachable = j.Graph(hide.May).Reachable()
	} else {
		reachable = j.Valid(j.StateCells(), blast.Before)
	}
	add := func(g goal, among bdd.Node, describe func(blast.Point) *verdict.Fault) {
		if states := g.concrete(among); states != bdd.False {
			all = append(all, suspect{g, describe, states})
		}
	}
	if faulty := j.Faulty(reachable); faulty != bdd.False {
		among := j.Concretise(faulty)
		for _, site := range j.Sites() {
			g := goal{site.Terms(), func(set bdd.Node) bdd.Node { return j.FaultsIn(site, set) }}
			add(g, among, func(p blast.Point) *verdict.Fault { return j.FaultIn(site, p) })
		}
	}
	for _, e := range q.Atoms {
		v := j.Values[e]
		v.EachFault(j.Terms, func(_ frontend.Pos, when *term.Term) {
			g := j.condition(j.Terms.And(q.Faults(j.Machine, e), when))
			add(g, j.Concretise(reachable), func(p blast.Point) *verdict.Fault { return v.Describe(j.EvaluatorAt(p)) })
		})
	}
	return all
}

// withFaults weighs the possible faults against an outcome that a real one would overrule. Each
// that does not replay is assumed not to occur.
func (j *Judge) withFaults(q *check.Question, o outcome) outcome {
	// A verdict is in hand, so only so many suspects are replayed, each for so long.
	const mostReplays, leastBudget = 8, 1 << 23
	suspects, plain := j.suspects(q), o
	for _, s := range suspects {
		o.suspect(s.describe(j.Pick(s.states, j.Origin)), j.UseMay)
	}
	if len(suspects) == 0 || !j.UseMay || !j.UseMust {
		return o
	}
	if o.Verdict != verdict.Inconclusive && !j.automatic {
		j.agenda.Hold(q, o.Finding)
	}
	budget := max(leastBudget, 2*j.Work())
	for _, s := range suspects[:min(len(suspects), mostReplays)] {
		var fault *verdict.Fault
		var culprits []int
		j.Try(budget, func() { j.Briefly(func() { fault, culprits = j.convict(s) }) })
		if side, _ := q.Reaching(); fault != nil && side != nil && o.Verdict == verdict.Inconclusive {
			plain.Warnings = []verdict.Warning{check.FaultWarning(fault)} // a witness would still stand
			return plain
		} else if fault != nil {
			return outcomeOf(verdict.Result{Verdict: verdict.Error, DecidedOn: verdict.Replay, Fault: fault, Trace: fault.Trace})
		}
		o.culprits = slices.Concat(o.culprits, culprits)
	}
	return o
}

// suspect notes a fault that may be real, unless one at its place is noted.
func (o *outcome) suspect(f *verdict.Fault, seen bool) {
	if slices.ContainsFunc(o.Assumes, func(g verdict.Fault) bool { return g.Pos == f.Pos }) {
		return
	}
	if o.Verdict != verdict.Inconclusive {
		o.Assumes = append(o.Assumes, *f)
	}
	if seen {
		o.Warnings = append(o.Warnings, verdict.Warning{Pos: f.Pos,
			Message: "the may-model has a fault that the concrete model may not have: " + f.Message})
	}
}

// convict replays a path of the may-model to a suspect. It returns the fault if that is real, and
// else the cells to blame.
func (j *Judge) convict(s suspect) (*verdict.Fault, []int) {
	defer j.Release(j.Mark())
	may := j.Graph(hide.May)
	replay := j.replay(temporal.PathTo(may, j.And(may.Reachable(), j.Abstract(s.states))), false)
	points := replay.leadingTo(s.goal)
	if points == nil {
		_, culprits := replay.blame(s.terms)
		return nil, culprits
	}
	fault := s.describe(points[len(points)-1])
	fault.Trace = j.Trace(points, -1)
	return fault, nil
}
