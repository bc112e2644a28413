package temporal

// This file finds the strategies that win in a way which the user may not have meant.

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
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
	Foiled bool       // no uniform strategy wins, but one fails only by such a wait
}

// Provisos returns those of the coalitions that f says can win, or cannot. The checker is that of what is sure.
func (c *Checker) Provisos(f *Formula) (p Proviso) {
	f.each(func(g *Formula) {
		for _, k := range c.ledger.contests {
			if g.op == opCan && k.coalition == g.coalition && k.proves {
				k.raise(&p, c)
			} else if g.op == opCannot && k.coalition == g.coalition && k.checker.System == c.System {
				p.Foiled = p.Foiled || k.foiled()
			}
		}
	})
	return p
}

// foiled reports whether the game is lost in an initial state only for its stalls. Members that see
// everything never have to stall.
func (k *contest) foiled() bool {
	dd := k.checker.dd
	if k.information == frontend.Perfect || k.nested || !k.goal.Ends && !k.goal.Next {
		return false
	}
	lost := dd.Diff(dd.And(k.checker.System.Initial(), k.lost), k.spoilt(dd.Diff(k.checker.states, k.arena.Perfect(k.goal))))
	again := &contest{coalition: k.coalition, checker: k.checker, arena: k.arena.Lenient(dd.Diff(k.checker.states, k.goal.Done)), goal: k.goal, spoiling: k.spoiling}
	if lost == bdd.False || again.arena == nil {
		return false
	}
	again.play()
	return dd.And(again.won, lost) != bdd.False
}

// A trial is a strategy on the system of a checker.
type trial struct {
	free, under *Checker
	choosing    bdd.Node // the states of its course in which a member has an option
}

func (k *contest) trial(c *Checker, a *game.Arena, plan *Plan) trial {
	policy, offered := game.Policy{}, bdd.False
	for member, options := range a.Options() {
		for i, o := range options {
			policy[o], offered = plan.Policy[plan.Options[member][i]], c.dd.Or(offered, o.Offered)
		}
	}
	return trial{c, newChecker(a.Under(policy), c.fairness, c.weak), c.dd.And(offered, c.dd.Or(a.Course(k.goal, policy, plan.start)))}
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
			if p.Stall < l && dd.And(has.choosing, dd.Diff(has.under.System.Repeats(false), lacks.free.System.Repeats(false))) != bdd.False {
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
