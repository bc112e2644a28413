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

func (s course) lead(r *witness, goal, within bdd.Node) { s.space.Lead(&r.Run, s.Steps, goal, within) }

// core returns the states of a set from which a path within it meets every constraint again and again.
func (s course) core(set bdd.Node, constraints []bdd.Node) bdd.Node {
	dd := s.space.BDD
	mark := dd.Mark()
	for last := bdd.False; set != last; dd.Release(mark, set, last) {
		last = set
		for _, constraint := range constraints {
			set = s.Ancestors(dd.And(set, constraint), set)
		}
		set = s.PreImage(set, set)
	}
	return set
}

// lasso proves that a path within a set ends in a cycle of another course that meets every
// constraint, or reaches a state of done.
func (s course) lasso(cycles course, within bdd.Node, constraints []bdd.Node, done bdd.Node) proof {
	dd := s.space.BDD
	core := cycles.core(dd.Diff(within, done), constraints)
	set := s.Ancestors(dd.Or(core, done), within)
	return proof{set, func(r *witness) {
		if s.lead(r, dd.Or(core, done), set); !s.space.Has(done, r.Last()) {
			cycles.circle(r, core, constraints)
		}
	}}
}

// circle closes a run that ends in a core. A tour of the constraints may leave the component where
// it began; then it begins again, which can happen only as often as there are components.
func (s course) circle(r *witness, core bdd.Node, constraints []bdd.Node) {
	dd := s.space.BDD
	for mark := dd.Mark(); ; dd.Release(mark) {
		start, home := len(r.Points)-1, s.space.Only(r.Last())
		for _, constraint := range constraints {
			s.lead(r, dd.And(core, constraint), core)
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
