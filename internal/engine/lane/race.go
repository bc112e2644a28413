package lane

import (
	"cmp"
	"context"
	"errors"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
)

const (
	// A stride is the work between two looks at the answers. Long ones keep both cores busy.
	firstStride, longestStride = 1 << 17, 1 << 30
	strideGrowth               = 1.125
)

// A race is some lanes, and the agenda that they answer.
type race struct {
	agenda *check.Agenda
	lanes  []*Lane
	err    error // that ends it
}

// Race runs some lanes until the agenda is answered, or all have ended. The monitor follows the first.
func Race(ctx context.Context, a *check.Agenda, c machine.Config, lanes ...*Lane) error {
	r := &race{agenda: a, lanes: lanes}
	ctx, cancel := context.WithCancel(ctx)
	var searches []schedule.Search
	for i, l := range r.lanes {
		own := c.Share(int64(len(r.lanes)))
		if i > 0 {
			own = own.Unwatched()
		}
		l.race = r
		l.start(ctx, own)
		defer l.stop()
		searches = append(searches, l)
	}
	defer cancel()
	turns := schedule.Scheduler{Budget: c.Switches.Budget(firstStride), Growth: strideGrowth, Referee: r.allot}
	turns.Race(searches...)
	return r.err
}

// allot gives a whole stride to the most promising lane that is running, the later of equals.
func (r *race) allot() {
	var leader *Lane
	for _, l := range r.lanes {
		if l.share = 0; !l.done && l.Wait == 0 {
			if l.share = l.Side; l.Promise >= cmp.Or(leader, l).Promise {
				leader = l
			}
		}
	}
	if leader != nil {
		leader.share = 1
	}
	for _, l := range r.lanes {
		if l.Urgent != nil && l.Urgent() {
			l.share = 1
		}
	}
}

// collect hands on the new answers, and reports whether the race is over. Of those that come in one
// stride, the earlier lane's count.
func (r *race) collect() bool {
	for _, l := range r.lanes {
		if l.panicked != nil {
			panic(l.panicked)
		}
		for _, found := range l.answers {
			// If a firmer verdict is in hand, another lane is at work on its trace.
			if r.err == nil && !r.agenda.HoldsFirmer(found.Question, found.Result) {
				r.err = r.agenda.Deliver(found)
			}
		}
		if l.answers = nil; l.Final && l.done && r.err == nil && len(r.agenda.Open) > 0 && !errors.Is(l.err, bdd.ErrMemory) {
			r.err = l.err
		}
	}
	return r.err != nil || len(r.agenda.Open) == 0
}
