package game

// This file solves the game in which the members see the whole state. Under fairness the opponent has to
// win a generalised Büchi game, against which a strategy needs no memory.

import (
	"cmp"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A Goal is to stay among the open states, unless one that is done comes first.
type Goal struct {
	Open, Done bdd.Node // disjoint
	Ends       bool     // one must come
	Next       bool     // the goal is instead that the second state is done
}

// A solution is the states from which a goal can be enforced, and options of which any choice does that.
type solution struct {
	won  bdd.Node
	good Policy
	shun bdd.Node // a step from an open state to one of these loses
}

// Perfect returns the states from which a goal can be enforced.
func (a *Arena) Perfect(g Goal) bdd.Node {
	return a.dd.Scope(func() bdd.Node { return a.solve(g, a.anything(), true).won })
}

// PerfectStrategy returns one that wins wherever any does. It cuts off all fair paths only where it must.
func (a *Arena) PerfectStrategy(g Goal) (strategy Policy) {
	mark := a.dd.Mark()
	defer func() { a.dd.Release(mark, strategy.nodes()...) }()
	open := a.each(func(_ *member, o *option) bdd.Node { return o.Open })
	all := a.solve(g, a.anything(), true)
	if len(a.often) == 0 {
		return a.first(all.good, open)
	}
	// Where a path has to be cut off later, no choice on its way may serve another purpose.
	if honest := a.solve(g, a.anything(), false); honest.won == all.won {
		all = honest
	}
	return a.first(a.fairward(all.good), all.good, open)
}

// fairward returns the options that bring a path nearer to the constraints of fairness, among the good
// ones where a member has any. To prefer them mostly leaves a strategy a fair outcome.
func (a *Arena) fairward(good Policy) Policy {
	dd, every, some := a.dd, a.states, bdd.False
	for _, set := range a.often {
		every, some = dd.And(every, set), dd.Or(some, set)
	}
	target := dd.And(some, cmp.Or(every, some))
	allowed := a.each(func(m *member, o *option) bdd.Node { return dd.Ite(a.union(m, good), good[o.Option], o.Open) })
	nearer := a.each(func(*member, *option) bdd.Node { return bdd.False })
	for near, last, mark := target, bdd.False, dd.Mark(); near != last; dd.Release(mark, nearer.nodes(near, last)...) {
		last = a.outside.Steps().Ancestors(near, a.states)
		near = last
		nearer = a.each(func(_ *member, o *option) bdd.Node {
			from := o.Steps().PreImage(last, dd.And(allowed[o.Option], dd.Or(target, dd.Diff(a.states, last))))
			near = dd.Or(near, from)
			return dd.Or(nearer[o.Option], from)
		})
	}
	return nearer
}

// solve may, if asked, win by leaving the opponent no fair path.
func (a *Arena) solve(g Goal, permitted Policy, vacuously bool) solution {
	dd, vacuous := a.dd, solution{good: Policy{}}
	if vacuously && len(a.often) > 0 {
		vacuous = a.enforce(Goal{Open: a.states, Ends: true}, permitted)
	}
	g.Open, g.Done = dd.Diff(g.Open, vacuous.won), dd.Or(g.Done, vacuous.won)
	s := a.enforce(g, permitted)
	s.won, s.good = dd.Or(s.won, vacuous.won), a.each(func(_ *member, o *option) bdd.Node {
		return dd.Ite(vacuous.won, vacuous.good[o.Option], s.good[o.Option])
	})
	return s
}

func (a *Arena) enforce(g Goal, permitted Policy) solution {
	dd := a.dd
	if g.Next {
		shun := dd.Diff(a.states, g.Done)
		r := a.play(a.states, demand{shun: shun, agent: nobody}, permitted)
		return solution{r.won, a.good(r), shun}
	}
	s := a.survive(g, permitted)
	if g.Open = dd.Diff(s.won, g.Done); g.Ends && !a.acyclic(g.Open) {
		return a.arrive(g, permitted)
	}
	return s
}

// restless returns the states that a goal does not let repeat.
func (a *Arena) restless(g Goal) bdd.Node {
	if !g.Ends {
		return bdd.False
	}
	fair := g.Open
	for _, set := range a.often {
		fair = a.dd.And(fair, set)
	}
	return fair
}

// survive solves a goal but for the cycles that put off its end. The outsiders' steps are saturated.
func (a *Arena) survive(g Goal, permitted Policy) solution {
	dd, active := a.dd, a.restless(g)
	lost := dd.Diff(a.states, dd.Or(g.Open, g.Done))
	for mark := dd.Mark(); ; dd.Release(mark, lost) {
		lost = a.outside.Steps().Ancestors(lost, g.Open)
		alive := dd.Diff(g.Open, lost)
		r := a.play(alive, demand{shun: lost, active: active, agent: nobody}, permitted)
		if r.won == alive {
			return solution{dd.Diff(a.states, lost), a.good(r), lost}
		}
		lost = dd.Or(lost, dd.Diff(alive, r.won))
	}
}

// acyclic reports whether every path leaves a set, unless it repeats a state.
func (a *Arena) acyclic(set bdd.Node) bool {
	if !a.system.Space().Tuning.On(tuning.SurviveAcyclic) {
		return false
	}
	defer a.dd.Release(a.dd.Mark())
	cyclic, mark := a.system.Cyclic(), a.dd.Mark()
	for last := bdd.False; set != last; a.dd.Release(mark, set, last) {
		last, set = set, cyclic.PreImage(set, set)
	}
	return set == bdd.False && a.system.Space().Tuning.Take(tuning.SurviveAcyclic)
}

// arrive solves a goal that must end. A state wins if it can force the next to, or can keep the opponent
// waiting for one constraint of fairness until then.
func (a *Arena) arrive(g Goal, permitted Policy) solution {
	dd := a.dd
	won, good := g.Done, a.each(func(*member, *option) bdd.Node { return bdd.False })
	mark, grown := dd.Mark(), true
	add := func(r round) {
		grown = r.won != bdd.False
		more := a.good(r)
		won, good = dd.Or(won, r.won), a.each(func(_ *member, o *option) bdd.Node { return dd.Or(good[o.Option], more[o.Option]) })
		dd.Release(mark, good.nodes(won)...)
	}
	// starve finds the largest set of some states that can be kept to, or left for those that are won.
	starve := func(set bdd.Node, agent int) round {
		rest := dd.Diff(a.states, won)
		for inner := dd.Mark(); ; dd.Release(inner, set) {
			d := demand{shun: dd.Diff(rest, set), agent: agent, shunned: rest}
			if agent != nobody {
				d.active = set
			}
			r := a.play(set, d, permitted)
			if r.won == set {
				return r
			}
			set = r.won
		}
	}
	for grown {
		add(a.play(dd.Diff(g.Open, won), demand{shun: dd.Diff(a.states, won), agent: nobody}, permitted))
		for i := 0; !grown && i < len(a.often); i++ {
			add(starve(dd.Diff(dd.Diff(g.Open, won), a.often[i]), nobody))
		}
		for i := 0; !grown && i < len(a.weak); i++ {
			add(starve(dd.Diff(g.Open, won), a.weak[i]))
		}
	}
	return solution{won, good, dd.Diff(a.states, won)}
}
