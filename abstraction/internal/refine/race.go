package refine

// This file races the ways to an answer, since to hide what steers a model can make it harder, not
// easier.

import (
	"context"
	"slices"

	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/lane"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/reduce"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	headStart = 1 << 18 // of refinement, in which it answers for a small model

	refiningShare, otherShare = 0.2, 0.08
	// Among many like agents the concrete search is less likely to end, and leaves more of the second core.
	crowdedShare = 0.6

	// greatGain is the share of the bits from which a reduced program is surely the easier. With less,
	// its other order and wider steps can cost more than its fewer states save.
	greatGain = 1.0 / 3
)

// The promises of lanes, above that of refinement.
const (
	sure    = iota + 1 // the concrete search
	reduced            // by a great gain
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
		refinement := &automatic{}
		r.add(&lane.Lane{Course: refinement.run, Side: share, Resumed: refinement.dropClosed, Urgent: refinement.doubting})
	}
	if crowded {
		r.addCounted(wait)
	}
	if c.Switches.Take(tuning.RaceReduced) {
		r.addReduced(wait)
	}
	if c.Switches.Take(tuning.RaceConcrete) {
		r.add(&lane.Lane{Course: check.Concretely, Promise: sure, Side: otherShare, Final: true, Wait: wait})
	}
	return r.run(ctx, c)
}

// A race is some lanes, and the agenda that they answer.
type race struct {
	agenda *check.Agenda
	lanes  []*lane.Lane
}

func (r *race) add(l *lane.Lane) { r.lanes = append(r.lanes, l) }

// addReduced adds a lane for the program with fewer variables, which retires if there is none.
func (r *race) addReduced(wait int64) {
	l := &lane.Lane{Side: 1, Wait: wait} // until it can tell its promise
	l.Course = func(ctx context.Context, a *check.Agenda, c machine.Config) error {
		return exactly(ctx, a, c, func(p *ground.Program, pace reduce.Pace) (*ground.Program, *reduce.Summary) {
			smaller, summary := reduce.Variables(p, pace)
			if l.Side = otherShare; summary.Empty() && slices.ContainsFunc(r.lanes, func(l *lane.Lane) bool { return l.Final }) {
				return nil, nil
			} else if summary.Gain(p) >= greatGain {
				l.Promise = reduced
			}
			return smaller, summary
		})
	}
	r.add(l)
}

// addCounted adds a lane that counts agents. It assumes no range, since its steps cannot tell who has left one.
func (r *race) addCounted(wait int64) {
	l := &lane.Lane{Side: 1, Wait: wait}
	l.Course = func(ctx context.Context, a *check.Agenda, c machine.Config) error {
		return exactly(ctx, a, c.Unguessed(a.Model), func(p *ground.Program, pace reduce.Pace) (*ground.Program, *reduce.Summary) {
			smaller, summary := reduce.Agents(p, pace)
			if l.Side = otherShare; smaller != nil && 2*len(smaller.Leaps) >= len(smaller.Steps) {
				l.Promise = counted
			}
			return smaller, summary
		})
	}
	r.add(l)
}

// run gives what the lanes leave to a search that has all the memory.
func (r *race) run(ctx context.Context, c machine.Config) error {
	if err := lane.Race(ctx, r.agenda, c, r.lanes...); err != nil || len(r.agenda.Open) == 0 {
		return err
	}
	return exactly(ctx, r.agenda, c, reduce.Variables)
}
