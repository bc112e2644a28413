package refine

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// To hide what steers a model can make it harder, not easier. So once refinement has had a head
// start, the concrete search runs beside it on another core. The two go in step, by work and not
// by time, so the same one wins in every run.
const (
	headStart = 1 << 22
	stride    = 1 << 19
)

// A lane is a search that stops after each stride until it is told to go on.
type lane struct {
	agenda  *check.Agenda
	answers []check.Answer

	resume, paused chan struct{}
	work, until    int64
	stride         int64
	done           bool
	err            error
	panicked       any
}

// start makes a lane that waits to run a search. Whenever it is resumed it calls resumed.
func start(a *check.Agenda, c machine.Config, search func(*check.Agenda, machine.Config) error, resumed func()) *lane {
	l := &lane{resume: make(chan struct{}), paused: make(chan struct{}), stride: c.Switches.Budget(stride)}
	l.agenda = a.Fork(func(answer check.Answer) { l.answers = append(l.answers, answer) })
	c.Pace = func(work int64) {
		if l.work += work; l.work >= l.until {
			l.paused <- struct{}{}
			<-l.resume
			resumed()
		}
	}
	go func() {
		defer func() {
			if cause := recover(); cause != nil {
				l.panicked = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
			l.done = true
			l.paused <- struct{}{}
		}()
		<-l.resume
		l.err = search(l.agenda, c)
	}()
	return l
}

// advance lets the lanes that are not done make one stride, side by side.
func advance(lanes []*lane) {
	lanes = slices.DeleteFunc(slices.Clone(lanes), func(l *lane) bool { return l.done })
	for _, l := range lanes {
		l.until = l.work + l.stride
		l.resume <- struct{}{}
	}
	for _, l := range lanes {
		<-l.paused
	}
	for _, l := range lanes {
		if l.panicked != nil {
			panic(l.panicked)
		}
	}
}

// Automatic answers every open question, through an abstraction that it finds for it unless the
// concrete model gives the answer sooner.
func Automatic(ctx context.Context, a *check.Agenda, c machine.Config) error {
	ctx, cancel := context.WithCancel(ctx)
	auto := newAutomatic()
	lanes := []*lane{start(a, c.Share(), func(own *check.Agenda, c machine.Config) error { return auto.run(ctx, own, c) }, auto.dropClosed)}
	defer func() {
		cancel()
		for slices.ContainsFunc(lanes, func(l *lane) bool { return !l.done }) {
			advance(lanes)
		}
	}()
	concrete := func(own *check.Agenda, c machine.Config) error {
		return own.Run(ctx, c, own.Concrete)
	}

	for len(a.Open) > 0 {
		switch refining := lanes[0]; {
		case len(lanes) == 1 && refining.done:
			return concrete(a, c)
		case len(lanes) == 1 && refining.work >= c.Switches.Budget(headStart) && c.Switches.Take(tuning.RaceConcrete):
			lanes = append(lanes, start(a, c.Share().Unwatched(), concrete, func() {}))
		case len(lanes) == 2 && lanes[1].done && (refining.done || !errors.Is(lanes[1].err, bdd.ErrMemory)):
			return lanes[1].err // that of refinement may be an error of some may-model alone
		}
		advance(lanes)
		if err := deliver(a, lanes); err != nil {
			return err
		}
	}
	return nil
}

// deliver hands on the new answers, and takes their questions from every lane.
func deliver(a *check.Agenda, lanes []*lane) error {
	for _, l := range lanes {
		for _, found := range l.answers {
			if a.HoldsFirmer(found.Question, found.Result) {
				continue // the other lane is at work on its trace
			}
			if err := a.Deliver(found); err != nil {
				return err
			}
		}
		l.answers = nil
	}
	for _, l := range lanes {
		l.agenda.Open = a.Open
	}
	return nil
}
