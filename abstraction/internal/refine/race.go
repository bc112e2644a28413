package refine

// This file races refinement with the search of the reduced program, since to hide what steers a model
// can make it harder, not easier. That search loses nothing and always answers, so it has most of the time.

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"runtime/debug"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/reduce"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	stride    = 1 << 18 // the work between two looks at the answers
	headStart = 1 << 18 // of refinement, in which it answers for a small model
	sideShare = 0.3     // of a lane beside one that is more likely to answer
)

var _ schedule.Aside = &lane{}

// A course is a way to answer the open questions of an agenda, or some of them.
type course func(context.Context, *check.Agenda, machine.Config) error

// Automatic answers every open question through an abstraction that it finds for it.
func Automatic(ctx context.Context, a *check.Agenda, c machine.Config) error {
	r, auto := &race{agenda: a}, &automatic{}
	if c.Switches.Take(tuning.Refine) {
		refining := r.add(auto.run)
		refining.resumed, refining.nearlyDone = auto.dropClosed, auto.doubting
	}
	if c.Switches.Take(tuning.RaceConcrete) {
		r.addExact(c, c.Switches.Budget(headStart))
	}
	return r.run(ctx, c)
}

// A race is some lanes, the likeliest last, and the agenda that they answer.
type race struct {
	agenda *check.Agenda
	lanes  []*lane
	err    error // that ends it
}

func (r *race) add(c course) *lane {
	r.lanes = append(r.lanes, &lane{race: r, course: c, resumed: func() {}})
	return r.lanes[len(r.lanes)-1]
}

// addExact adds the lanes of the reduced programs, which start after some work of the others.
func (r *race) addExact(c machine.Config, wait int64) {
	plain := r.add(reducedVariables)
	plain.wait, plain.final = wait, true
	if reduce.Crowded(r.agenda.Model, c.Switches) {
		r.add(countedAgents).wait = wait
	}
}

// run gives what the lanes leave to a search that has all the memory.
func (r *race) run(ctx context.Context, c machine.Config) error {
	if r.compete(ctx, c); r.err != nil || len(r.agenda.Open) == 0 {
		return r.err
	}
	return reducedVariables(ctx, r.agenda, c)
}

func (r *race) compete(ctx context.Context, c machine.Config) {
	ctx, cancel := context.WithCancel(ctx)
	var searches []schedule.Search
	for i, l := range r.lanes {
		own := c.Share(int64(len(r.lanes)))
		if i < len(r.lanes)-1 {
			own = own.Unwatched()
		}
		l.start(ctx, own)
		defer l.stop()
		searches = append(searches, l)
	}
	defer cancel()
	turns := schedule.Scheduler{Budget: c.Switches.Budget(stride), Growth: 1, Referee: r.allot}
	turns.Race(searches...)
}

// allot gives a whole stride to the likeliest lane that is running.
func (r *race) allot() {
	share := 1.0
	for _, l := range slices.Backward(r.lanes) {
		if l.share = 0; !l.done && l.wait <= 0 {
			l.share, share = share, sideShare
		}
		if l.nearlyDone != nil && l.nearlyDone() {
			l.share = 1
		}
	}
}

// A lane makes a schedule.Aside of a course, which knows nothing of turns.
type lane struct {
	race    *race
	course  course
	final   bool // its errors are the model's, unless it lacks memory
	agenda  *check.Agenda
	answers []check.Answer

	resume               func() (struct{}, bool)
	stop                 func()
	resumed              func()      // is called from within the work
	nearlyDone           func() bool // may be nil
	share                float64
	wait, stride, credit int64

	done     bool
	err      error
	panicked any
}

func (l *lane) start(ctx context.Context, c machine.Config) {
	l.stride = c.Switches.Budget(stride)
	l.agenda = l.race.agenda.Fork(func(answer check.Answer) { l.answers = append(l.answers, answer) })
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
		l.err = l.course(ctx, l.agenda, c)
	})
}

// Work goes on with the questions that no lane has answered, unless it is still ahead of its share.
func (l *lane) Work(int64, func() bool) bool {
	if l.credit += int64(l.share * float64(l.stride)); l.credit > 0 {
		l.agenda.Open = l.race.agenda.Open
		l.resume()
	}
	return false
}

// Share lets the likeliest report first.
func (l *lane) Share() float64 { return l.share }

// Turn hands on the new answers.
func (l *lane) Turn(int64) schedule.Report {
	if l.panicked != nil {
		panic(l.panicked)
	}
	r := l.race
	for _, found := range l.answers {
		// If a firmer verdict is in hand, another lane is at work on its trace.
		if r.err == nil && !r.agenda.HoldsFirmer(found.Question, found.Result) {
			r.err = r.agenda.Deliver(found)
		}
	}
	if l.final && l.done && r.err == nil && len(r.agenda.Open) > 0 && !errors.Is(l.err, bdd.ErrMemory) {
		r.err = l.err
	}
	switch l.answers, l.wait = nil, l.wait-l.stride; {
	case r.err != nil || len(r.agenda.Open) == 0:
		return schedule.Decided
	case l.done:
		return schedule.Retired
	}
	return schedule.Open
}
