package judge

// This file tells the faults of the may-model that are real from those that are only possible.

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/verdict"
)

// A suspect is a place at which the model may fault, for all that the abstraction tells.
type suspect struct {
	goal
	describe func(transition.Point) *verdict.Fault
	states   bdd.Node // concrete ones, in which it does
}

// suspects returns the places at which a step or an atom faults in a state that may be reachable.
func (j *Judge) suspects(q *check.Question) (all []suspect) {
	// With the must-model alone any state may be, unless the may-model had to be searched.
	var reachable bdd.Node
	if j.mode.May || j.machine.Assumes() {
		reachable = j.models.May().Reachable()
	} else {
		reachable = j.machine.Bits.Valid(j.models.Cells(), blast.Before)
	}
	add := func(g goal, among bdd.Node, describe func(transition.Point) *verdict.Fault) {
		if states := g.concrete(among); states != bdd.False {
			all = append(all, suspect{g, describe, states})
		}
	}
	if faulty := j.models.Faulty(reachable); faulty != bdd.False {
		among := j.models.Concretise(faulty)
		for _, site := range j.machine.Sites() {
			g := goal{site.Terms(), func(set bdd.Node) bdd.Node { return j.machine.FaultsIn(site, set) }}
			add(g, among, func(p transition.Point) *verdict.Fault { return j.machine.FaultIn(site, p) })
		}
	}
	for _, e := range q.Atoms {
		v := j.program.Values[e]
		for _, site := range v.Sites(j.program.Terms) {
			g := j.condition(j.program.Terms.And(q.Faults(j.program, e), site.When))
			add(g, j.models.Concretise(reachable), func(p transition.Point) *verdict.Fault { return v.Describe(j.machine.EvaluatorAt(p)) })
		}
	}
	return all
}

// withFaults weighs the possible faults against an outcome that a real one would overrule. Each
// that does not replay is assumed not to occur.
func (j *Judge) withFaults(q *check.Question, o Outcome) Outcome {
	// A verdict is in hand, so only so many suspects are replayed, each for so long.
	const mostReplays, leastBudget = 8, 1 << 23
	suspects, plain := j.suspects(q), o
	for _, s := range suspects {
		o.suspect(s.describe(j.machine.Space.Pick(s.states)), j.mode.May)
	}
	if len(suspects) == 0 || !j.mode.May || !j.mode.Must {
		return o
	}
	if o.Verdict != verdict.Inconclusive && !j.mode.Automatic {
		j.agenda.Hold(q, o.Finding)
	}
	budget := max(leastBudget, 2*j.dd.Work())
	for _, s := range suspects[:min(len(suspects), mostReplays)] {
		var fault *verdict.Fault
		var culprits []int
		j.dd.Try(budget, func() { j.machine.Space.Briefly(func() { fault, culprits = j.convict(s) }) })
		if side, _ := q.Reaching(); fault != nil && side != nil && o.Verdict == verdict.Inconclusive {
			plain.Warnings = []verdict.Warning{check.FaultWarning(fault)} // a witness would still stand
			return plain
		} else if fault != nil {
			return outcomeOf(verdict.Result{Verdict: verdict.Error, DecidedOn: verdict.Replay, Fault: fault, Trace: fault.Trace})
		}
		o.Culprits = slices.Concat(o.Culprits, culprits)
	}
	return o
}

// suspect notes a fault that may be real, unless one at its place is noted.
func (o *Outcome) suspect(f *verdict.Fault, seen bool) {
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
	defer j.dd.Release(j.dd.Mark())
	may := j.models.May()
	replay := j.replay(may.PathTo(j.dd.And(may.Reachable(), j.models.Abstract(s.states))), false)
	run := replay.leadingTo(s.goal)
	if run == nil {
		_, culprits := replay.blame(s.terms)
		return nil, culprits
	}
	fault := s.describe(run.Last())
	fault.Trace = j.machine.Trace(run)
	return fault, nil
}
