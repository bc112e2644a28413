package machine

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/verdict"
)

// A retracer follows a run of a reduced program on its origin.
type retracer struct {
	*Machine
	origin  *ground.Origin
	state   []int
	reduced []int // the same state of the reduced program, with no agents counted
	trace   verdict.Trace
	eval    term.Evaluator
}

// retrace returns a run of the model that one of a reduced program stands for. A loop may have to be
// gone round many times before a state of the model comes again.
func (m *Machine) retrace(run *transition.Run) *verdict.Trace {
	r := &retracer{Machine: m, origin: m.Program.Origin, state: m.Program.Origin.Start(), trace: verdict.Trace{Loop: -1}}
	r.reduced = cmp.Or(r.origin.Uncounted, m.Program).Start()
	for cell, value := range m.Bits.Decode(run.Points[0]) {
		if m.Program.Cells[cell].Free {
			r.state[cell], r.reduced[cell] = value, value
		}
	}
	heads := map[string]int{}
	for i := 0; run.After(i) >= 0; i = run.After(i) {
		if i == run.Loop {
			key := fmt.Sprint(r.here())
			if first, again := heads[key]; again {
				r.trace.Loop = first
				return &r.trace
			}
			heads[key] = len(r.trace.States)
		}
		r.follow(m.stepOf(run, i))
	}
	r.trace.States = append(r.trace.States, r.here())
	return &r.trace
}

func (r *retracer) here() verdict.State { return slices.Clone(r.state[:len(r.Program.Model.Cells)]) }

func (r *retracer) follow(s *ground.Step, source []int) {
	if s == nil {
		r.add(r.repetition(source))
		return
	}
	for cell, c := range r.origin.Cells {
		if c.Role == ground.Input {
			r.reduced[cell] = source[cell]
		}
	}
	if r.origin.Uncounted != nil {
		r.origin.Unfold(s, source, r.reduced, r.take)
	} else {
		r.take(s)
	}
}

func (r *retracer) take(s *ground.Step) {
	for cell, c := range r.origin.Cells {
		if c.Role == ground.Input {
			r.state[cell] = r.reduced[cell]
		}
	}
	r.eval.At(r.state)
	r.add(s.Original.Label(&r.eval))
	copy(r.state, s.Original.Apply(&r.eval, r.state))
	r.eval.At(r.reduced)
	copy(r.reduced, s.Apply(&r.eval, r.reduced))
}

func (r *retracer) add(label verdict.Step) {
	r.BDD.Charge(1 + len(r.state)/32)
	r.trace.States, r.trace.Steps = append(r.trace.States, r.here()), append(r.trace.Steps, label)
	r.Space.LimitPath(len(r.trace.States))
}
