package refine

import (
	"context"
	"fmt"
	"iter"
	"runtime/debug"

	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
)

var _ schedule.Aside = &lane{}

// A course is a way to answer the open questions of an agenda, or some of them.
type course func(context.Context, *check.Agenda, machine.Config) error

// A lane makes a schedule.Aside of a course, which knows nothing of turns.
type lane struct {
	race    *race
	course  course
	agenda  *check.Agenda
	answers []check.Answer

	promise promise
	side    float64 // its share while another leads
	final   bool    // its errors are the model's, unless it lacks memory
	resumed func()  // is called from within the work; may be nil

	resume       func() (struct{}, bool)
	stop         func()
	share        float64
	wait, credit int64

	done     bool
	err      error
	panicked any
}

func (l *lane) start(ctx context.Context, c machine.Config) {
	l.agenda = l.race.agenda.Fork(func(answer check.Answer) { l.answers = append(l.answers, answer) })
	l.resume, l.stop = iter.Pull(func(pause func(struct{}) bool) {
		defer func() {
			if cause := recover(); cause != nil {
				l.panicked = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
			l.done = true
		}()
		c.Pace = func(work int64) {
			if l.credit -= work; l.credit <= 0 && pause(struct{}{}) && l.resumed != nil {
				l.resumed()
			}
		}
		l.err = l.course(ctx, l.agenda, c)
	})
}

// Work goes on with the questions that no lane has answered, unless it is still ahead of its share.
func (l *lane) Work(budget int64, _ func() bool) bool {
	if l.credit += int64(l.share * float64(min(budget, longestStride))); l.credit > 0 {
		l.agenda.Open = l.race.agenda.Open
		l.resume()
	}
	return false
}

// Share lets the leader start first.
func (l *lane) Share() float64 { return l.share }

// Turn hands on the new answers of all lanes, whose strides have ended by now.
func (l *lane) Turn(budget int64) schedule.Report {
	switch l.wait = max(l.wait-budget, 0); {
	case l.race.collect():
		return schedule.Decided
	case l.done:
		return schedule.Retired
	}
	return schedule.Open
}
