package temporal

// This file is what coalitions can enforce. As with E and A, only what they cannot is computed. The game
// bounds that, and proposes strategies; one counts only when the logic has found no path against it.

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/game"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/internal/limits"
)

type coalition struct {
	members     []int
	information frontend.Information
	nested      bool // it is asked of other states than the initial ones
}

func newAbility(f *frontend.Formula, path *Formula) *Formula {
	n := newFormula(opCan, path)
	n.coalition = &coalition{members: indices(f.Group), information: f.Information}
	n.Not.coalition = n.coalition
	return n
}

// markNested marks the coalitions that are asked of later states. A path quantifier alone leads to none.
func (f *Formula) markNested() {
	var below []*Formula
	walk([]*Formula{f}, func(g *Formula) bool {
		if g.op != opAnd && g.op != opOr && g.op != opExists && g.op != opAll {
			below = append(below, g.args...)
		}
		return true
	})
	walk(below, func(g *Formula) bool {
		if g.coalition != nil {
			g.coalition.nested = true
		}
		return true
	})
}

// A Plan is a strategy that was checked.
type Plan struct {
	Options [][]*transition.Option // by member
	Policy  game.Policy
	Sees    bool     // its members see the whole state
	Course  bdd.Node // the states in which its choices matter, from where a witness ends
	Partial bool     // it starts at once, but does not win from every initial state

	wins, start bdd.Node // the start is where it was asked to win from
}

// A contest is a coalition's goal on one system, with the states from which it is won and lost.
type contest struct {
	*coalition
	checker   *Checker
	arena     *game.Arena
	goal      game.Goal
	spoiling  *Formula // on paths
	won, lost bdd.Node
	plans     []*Plan
	proves    bool // a plan that wins here wins in the model
}

// A ledger holds the contests of two checkers that are each other's duals.
type ledger struct{ contests []*contest }

func (c *Checker) can(f *Formula) proof {
	return proof{c.dd.Diff(c.states, c.Dual(f.Not)), func(r *Witness) {
		if r.able = true; r.dry {
			return
		}
		for _, k := range c.ledger.contests {
			i := slices.IndexFunc(k.plans, func(p *Plan) bool { return c.space.Has(p.wins, r.Last()) })
			if k.coalition == f.coalition && k.proves && i >= 0 {
				start := c.space.Only(r.Last())
				if r.Plan = new(*k.plans[i]); len(r.Points) == 1 {
					start = c.dd.And(c.System.Initial(), r.Plan.wins)
					r.Plan.Partial = start != c.System.Initial()
				}
				r.Plan.Course = k.course(r.Plan.Policy, k.peers(start))
				return
			}
		}
	}}
}

func (c *Checker) cannot(f *Formula) bdd.Node {
	k := c.contest(f)
	if k.proves = k.proves || c.hopeful; c.hopeful {
		return c.dd.Diff(c.states, k.won)
	}
	return k.lost
}

// contest plays the game of an opCannot, unless the dual has played the same.
func (c *Checker) contest(f *Formula) *contest {
	dd, path := c.dd, f.args[0]
	spoils := c.Holds(path.args[len(path.args)-1])
	goal := game.Goal{Done: dd.Diff(c.states, spoils), Next: path.op == opNext}
	switch path.op {
	case opRelease: // against an until
		goal.Open, goal.Ends = dd.Diff(spoils, c.Holds(path.args[0])), true
	case opUntil:
		goal.Open, goal.Done = dd.And(goal.Done, c.Holds(path.args[0])), dd.Diff(goal.Done, c.Holds(path.args[0]))
	}
	for _, k := range c.ledger.contests {
		if k.coalition == f.coalition && k.checker.System == c.System && k.goal == goal {
			return k
		}
	}
	k := &contest{coalition: f.coalition, checker: c, arena: game.New(c.System, f.coalition.members, c.often(), c.weak), goal: goal, spoiling: path}
	c.ledger.contests = append(c.ledger.contests, k)
	c.System.Repeats(false) // these are remembered, so they must not be made within a scope
	c.Fair(false)
	k.play()
	return k
}

