package refine

import (
	"github.com/symabs/symabs/abstraction/internal/hide"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// spurious labels a run of the may-model.
func (j *Judge) spurious(run *temporal.Run) *verdict.Trace {
	t := j.TraceBy(run.Points, run.Loop, j.abstractStep)
	t.Spurious = true
	return t
}

// abstractStep labels a step of the may-model by a concrete one that it stands for.
func (j *Judge) abstractStep(from, to blast.Point) verdict.Step {
	defer j.Release(j.Mark())
	parts, _ := j.Graph(hide.May).Between(from, to)
	if len(parts) == 0 {
		return verdict.Step{Channel: -1, Idle: j.Possible(j.Terms.Deadlock(), j.abstractState(from)) == bdd.False}
	}
	sources := j.Concretise(j.abstractState(from))
	var label *verdict.Step
	for _, s := range parts[0].Steps {
		enabled := j.Where(s.Enabled, sources)
		if enabled == bdd.False {
			continue
		}
		step, next := j.Take(s, j.Decode(j.Pick(enabled, to)))
		if j.Has(j.Abstract(j.Only(j.Encode(next), j.Levels(j.State, blast.Before))), to) {
			return step
		}
		if label == nil {
			label = &step
		}
	}
	if label != nil {
		return *label
	}
	var eval term.Evaluator
	eval.At(j.Decode(from))
	return parts[0].Steps[0].Label(&eval)
}
