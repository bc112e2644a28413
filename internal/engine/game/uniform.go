package game

// This file looks for a strategy in which each member goes by what it observes. That has no fixpoint, so it
// is branch and bound over the classes of states that a member cannot tell apart. The bound is the game of
// perfect information on the options that are left, and that game also guides the guesses.

import (
	"maps"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A Search looks for a uniform strategy that enforces a goal from all of some states.
type Search struct {
	*Arena
	Goal  Goal
	Start bdd.Node
	// Wins tells whether a strategy does. Nothing else can make the search succeed.
	Wins func(Policy) bool

	// Doubtful is set if a strategy that had to win did not, so that to fail proves nothing.
	Doubtful bool
}

// classes returns the states that a member cannot tell from one of a set.
func (a *Arena) classes(m *member, set bdd.Node) bdd.Node { return a.system.Looks(set, []int{m.agent}) }

func (a *Arena) openClasses() Policy {
	return a.each(func(m *member, o *option) bdd.Node { return a.classes(m, o.Open) })
}

// Guess tries one strategy.
func (s *Search) Guess() bool {
	defer s.dd.Release(s.dd.Mark())
	permitted := s.openClasses()
	return s.Wins(s.guess(permitted, s.solve(s.Goal, permitted, false)))
}

// Run tries them all, or rules them out. It prefers one that has fair outcomes.
func (s *Search) Run() bool {
	defer s.dd.Release(s.dd.Mark())
	return len(s.often) > 0 && s.Guess() || s.branch(s.openClasses())
}

func (s *Search) branch(permitted Policy) bool {
	dd := s.dd
	mark := dd.Mark()
	defer dd.Release(mark)
	for ; ; dd.Release(mark, permitted.nodes()...) {
		solution := s.solve(s.Goal, permitted, true)
		if dd.Diff(s.Start, solution.won) != bdd.False {
			return false
		}
		// Every strategy that is left comes to these states.
		forced := s.forced(permitted)
		open, broken := s.Course(s.Goal, forced, s.Start)
		if pruned := s.prune(permitted, open, solution); !maps.Equal(pruned, permitted) && s.system.Space().Tuning.Take(tuning.PruneOptions) {
			permitted = pruned
			if !s.total(permitted) {
				return false
			}
			continue
		}
		strategy := s.guess(permitted, solution)
		if s.Wins(strategy) {
			return true
		}
		m, chosen, class := s.undecided(strategy, forced, dd.Or(open, broken))
		if m == nil {
			s.Doubtful = true
			return false
		}
		only := maps.Clone(permitted)
		for _, o := range m.options {
			if o != chosen {
				only[o.Option] = dd.Diff(only[o.Option], class)
			}
		}
		if s.branch(only) {
			return true
		}
		permitted = maps.Clone(permitted)
		permitted[chosen.Option] = dd.Diff(permitted[chosen.Option], class)
	}
}

// forced returns the options that are the only ones permitted.
func (a *Arena) forced(permitted Policy) Policy {
	several := map[*member]bdd.Node{}
	for _, m := range a.members {
		some := bdd.False
		for _, o := range m.options {
			several[m] = a.dd.Or(several[m], a.dd.And(some, permitted[o.Option]))
			some = a.dd.Or(some, permitted[o.Option])
		}
	}
	return a.each(func(m *member, o *option) bdd.Node { return a.dd.Diff(permitted[o.Option], several[m]) })
}

// total reports whether each member is left an option wherever it has one.
func (a *Arena) total(permitted Policy) bool {
	for _, m := range a.members {
		if a.dd.Diff(a.dd.Diff(a.states, m.idle), a.union(m, permitted)) != bdd.False {
			return false
		}
	}
	return true
}

// prune takes an option from each class with a state, among some open ones, in which it loses.
func (s *Search) prune(permitted Policy, open bdd.Node, solved solution) Policy {
	viable := s.viable(s.play(open, demand{shun: solved.shun, active: s.restless(s.Goal), agent: nobody}, permitted))
	return s.each(func(m *member, o *option) bdd.Node {
		return s.dd.Diff(permitted[o.Option], s.classes(m, s.dd.Diff(open, viable[o.Option])))
	})
}

// guess prefers in each class an option that is good in all its states on the way, best one that leads to
// fair paths; then one that is safe in them all, then one that is good in some.
func (s *Search) guess(permitted Policy, solved solution) Policy {
	dd := s.dd
	open, broken := s.Course(s.Goal, solved.good, s.Start)
	way := dd.And(dd.Or(open, broken), solved.won)
	throughout := func(p Policy) Policy {
		return s.each(func(m *member, o *option) bdd.Node {
			return dd.Diff(permitted[o.Option], s.classes(m, dd.Diff(way, p[o.Option])))
		})
	}
	somewhere := s.each(func(m *member, o *option) bdd.Node {
		return dd.And(permitted[o.Option], s.classes(m, dd.And(way, solved.good[o.Option])))
	})
	safe := s.play(way, demand{shun: solved.shun, agent: nobody}, permitted).safe
	best, nearer := throughout(solved.good), s.fairward(solved.good)
	fair := s.each(func(m *member, o *option) bdd.Node { return dd.And(best[o.Option], s.classes(m, nearer[o.Option])) })
	return s.first(fair, best, throughout(safe), somewhere, permitted)
}

// undecided returns a class with one of some states in which a member has a choice, and what a strategy takes there.
func (s *Search) undecided(strategy, forced Policy, among bdd.Node) (_ *member, chosen *option, class bdd.Node) {
	for _, m := range s.members {
		for _, o := range m.options {
			if free := s.dd.Diff(s.dd.And(among, strategy[o.Option]), forced[o.Option]); free != bdd.False {
				space := s.system.Space()
				return m, o, s.classes(m, space.Only(space.Pick(free)))
			}
		}
	}
	return nil, nil, bdd.False
}
