package temporal

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/transition"
)

// A course is steps to follow, with the space of their states.
type course struct {
	transition.Steps
	space transition.Space
}

// looping is some steps, and a loop on each state of a set.
type looping struct {
	transition.Steps
	dd    *bdd.Manager
	loops bdd.Node
}

func (l looping) Image(set, within bdd.Node) bdd.Node {
	return l.dd.Or(l.Steps.Image(set, within), l.dd.And(l.dd.And(set, l.loops), within))
}

func (l looping) PreImage(set, within bdd.Node) bdd.Node {
	return l.dd.Or(l.Steps.PreImage(set, within), l.dd.And(l.dd.And(set, l.loops), within))
}

// withLoops adds to some steps the loops that make every path infinite.
func (c *Checker) withLoops(steps transition.Steps, idle bool) course {
	return course{looping{steps, c.dd, c.System.Repeats(idle)}, c.space}
}

func (s course) lead(r *Witness, goal, within bdd.Node) { s.space.Lead(&r.Run, s.Steps, goal, within) }

// A constraint is met by each visit to a set and, if it has any, by each step of an agent.
type constraint struct {
	states bdd.Node
	steps  transition.Steps
	agent  int
}

// meeting returns the states of a set in which a path within it can meet the constraint.
func (c constraint) meeting(dd *bdd.Manager, set bdd.Node) bdd.Node {
	if c.steps == nil {
		return dd.And(set, c.states)
	}
	return dd.Or(dd.And(set, c.states), c.steps.PreImage(set, set))
}

// core returns the states of a set from which a path within it meets every constraint again and again.
func (s course) core(set bdd.Node, constraints []constraint) bdd.Node {
	dd := s.space.BDD
	mark := dd.Mark()
	for last := bdd.False; set != last; dd.Release(mark, set, last) {
		last = set
		for _, c := range constraints {
			set = s.Ancestors(c.meeting(dd, set), set)
		}
		set = s.PreImage(set, set)
	}
	return set
}

// lasso proves that a path within a set ends in a cycle of another course that meets every
// constraint, or reaches a state of done.
func (s course) lasso(cycles course, within bdd.Node, constraints []constraint, done bdd.Node) proof {
	dd := s.space.BDD
	core := cycles.core(dd.Diff(within, done), constraints)
	set := s.Ancestors(dd.Or(core, done), within)
	return proof{set, func(r *Witness) {
		if s.lead(r, dd.Or(core, done), set); !s.space.Has(done, r.Last()) {
			cycles.circle(r, core, constraints)
		}
	}}
}

// circle closes a run that ends in a core. A tour of the constraints may leave the component where
// it began; then it begins again, which can happen only as often as there are components.
func (s course) circle(r *Witness, core bdd.Node, constraints []constraint) {
	dd := s.space.BDD
	for mark := dd.Mark(); ; dd.Release(mark) {
		start, home := len(r.Points)-1, s.space.Only(r.Last())
		for _, c := range constraints {
			if s.lead(r, c.meeting(dd, core), core); !s.space.Has(c.states, r.Last()) {
				if r.Movers == nil {
					r.Movers = map[int]int{}
				}
				r.Movers[len(r.Points)-1] = c.agent
				r.Points = append(r.Points, s.space.Nearest(c.steps.Image(s.space.Only(r.Last()), core), r.Last()))
			}
		}
		returning := s.Ancestors(home, core)
		if len(r.Points)-1 == start {
			next := s.Image(home, returning)
			if next == bdd.False {
				next = s.Image(home, core)
			}
			r.Points = append(r.Points, s.space.Nearest(next, r.Last()))
		}
		if s.space.Has(returning, r.Last()) {
			s.lead(r, home, returning)
			r.Points, r.Loop = r.Points[:len(r.Points)-1], start
			return
		}
	}
}
