package temporal

// This file finds the strategies that win in a way which the user may not have meant.

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/game"
)

// A Likelihood tells how far something is established.
type Likelihood uint8

// The likelihoods, in rising order.
const (
	Never      Likelihood = iota
	Abstractly            // the abstraction does not rule it out
	Somewhere             // it is so in some state of a nested coalition, which the verdict may not need
	Certainly
)

// A Proviso tells what the strategies rest on by which a formula holds.
type Proviso struct {
	Stall  Likelihood // members wait for ever for a partner, though some step is possible
	Unfair Likelihood // a strategy has no fair outcome
}

// Provisos returns those of the coalitions that f says can win. The checker is that of what is sure.
func (c *Checker) Provisos(f *Formula) (p Proviso) {
	f.each(func(g *Formula) {
		for _, k := range c.ledger.contests {
			if g.op == opCan && k.coalition == g.coalition && k.proves {
				k.raise(&p, c)
			}
		}
	})
	return p
}

// A trial is a strategy on the system of a checker.
type trial struct {
	free, under *Checker
	course      bdd.Node
}

func (k *contest) trial(c *Checker, a *game.Arena, plan *Plan) trial {
	policy := game.Policy{}
	for member, options := range a.Options() {
		for i, o := range options {
			policy[o] = plan.Policy[plan.Options[member][i]]
		}
	}
	return trial{c, newChecker(a.Under(policy), c.fairness, c.weak), c.dd.Or(a.Course(k.goal, policy, plan.start))}
}

// raise adds the provisos of the plans. Each is a set less another, so it is possible if the possible
// states less the sure ones leave some, and established if the sure ones less the possible ones do.
func (k *contest) raise(p *Proviso, sure *Checker) {
	dd, arena, established := sure.dd, k.arena, Certainly
	abstract := sure.System != k.checker.System
	if abstract {
		arena = game.New(sure.System, k.members, sure.often(), sure.weak)
		sure.System.Repeats(false) // these are remembered, so they must not be made within a scope
		sure.Fair(false)
	}
	if k.nested {
		established = Somewhere
	}
	for _, plan := range k.plans {
		mark := dd.Mark()
		note := func(l Likelihood, has, lacks trial) {
			if p.Stall < l && dd.And(has.course, dd.Diff(has.under.System.Repeats(false), lacks.free.System.Repeats(false))) != bdd.False {
				p.Stall = l
			}
			// Weak fairness alone leaves every strategy a fair outcome.
			if p.Unfair < l && len(sure.fairness) > 0 && dd.Diff(dd.And(plan.start, has.free.Fair(false)), lacks.under.Fair(false)) != bdd.False {
				p.Unfair = l
			}
		}
		may := k.trial(k.checker, k.arena, plan)
		must := may
		if abstract {
			must = k.trial(sure, arena, plan)
			note(Abstractly, may, must)
		}
		note(established, must, may)
		dd.Release(mark)
	}
}
