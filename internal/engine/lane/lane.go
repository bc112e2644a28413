// Package lane races whole ways to an answer, each with its own machines. One lane leads. The others
// get a share of its work, mostly on a second core.
package lane

import (
	"context"
	"fmt"
	"iter"
	"runtime/debug"

	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
)

var _ schedule.Aside = &Lane{}

// A Course is a way to answer the open questions of an agenda, or some of them.
type Course func(context.Context, *check.Agenda, machine.Config) error

// A Lane makes a schedule.Aside of a Course, which knows nothing of turns. The course may change its
// Promise and its Side.
type Lane struct {
	Course  Course
	Promise int     // how likely it is to be the first with the answers
	Side    float64 // its share while another leads
	Wait    int64   // the work of the others before it starts
	Final   bool    // its errors are the model's, unless it lacks memory

	Resumed func()      // is called from within the work; may be nil
	Urgent  func() bool // tells when it gets a whole share though it does not lead; may be nil

	race    *race
	agenda  *check.Agenda
	answers []check.Answer

	resume func() (struct{}, bool)
	stop   func()
	share  float64
	credit int64

	done     bool
	err      error
	panicked any
}

func (l *Lane) start(ctx context.Context, c machine.Config) {
	l.agenda = l.race.agenda.Fork(func(answer check.Answer) { l.answers = append(l.answers, answer) })
	l.resume, l.stop = iter.Pull(func(pause func(struct{}) bool) {
		defer func() {
			if cause := recover(); cause != nil {
				l.panicked = fmt.Sprintf("%v\n%s", cause, debug.Stack())
			}
			l.done = true
		}()
		c.Pace = func(work int64) {
			if l.credit -= work; l.credit <= 0 && pause(struct{}{}) && l.Resumed != nil {
				l.Resumed()
			}
		}
		l.err = l.Course(ctx, l.agenda, c)
	})
}

// Work goes on with the questions that no lane has answered, unless it is still ahead of its share.
func (l *Lane) Work(budget int64, _ func() bool) bool {
	if l.credit += int64(l.share * float64(min(budget, longestStride))); l.credit > 0 {
		l.agenda.Open = l.race.agenda.Open
		l.resume()
	}
	return false
}

// Share lets the leader start first.
func (l *Lane) Share() float64 { return l.share }

// Turn hands on the new answers of all lanes, whose strides have ended by now.
func (l *Lane) Turn(budget int64) schedule.Report {
	switch l.Wait = max(l.Wait-budget, 0); {
	case l.race.collect():
		return schedule.Decided
	case l.done:
		return schedule.Retired
	}
	return schedule.Open
}
