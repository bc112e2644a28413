package refine

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime/debug"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// This file races refinement with the concrete search, since to hide what steers a model can make it
// harder, not easier. Each has a core of its own, and refinement has a head start.

const (
	headStart = 1 << 22
	stride    = 1 << 19 // the work between two looks at the answers
)

var _ = []schedule.Aside{&lane{}, &rival{}}

// Automatic answers every open question, through an abstraction that it finds for it unless the
// concrete model gives the answer sooner.
func Automatic(ctx context.Context, a *check.Agenda, c machine.Config) error {
	ctx, cancel := context.WithCancel(ctx)
	r, auto := &race{agenda: a}, &automatic{}
	concrete := func(a *check.Agenda, c machine.Config) error { return a.Run(ctx, c, a.Concrete) }

	refining := r.newLane(c.Share(), func(a *check.Agenda, c machine.Config) error { return auto.run(ctx, a, c) })
	refining.resumed = auto.dropClosed
	rival := &rival{lane: r.newLane(c.Share().Unwatched(), concrete), of: refining, wait: c.Switches.Budget(headStart), tuning: c.Switches}
	defer refining.stop()
	defer rival.stop()
	defer cancel()

	turns := schedule.Scheduler{Budget: refining.stride, Growth: 1}
	switch turns.Race(refining, rival); {
	case r.err != nil || len(a.Open) == 0:
		return r.err
	case rival.done:
		return rival.err // that of refinement may be an error of some may-model alone
	}
	return concrete(a, c)
}

// A race is the agenda that its lanes answer, and the error in handing on an answer.
type race struct {
	agenda *check.Agenda
	err    error
}

// A lane makes a schedule.Aside of work on an agenda that knows nothing of turns.
type lane struct {
	race    *race
	agenda  *check.Agenda
	answers []check.Answer

	resume         func() (struct{}, bool)
	stop           func()
	resumed        func() // is called from within the work
	stride, credit int64

	done     bool
	err      error
	panicked any
}

func (r *race) newLane(c machine.Config, work func(*check.Agenda, machine.Config) error) *lane {
	l := &lane{race: r, stride: c.Switches.Budget(stride), resumed: func() {}}
	l.agenda = r.agenda.Fork(func(answer check.Answer) { l.answers = append(l.answers, answer) })
	l.resume, l.stop = iter.Pull(func(pause func(struct{}) bool) {
		defer func() {
			if cause := recover(); cause != nil {
				l.panicked = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
			l.done = true
		}()
		c.Pace = func(work int64) {
			if l.credit -= work; l.credit <= 0 && pause(struct{}{}) {
				l.resumed()
			}
		}
		l.err = work(l.agenda, c)
	})
	return l
}

// Work makes one stride, on the questions that no lane has answered.
func (l *lane) Work(int64, func() bool) bool {
	l.agenda.Open, l.credit = l.race.agenda.Open, l.stride
	l.resume()
	return false
}

// Share is a whole core.
func (*lane) Share() float64 { return 1 }

// Turn hands on the new answers.
func (l *lane) Turn(int64) schedule.Report {
	if l.panicked != nil {
		panic(l.panicked)
	}
	r := l.race
	for _, found := range l.answers {
		// If a firmer verdict is in hand, the other lane is at work on its trace.
		if r.err == nil && !r.agenda.HoldsFirmer(found.Question, found.Result) {
			r.err = r.agenda.Deliver(found)
		}
	}
	switch l.answers = nil; {
	case r.err != nil || len(r.agenda.Open) == 0:
		return schedule.Decided
	case l.done:
		return schedule.Retired
	}
	return schedule.Open
}

// The rival is the lane of the concrete search. If refinement ends within its head start, it leaves
// the rest to a search that has all the memory.
type rival struct {
	*lane
	of     *lane
	wait   int64
	tuning *tuning.Switches
}

func (r *rival) Work(budget int64, stopped func() bool) bool {
	return r.wait <= 0 && r.lane.Work(budget, stopped)
}

func (r *rival) Turn(budget int64) schedule.Report {
	if r.wait > 0 {
		if r.wait -= r.stride; r.of.done || r.wait <= 0 && !r.tuning.Take(tuning.RaceConcrete) {
			return schedule.Retired
		}
		return schedule.Open
	}
	report := r.lane.Turn(budget)
	if r.done && !errors.Is(r.err, bdd.ErrMemory) {
		return schedule.Decided
	}
	return report
}
