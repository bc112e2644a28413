// Package simulate walks one run of a model: by hand, at random, or along a saved trace.
package simulate

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/internal/show/tracefile"
	"github.com/symabs/symabs/verdict"
)

const (
	maxStarts     = 10_000 // initial states that are offered
	maxBroadcasts = 50_000 // steps of broadcasts that are tried in a state; all are held in memory
)

// A Simulator holds a run, which always has a last state, and prints its steps as they are taken.
type Simulator struct {
	ctx     context.Context
	model   *frontend.Model
	machine *explicit.Machine
	out     *console.Stream
	faults  *report.Diagnostics
	random  *rand.Rand

	starts []verdict.State
	run    run
	cut    bool // the machine has left out steps of broadcasts, since this was last cleared
}

// New returns a simulator in the first initial state of m. Its random choices follow from seed.
// Once ctx has ended it takes no more random steps or commands.
func New(ctx context.Context, m *frontend.Model, out *console.Stream, faults *report.Diagnostics, seed uint64) (*Simulator, error) {
	s := &Simulator{ctx: ctx, model: m, out: out, faults: faults, random: rand.New(rand.NewPCG(seed, 0))}
	s.machine = explicit.New(m).Rationed(maxBroadcasts, func() { s.cut = true })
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
func (s *Simulator) Run() *verdict.Trace { return &s.run.Trace }

// Random starts anew in a random initial state and takes up to n random steps. It stops early in
// a deadlock, or in a state with a fault, which it waits for and reports.
func (s *Simulator) Random(n int) (faulty bool) {
	s.restart(s.starts[s.random.IntN(len(s.starts))])
	report.NewSteps(s.out, s.model, 0).Start(s.state())
	s.wander(n)
	next := s.prospects()
	if next.fault != nil {
		s.wait(earliest(s.run.elapsed, next.faulty))
		s.faults.Fault(next.fault)
	} else if len(next.steps) == 0 && !s.cut {
		s.out.Text(report.Describe(tracefile.Step{}, s.run.timed()))
	}
	return next.fault != nil
}

func (s *Simulator) wander(n int) {
	printer := report.NewSteps(s.out, s.model, len(s.run.Steps)+n)
	told := false
	for range n {
		next := s.prospects()
		if s.cut && !told {
			s.tellOfCut()
			told = true
		}
		if next.fault != nil || len(next.steps) == 0 || s.ctx.Err() != nil {
			return
		}
		chance := next.steps[s.random.IntN(len(next.steps))]
		s.take(printer, s.passage(chance.Step, s.randomDelay(chance.When)))
	}
}

func (s *Simulator) state() verdict.State { return s.run.States[len(s.run.States)-1] }

// now returns the machine at the instant where the run ends.
func (s *Simulator) now() *explicit.Machine { return s.machine.Leaving(s.Run(), len(s.run.Steps)) }

func (s *Simulator) restart(state verdict.State) {
	s.run = newRun(state, s.machine.Clocks(), s.model.Timed)
}

// The prospects of a run are what can happen where it ends, at once or after a delay.
type prospects struct {
	steps  []explicit.Chance // without time, they have no When
	fault  *verdict.Fault    // the earliest
	faulty []explicit.Span
}

func (s *Simulator) prospects() (p prospects) {
	now := s.now()
	s.cut = false
	if s.run.timed() {
		if p.steps, p.faulty = now.Chances(s.state()); p.faulty != nil {
			_, p.fault = now.After(earliest(s.run.elapsed, p.faulty)).Successors(s.state())
		}
		return p
	}
	next, fault := now.Successors(s.state())
	for _, t := range next {
		p.steps = append(p.steps, explicit.Chance{Step: t.Step})
	}
	p.fault = fault
	return p
}

func (s *Simulator) tellOfCut() {
	s.out.Line(console.Bold.Of("  note "), console.Plain.Of("broadcasts have too many combinations of receivers here; the simulator tries the first "+report.Several(maxBroadcasts, "step")))
}

// passage works out a step that is possible after a delay.
func (s *Simulator) passage(step verdict.Step, delay *big.Rat) report.Passage {
	at := after(s.now(), delay)
	return report.NewPassage(s.state(), delay, at, at.Follow(step, s.state()))
}

func (s *Simulator) take(printer *report.Steps, p report.Passage) {
	printer.Step(len(s.run.Steps)+1, p)
	s.run.take(p.Delay, explicit.Transition{Step: p.Step, To: p.To, Clocks: p.After})
}

// wait lets a delay pass that the last state allows.
func (s *Simulator) wait(delay *big.Rat) {
	if p := (report.Passage{Delay: delay, Before: after(s.now(), delay).Clocks()}); p.Waits() {
		report.NewSteps(s.out, s.model, len(s.run.Steps)).Wait(p)
		s.run.wait(delay)
	}
}
