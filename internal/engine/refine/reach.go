package refine

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/hide"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// A goal is a kind of concrete state to look for.
type goal struct {
	terms    []*term.Term // it is met where any holds
	concrete func(set bdd.Node) bdd.Node
	possible func(set bdd.Node) bdd.Node
}

func (j *Judge) condition(c *term.Term) goal {
	return goal{
		terms:    []*term.Term{c},
		concrete: func(set bdd.Node) bdd.Node { return j.Where(c, set) },
		possible: func(set bdd.Node) bdd.Node { return j.Possible(c, set) },
	}
}

// find searches a graph for a path to the states that a filter lets through.
func find(g *machine.Graph, filter func(set bdd.Node) bdd.Node) (run *temporal.Run) {
	g.Search(&machine.Watcher{Sees: func(set bdd.Node) bool {
		if found := filter(set); found != bdd.False {
			g.Verify()
			run = temporal.PathTo(g, found)
		}
		return run != nil
	}})
	return run
}

// reach tells whether the concrete model can reach a goal of one condition.
func (j *Judge) reach(g goal) (o outcome) {
	var possible *temporal.Run
	if j.UseMay {
		possible = find(j.Graph(hide.May), g.possible)
		if possible == nil {
			o.Verdict, o.DecidedOn = verdict.False, verdict.May
			return o
		}
	}
	if j.UseMust && !j.automatic {
		sure := func(set bdd.Node) bdd.Node { return j.Sure(g.terms[0], set) }
		if run := find(j.Graph(hide.Must), sure); run != nil {
			if o = j.attain(run, g); o.Verdict == verdict.True {
				o.DecidedOn = verdict.Must
				return o
			}
		}
	}
	if !j.UseMay || !j.UseMust {
		o = j.inconclusive(j.oneSided(), j.Hidden(g.terms...))
		if possible != nil {
			o.Trace = j.spurious(possible)
		}
		return o
	}
	return j.attain(possible, g)
}

// withFaults looks for faults in the complete may-model. One that replays overrules the outcome.
func (j *Judge) withFaults(q *check.Question, o outcome) outcome {
	goals := []goal{{terms: j.FaultTerms(), concrete: j.Faults, possible: j.Faulty}}
	describe := []func(blast.Point) *verdict.Fault{j.FaultAt}
	for _, e := range q.Atoms {
		if v := j.Values[e]; v.Fault != j.Terms.False {
			goals = append(goals, j.condition(q.Faults(j.Machine, e)))
			describe = append(describe, func(p blast.Point) *verdict.Fault { return v.Describe(j.EvaluatorAt(p)) })
		}
	}
	may := j.Graph(hide.May)
	for i, g := range goals {
		run := find(may, g.possible)
		if run == nil {
			continue
		}
		if j.UseMust {
			replay := j.replay(run, false)
			if points := replay.leadingTo(g); points != nil {
				fault := describe[i](points[len(points)-1])
				fault.Trace = j.Trace(points, -1)
				if side, _ := q.Reaching(); side != nil && o.Verdict == verdict.Inconclusive {
					o.Warnings = append(o.Warnings, check.FaultWarning(fault)) // a witness would still stand
					return o
				}
				return outcome{Result: verdict.Result{Verdict: verdict.Error, DecidedOn: verdict.Replay, Fault: fault, Trace: fault.Trace}}
			}
			_, culprits := replay.blame(g.terms)
			o.culprits, o.doubt = slices.Concat(o.culprits, culprits), true
		}
		// The last state may stand for no concrete one, but then its visible cells show the fault.
		last := run.Points[len(run.Points)-1]
		if faulty := g.concrete(j.Concretise(j.abstractState(last))); faulty != bdd.False {
			last = j.Pick(faulty, last)
		}
		fault := describe[i](last)
		o.Warnings = append(o.Warnings, verdict.Warning{Pos: fault.Pos,
			Message: "the may-model has a fault that the concrete model may not have: " + fault.Message})
	}
	return o
}