func (k *contest) play() {
	c, dd := k.checker, k.checker.dd
	k.lost = k.spoilt(dd.Diff(c.states, k.arena.Perfect(k.goal)))
	undecided := func() bdd.Node {
		if k.nested {
			return dd.Diff(dd.Diff(c.states, k.lost), k.won)
		}
		return dd.Diff(dd.Diff(c.System.Initial(), k.lost), k.won)
	}
	switch {
	case undecided() == bdd.False || !k.arena.Clear():
		return
	case k.information == frontend.Perfect:
		k.try(k.arena.PerfectStrategy(k.goal), undecided())
		return
	case slices.ContainsFunc(k.members, c.System.Blind):
		return
	}
	budget, mark := int64(limits.StrategyWork), dd.Mark()
	if k.nested {
		budget /= 4
	}
	defer dd.Release(mark)
	dd.Try(budget, func() {
		doubtful := bdd.False
		for first := true; ; first = false {
			left := dd.Diff(undecided(), doubtful)
			if left == bdd.False {
				return
			}
			state := c.space.Only(c.space.Pick(left))
			search := &game.Search{Arena: k.arena, Goal: k.goal, Start: k.peers(state)}
			search.Wins = func(p game.Policy) bool {
				k.try(p, dd.And(left, search.Start))
				return dd.Diff(state, k.won) == bdd.False
			}
			if all := k.peers(left); first && all != search.Start { // one strategy may serve them all
				search.Start = all
				search.Guess()
			} else if !search.Run() && search.Doubtful {
				doubtful = dd.Or(doubtful, state)
			} else if dd.Diff(state, k.won) != bdd.False {
				k.replace(&k.lost, dd.Or(k.lost, k.equals(state)))
			}
			dd.Release(mark, doubtful)
		}
	})
}

// replace changes a set that outlives the searches. It stays until the machine ends.
func (k *contest) replace(set *bdd.Node, by bdd.Node) { *set = k.checker.dd.Keep(by) }

// try checks a strategy with the logic, and takes note if it wins from any of some states.
func (k *contest) try(strategy game.Policy, wanted bdd.Node) {
	c, dd := k.checker, k.checker.dd
	defer dd.Release(dd.Mark())
	under := newChecker(k.arena.Under(strategy), c.fairness, c.weak)
	for _, operand := range k.spoiling.args {
		under.proofs[operand] = proof{set: c.Holds(operand)}
	}
	wins := dd.Diff(c.states, k.spoilt(under.exists(k.spoiling, paths{}).set))
	gained := dd.Diff(dd.And(wins, wanted), k.won)
	if gained == bdd.False {
		return
	}
	plan := &Plan{Options: k.arena.Options(), Policy: strategy, Sees: k.information == frontend.Perfect}
	all := dd.Or(k.won, wins)
	for _, set := range strategy {
		dd.Keep(set)
	}
	k.replace(&plan.start, k.peers(gained))
	k.replace(&plan.wins, wins)
	k.replace(&k.won, all)
	k.plans = append(k.plans, plan)
}

func (k *contest) course(strategy game.Policy, start bdd.Node) bdd.Node {
	return k.checker.dd.Or(k.arena.Course(k.goal, strategy, start))
}

// circle returns the states whose strategies must also win from those that look the same, and the states
// from which they must.
func (k *contest) circle() (asked, among bdd.Node) {
	switch s := k.checker.System; {
	case k.information == frontend.Subjective:
		return s.States(), s.Reached()
	case k.information == frontend.Perfect || k.nested: // no reduction keeps whether a later state is an initial one
		return bdd.False, bdd.False
	default:
		return s.Initial(), s.Initial()
	}
}

// spread returns a set, with those of some states that a member cannot tell from its part of some others.
func (k *contest) spread(set, from, to bdd.Node) bdd.Node {
	dd, all := k.checker.dd, set
	for _, agent := range k.members {
		all = dd.Or(all, dd.And(k.checker.System.Looks(dd.And(set, from), []int{agent}), to))
	}
	return all
}

// peers returns the states from which a strategy must win, to count in those of a set.
func (k *contest) peers(set bdd.Node) bdd.Node {
	asked, among := k.circle()
	return k.spread(set, asked, among)
}

// spoilt returns the states in which a strategy does not count, if it loses from those of a set.
func (k *contest) spoilt(set bdd.Node) bdd.Node {
	asked, among := k.circle()
	return k.spread(set, among, asked)
}

// equals returns states that have all the peers of one.
func (k *contest) equals(state bdd.Node) bdd.Node {
	dd := k.checker.dd
	asked, among := k.circle()
	return dd.Or(state, dd.And(k.checker.System.Looks(dd.And(state, dd.And(asked, among)), k.members), asked))
}
