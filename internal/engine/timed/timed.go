// Package timed answers questions that have to do with clocks.
//
// Zones answer them all, but take a zone for each place. So two programs without clocks race them on
// diagrams, as the may- and the must-model of time: one proves that there is no such run as a question
// looks for, and the other finds one.
package timed

import (
	"context"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/lane"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/engine/zone"
	"github.com/symabs/symabs/verdict"
)

// A Plan tells what the diagrams do with their programs.
type Plan struct {
	May, Must lane.Course // nil if that side is not to be used
	Removed   []int       // clocks that the may-model has to do without
	Declared  bool        // the user has asked for this abstraction, so it goes first
}

// Concrete is the plan that hides nothing but clocks.
var Concrete = Plan{May: check.Concretely, Must: check.Concretely}

// Answer closes the questions that take time into account, and then has untimed answer the others.
func Answer(ctx context.Context, a *check.Agenda, c machine.Config, plan Plan, untimed func() error) error {
	var own, others []*check.Question
	for _, q := range a.Open {
		if a.Model.Timed || q.Timed {
			own = append(own, q)
		} else {
			others = append(others, q)
		}
	}
	a.Open = own
	err := plan.answer(ctx, a, c)
	if a.Open = slices.Concat(a.Open, others); err != nil || len(others) == 0 {
		return err
	}
	return untimed()
}

func (p Plan) answer(ctx context.Context, a *check.Agenda, c machine.Config) error {
	if err := closeWith(a, verdict.Unsupported, func(q *check.Question) string { return refusal(a.Model, q) }); err != nil || len(a.Open) == 0 {
		return err
	}
	if p.May != nil && p.Must != nil {
		return p.race(ctx, a, c, p.prove, p.witness)
	}
	course, reason := p.prove, "the may-model alone does not decide it; with clocks it can only rule out a run that Uppaal's queries look for"
	if p.May == nil {
		course, reason = p.witness, "the must-model alone does not decide it; with clocks it can only find a run with whole delays"
	}
	if err := course(ctx, a, c); err != nil {
		return err
	}
	return closeWith(a, verdict.Inconclusive, func(*check.Question) string { return reason })
}

// closeWith gives a verdict to each question for which there is a reason.
func closeWith(a *check.Agenda, v verdict.Verdict, reason func(*check.Question) string) error {
	for _, q := range a.Open {
		if why := reason(q); why != "" {
			if err := a.Deliver(check.Answer{Question: q, Result: verdict.Result{Verdict: v, Reason: why}}); err != nil {
				return err
			}
		}
	}
	return nil
}

// refusal tells why a question has no exact answer in dense time, if it has none.
func refusal(m *frontend.Model, q *check.Question) string {
	if q.Formula == nil {
		if slices.ContainsFunc(q.Atoms, func(e *frontend.Expr) bool { return uses(e, frontend.OpDeadlock) }) {
			return "a sup or inf cannot read deadlock with clocks"
		}
		return ""
	}
	_, _, why := zone.Translate(q.Property.Formula)
	if side, _ := q.Reaching(); why == "" && (len(m.Fairness) > 0 || len(m.WeaklyFair) > 0 && side == nil) {
		return "fairness is not supported with clocks"
	}
	return why
}

func uses(e *frontend.Expr, op frontend.Op) bool {
	return e.Op == op || slices.ContainsFunc(e.Args, func(a *frontend.Expr) bool { return uses(a, op) })
}

const (
	headStart = 1 << 21 // some hundredths of a second's work
	sideShare = 0.0625
	// With so many clocks zones are large and many, so the diagrams are the more likely to end.
	manyClocks  = 16
	crowdedZone = 0.05
)

// race has some courses on diagrams race the zones, which then get all the memory for what is left.
func (p Plan) race(ctx context.Context, a *check.Agenda, c machine.Config, courses ...lane.Course) error {
	zones := &lane.Lane{Course: zone.Answer, Promise: 1, Side: crowdedZone, Final: true}
	lanes, wait, share := []*lane.Lane{zones}, int64(0), sideShare
	if len(a.Model.Clocks) >= manyClocks || p.Declared || c.Engine == machine.Symbolic {
		zones.Promise, share = -1, 1
	}
	if p.Declared || c.Engine == machine.Symbolic || !c.Switches.Take(tuning.ZonesFirst) {
		zones.Wait = 8 * headStart
	} else {
		wait = c.Switches.Budget(headStart)
	}
	for _, course := range courses {
		lanes = append(lanes, &lane.Lane{Course: course, Side: share, Wait: wait})
	}
	if c.Engine != machine.Explicit {
		if err := lane.Race(ctx, a, c, lanes...); err != nil || len(a.Open) == 0 {
			return err
		}
	}
	return zone.Answer(ctx, a, c)
}

// Count is check.Count for a timed model. It counts the values of the cells, whatever those of the clocks.
func Count(ctx context.Context, m *frontend.Model, c machine.Config) (count *big.Int, fault *verdict.Fault, err error) {
	census := []*check.Question{{Property: &frontend.Property{}}}
	a := check.Apart(m, census, func(answer check.Answer) { count, fault = answer.Result.States, answer.Result.Fault })
	err = Concrete.race(ctx, a, c, squeeze)
	return count, fault, err
}
