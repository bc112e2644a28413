// Package simulate walks one run of a model: by hand, at random, or along a saved trace.
package simulate

import (
	"context"
	"errors"
	"math/rand/v2"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/verdict"
)

// maxStarts is the most initial states that are offered.
const maxStarts = 10_000

// A Simulator holds a run, which always has a last state, and prints its steps as they are taken.
type Simulator struct {
	ctx     context.Context
	model   *frontend.Model
	machine *explicit.Machine
	out     *console.Stream
	faults  *report.Diagnostics
	random  *rand.Rand

	starts []verdict.State
	run    verdict.Trace
}

// New returns a simulator in the first initial state of m. Its random choices follow from seed.
// Once ctx has ended it takes no more random steps or commands.
func New(ctx context.Context, m *frontend.Model, out *console.Stream, faults *report.Diagnostics, seed uint64) (*Simulator, error) {
	s := &Simulator{ctx: ctx, model: m, machine: explicit.New(m), out: out, faults: faults, random: rand.New(rand.NewPCG(seed, 0))}
	var err error
	if s.starts, err = s.machine.Initial(maxStarts); len(s.starts) == 0 {
		if errors.Is(err, explicit.ErrLimit) {
			err = errors.New("the simulator cannot find an initial state: too few values satisfy `initially`")
		}
		return nil, err
	}
	s.restart(s.starts[0])
	return s, nil
}

// Run returns the steps taken so far.
func (s *Simulator) Run() *verdict.Trace { return &s.run }

// Random starts anew in a random initial state and takes up to n random steps. It stops early in
// a deadlock, or in a state with a fault, which it reports.
func (s *Simulator) Random(n int) (faulty bool) {
	s.restart(s.starts[s.random.IntN(len(s.starts))])
	report.NewSteps(s.out, s.model, 0).Start(s.state())
	s.wander(n)
	next, fault := s.machine.Successors(s.state())
	if fault != nil {
		s.faults.Fault(fault)
	} else if len(next) == 0 {
		s.out.Text("deadlock: no agent can move")
	}
	return fault != nil
}

func (s *Simulator) wander(n int) {
	printer := report.NewSteps(s.out, s.model, len(s.run.Steps)+n)
	for range n {
		next, fault := s.machine.Successors(s.state())
		if fault != nil || len(next) == 0 || s.ctx.Err() != nil {
			return
		}
		s.take(printer, next[s.random.IntN(len(next))])
	}
}

func (s *Simulator) state() verdict.State { return s.run.States[len(s.run.States)-1] }

func (s *Simulator) restart(state verdict.State) {
	s.run = verdict.Trace{States: []verdict.State{state}, Loop: -1}
}

func (s *Simulator) take(printer *report.Steps, t explicit.Transition) {
	printer.Step(len(s.run.Steps)+1, t.Step, s.state(), t.To)
	s.run.Steps, s.run.States = append(s.run.Steps, t.Step), append(s.run.States, t.To)
}
