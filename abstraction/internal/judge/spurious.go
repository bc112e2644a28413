package judge

// This file labels a path of the may-model that the concrete model may not have.

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/verdict"
)

// spurious labels a run of the may-model.
func (j *Judge) spurious(run *transition.Run) *verdict.Trace {
	t := j.machine.TraceBy(run, func(run *transition.Run, i int) verdict.Step {
		return j.abstractStep(run.Points[i], run.Points[run.After(i)])
	})
	t.Spurious = true
	return t
}

// abstractStep labels a step of the may-model by a concrete one that it stands for.
func (j *Judge) abstractStep(from, to transition.Point) verdict.Step {
	defer j.dd.Release(j.dd.Mark())
	parts, _ := j.models.May().Graph.Between(from, to)
	if len(parts) == 0 {
		return verdict.Step{Channel: -1, Idle: j.models.Possible(j.program.Terms.Deadlock(), j.abstractState(from)) == bdd.False}
	}
	sources := j.models.Concretise(j.abstractState(from))
	var label *verdict.Step
	for _, s := range parts[0].Steps {
		enabled := j.machine.Where(s.Enabled, sources)
		if enabled == bdd.False {
			continue
		}
		step, next := j.machine.Take(s, j.machine.Bits.Decode(j.machine.Space.Nearest(enabled, to)))
		if j.machine.Space.Has(j.models.Abstract(j.machine.Space.Only(j.machine.Bits.Encode(next))), to) {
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
	eval.At(j.machine.Bits.Decode(from))
	return parts[0].Steps[0].Label(&eval)
}
