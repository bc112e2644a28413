package refine

// This file races the ways to an answer, since to hide what steers a model can make it harder, not
// easier. One lane leads. The others get a share of its work, mostly on a second core.

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/reduce"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	// A stride is the work between two looks at the answers. Long ones keep both cores busy.
	firstStride, longestStride = 1 << 17, 1 << 30
	strideGrowth               = 1.125

	headStart = 1 << 18 // of refinement, in which it answers for a small model

	refiningShare, otherShare = 0.2, 0.08
	// Among many like agents the concrete search is less likely to end, and leaves more of the second core.
	crowdedShare = 0.6

	// greatGain is the share of the bits from which a reduced program is surely the easier. With less,
	// its other order and wider steps can cost more than its fewer states save.
	greatGain = 1.0 / 3
)

// A promise tells how likely a lane is to be the first with the answers.
type promise uint8

const (
	doubtful promise = iota
	sure             // the concrete search
	reduced          // by a great gain
	counted
)

// Automatic answers every open question through an abstraction that it finds for it, unless the concrete
// model gives the answer sooner.
func Automatic(ctx context.Context, a *check.Agenda, c machine.Config) error {
	r, wait, share := &race{agenda: a}, c.Switches.Budget(headStart), refiningShare
	crowded := reduce.Crowded(a.Model, c.Switches)
	if crowded {
		share = crowdedShare
	}
	if c.Switches.Take(tuning.Refine) {
		r.refinement = &automatic{}
		r.add(&lane{course: r.refinement.run, side: share, resumed: r.refinement.dropClosed})
	}
	if crowded {
		r.addCounted(wait)
	}
	if c.Switches.Take(tuning.RaceReduced) {
		r.addReduced(wait)
	}
	if c.Switches.Take(tuning.RaceConcrete) {
		r.add(&lane{course: concrete, promise: sure, side: otherShare, final: true, wait: wait})
	}
	return r.run(ctx, c)
}

func concrete(ctx context.Context, a *check.Agenda, c machine.Config) error {
	return a.Run(ctx, c, a.Concrete)
}

// A race is some lanes, and the agenda that they answer.
type race struct {
	agenda     *check.Agenda
	lanes      []*lane
	refinement *automatic // of the first lane; may be nil
	err        error      // that ends it
}

func (r *race) add(l *lane) { l.race, r.lanes = r, append(r.lanes, l) }

// addReduced adds a lane for the program with fewer variables, which retires if there is none.
func (r *race) addReduced(wait int64) {
	l := &lane{side: 1, wait: wait} // until it can tell its promise
	l.course = func(ctx context.Context, a *check.Agenda, c machine.Config) error {
		return exactly(ctx, a, c, func(p *ground.Program, pace reduce.Pace) (*ground.Program, *reduce.Summary) {
			smaller, summary := reduce.Variables(p, pace)
			if l.side = otherShare; summary.Empty() && slices.ContainsFunc(r.lanes, func(l *lane) bool { return l.final }) {
				return nil, nil
			} else if summary.Gain(p) >= greatGain {
				l.promise = reduced
			}
			return smaller, summary
		})
	}
	r.add(l)
}

// addCounted adds a lane that counts agents. It assumes no range, since its steps cannot tell who has left one.
func (r *race) addCounted(wait int64) {
	l := &lane{side: 1, wait: wait}
	l.course = func(ctx context.Context, a *check.Agenda, c machine.Config) error {
		return exactly(ctx, a, c.Unguessed(a.Model), func(p *ground.Program, pace reduce.Pace) (*ground.Program, *reduce.Summary) {
			smaller, summary := reduce.Agents(p, pace)
			if l.side = otherShare; smaller != nil && 2*len(smaller.Leaps) >= len(smaller.Steps) {
				l.promise = counted
			}
			return smaller, summary
		})
	}
	r.add(l)
}

// run gives what the lanes leave to a search that has all the memory.
func (r *race) run(ctx context.Context, c machine.Config) error {
	if r.compete(ctx, c); r.err != nil || len(r.agenda.Open) == 0 {
		return r.err
	}
	return exactly(ctx, r.agenda, c, reduce.Variables)
}

func (r *race) compete(ctx context.Context, c machine.Config) {
	ctx, cancel := context.WithCancel(ctx)
	var searches []schedule.Search
	for i, l := range r.lanes {
		own := c.Share(int64(len(r.lanes)))
		if i > 0 {
			own = own.Unwatched()
		}
		l.start(ctx, own)
		defer l.stop()
		searches = append(searches, l)
	}
	defer cancel()
	turns := schedule.Scheduler{Budget: c.Switches.Budget(firstStride), Growth: strideGrowth, Referee: r.allot}
	turns.Race(searches...)
}

// allot gives a whole stride to the most promising lane that is running, the later of equals.
func (r *race) allot() {
	var leader *lane
	for _, l := range r.lanes {
		if l.share = 0; !l.done && l.wait == 0 {
			if l.share = l.side; l.promise >= cmp.Or(leader, l).promise {
				leader = l
			}
		}
	}
	if leader != nil {
		leader.share = 1
	}
	if r.refinement != nil && r.refinement.doubting() { // its verdicts wait only for that
		r.lanes[0].share = 1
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
		if l.answers = nil; l.final && l.done && r.err == nil && len(r.agenda.Open) > 0 && !errors.Is(l.err, bdd.ErrMemory) {
			r.err = l.err
		}
	}
	return r.err != nil || len(r.agenda.Open) == 0
}
