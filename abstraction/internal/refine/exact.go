package refine

// This file answers questions on a program that is reduced at no loss. It is its own may-model and
// its own must-model, so the concrete searches and the concrete logic serve.

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/lane"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/reduce"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// handOver is the work after which a declared abstraction is costly: some tenths of a second's.
const handOver = 1 << 21

var (
	errIrreducible = errors.New("the program cannot be reduced so")
	errHandedOver  = errors.New("the reduced program takes over")
)

// A reduction returns a program for another, or nil if it does not apply.
type reduction func(*ground.Program, reduce.Pace) (*ground.Program, *reduce.Summary)

func exactly(ctx context.Context, a *check.Agenda, c machine.Config, by reduction) error {
	c.Reduce = func(p *ground.Program, pace reduce.Pace) (*ground.Program, error) {
		reduced, summary := by(p, pace)
		if reduced == nil {
			return nil, errIrreducible
		}
		var found *block
		a.Credit = func(q *check.Question, f *check.Finding) {
			if found == nil {
				found = exactBlock(p, summary)
			}
			switch f.Found, f.DecidedOn = found.named(blockName(q)), verdict.May; {
			case f.Verdict == verdict.Inconclusive:
				f.Found, f.DecidedOn = "", ""
			case f.Verdict == verdict.Error:
				f.DecidedOn = verdict.Replay
			case f.Explain != nil:
				f.DecidedOn = verdict.Must
			}
		}
		return reduced, nil
	}
	return check.Concretely(ctx, a, c)
}

// Hasten runs the work on a declared abstraction. If that is costly or inconclusive, and the abstraction
// hides only what can be hidden at no loss, then the reduced program takes over.
func Hasten(ctx context.Context, a *check.Agenda, c machine.Config, plan *alpha.Plan, declared lane.Course) error {
	watched, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	mayHandOver := sync.OnceValue(func() bool { return c.Switches.On(tuning.HandOver) && lossless(ctx, a, c, plan) })
	paced, left := c, int64(c.Switches.Threshold(handOver, 1<<8))
	paced.Pace = func(work int64) {
		if left -= work; left <= 0 && mayHandOver() {
			cancel(errHandedOver)
		}
	}
	var refused error
	err := declared(watched, a.Fork(func(answer check.Answer) {
		if refused == nil && (answer.Result.Verdict != verdict.Inconclusive || !mayHandOver()) {
			if refused = a.Deliver(answer); refused != nil {
				cancel(refused)
			}
		}
	}), paced)
	if errors.Is(err, context.Canceled) && errors.Is(context.Cause(watched), errHandedOver) {
		err = nil
	}
	if err = cmp.Or(refused, err); err != nil || len(a.Open) == 0 {
		return err
	}
	c.Switches.Take(tuning.HandOver)
	r := &race{agenda: a}
	if reduce.Crowded(a.Model, c.Switches) {
		r.addCounted(0)
		r.addReduced(0)
	}
	return r.run(ctx, c.Share(1))
}

// lossless reports whether a plan hides only what is idle or dead.
func lossless(ctx context.Context, a *check.Agenda, c machine.Config, plan *alpha.Plan) (covered bool) {
	if slices.ContainsFunc(plan.Items, func(it *alpha.Item) bool { return it.Merge != nil }) {
		return false
	}
	c = check.Configure(c.Share(2).Unwatched(), a.Open)
	c.Reduce = func(p *ground.Program, pace reduce.Pace) (*ground.Program, error) {
		_, summary := reduce.Variables(p, pace)
		dead := deadLocations(p, summary)
		for _, h := range irrelevant(p, c.Exprs).Hides { // it may have been kept as the witness of another
			dead[h.Cells[0]] = append(dead[h.Cells[0]], h.Scope...)
		}
		covered = !slices.ContainsFunc(plan.Items, func(it *alpha.Item) bool {
			alive := func(location int) bool { return !slices.Contains(dead[it.Cells[0]], location) }
			_, idle := slices.BinarySearch(summary.Idle, it.Cells[0])
			return !idle && p.Cells[it.Cells[0]].Bits() > 0 && (it.Scope == nil || slices.ContainsFunc(it.Scope, alive))
		})
		return nil, errIrreducible
	}
	return errors.Is(machine.Run(ctx, a.Model, c, nil), errIrreducible) && covered
}

// deadLocations returns, by cell, the locations of its own agent at which it is dead.
func deadLocations(p *ground.Program, s *reduce.Summary) map[int][]int {
	dead := map[int][]int{}
	for _, d := range s.Deaths {
		if byOwnLocation(p, d) {
			dead[d.Cell] = d.Values()
		}
	}
	return dead
}

func byOwnLocation(p *ground.Program, d reduce.Death) bool {
	return p.Cells[d.Witness].Role == ground.Location && p.Cells[d.Witness].Agent == p.Cells[d.Cell].Agent
}

// Lossless returns the abstraction that hides what cannot influence some questions.
func Lossless(ctx context.Context, m *frontend.Model, questions []*check.Question, c machine.Config) (a *frontend.Abstraction, err error) {
	c = check.Configure(c.Unguessed(m), questions)
	c.Timeless = true
	err = machine.Run(ctx, m, c, func(mc *machine.Machine) { a = irrelevant(mc.Program, c.Exprs) })
	return a, err
}

func irrelevant(p *ground.Program, exprs []*frontend.Expr) *frontend.Abstraction {
	f := newFlows(p, nil)
	read := p.Terms.Support(append(f.terms(exprs), p.Watched()...)...)
	a := f.outside(f.influence(read), read, nil)
	a.Name = "irrelevant"
	return a
}
