package search

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/mdd"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	revisions      = 6
	firstRevision  = 1 << 21 // the budget of a round: after about a second; sooner it costs more than it gains
	revisionGrowth = 3
	sieveShare     = 0.6
	mostBehind     = 1 // for a trial to be worth revising
)

// A revision waits for its round, sifts the order of the leading trial, and then enters the race as
// a trial of what has come of that. The leader goes on, since the new order may well be worse.
type revision struct {
	explorer *Explorer
	due      int64 // the budget of its round
	sieve    *mdd.Sieve
	credit   int64
	sifted   bool
	over     bool
	trial    *trial
}

func newRevisions(e *Explorer) (searches []schedule.Search) {
	if !e.machine.MayReorder() || !e.tuning.On(tuning.ReviseOrder) {
		return nil
	}
	for due := e.tuning.Budget(firstRevision); len(searches) < revisions; due *= revisionGrowth {
		searches = append(searches, &revision{explorer: e, due: due})
	}
	return searches
}

func (r *revision) Share() float64 {
	if r.trial != nil {
		return r.trial.Share()
	}
	return sieveShare
}

// effort is the most work for the sieve: that of about four rounds.
func (r *revision) effort() int64 { return max(4*r.due/valueWork, 1<<12) }

func (r *revision) Work(budget int64, stopped func() bool) bool {
	if r.trial != nil {
		return r.trial.Work(budget, stopped)
	}
	if r.sieve != nil {
		r.credit += int64(sieveShare*float64(min(budget, 4*r.due)))/valueWork + 1
		for !r.sifted && r.sieve.Work() < r.credit && !stopped() && !r.explorer.machine.Cancelled() {
			r.sifted = !r.sieve.Next(r.effort())
		}
	}
	return false
}

func (r *revision) Turn(budget int64) schedule.Report {
	e := r.explorer
	switch {
	case r.trial != nil:
		return r.trial.Turn(budget)
	case r.over:
	case r.sifted:
		cells := r.sieve.Order()
		r.sieve = nil
		e.field.reserved = 0
		if r.over = slices.ContainsFunc(e.trials, func(t *trial) bool { return t.search != nil && slices.Equal(t.search.Order(), cells) }); !r.over {
			e.tuning.Take(tuning.ReviseOrder)
			r.trial = e.newTrial(tuning.SaturateValues, func() []int { return cells })
		}
	case r.sieve == nil && budget >= r.due && e.field.reserved == 0:
		if leader := e.leadingTrial(); leader != nil {
			r.sieve = leader.search.Sieve(min(r.effort()/8, e.room()/256))
		}
		if r.over = r.sieve == nil; !r.over {
			e.field.reserved = sieveShare
		}
	}
	if r.over {
		return schedule.Retired
	}
	return schedule.Open
}

// leadingTrial returns the best of the trials that have found about as much as any search, or nil.
func (e *Explorer) leadingTrial() *trial {
	live, _ := e.field.ranked()
	for _, s := range live {
		i := slices.IndexFunc(e.trials, func(t *trial) bool { return t.standing == s })
		if i >= 0 && e.trials[i].magnitude > max(e.field.furthest().magnitude-mostBehind, 0) {
			return e.trials[i]
		}
	}
	return nil
}
