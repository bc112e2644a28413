package temporal

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A space is a transition system to search in: a graph's steps, some self-loops, and perhaps the
// product of these with a tableau.
type space struct {
	*machine.Graph
	steps   bdd.Steps
	loops   bdd.Node
	tableau *tableau // nil for none
	levels  []int    // of a state
}

func newSpace(g *machine.Graph) space {
	return space{Graph: g, steps: g.Steps(), levels: g.Levels(g.View.Cells(), blast.Before)}
}

// plain leaves out the self-loops, which lead nowhere new.
func (c *Checker) plain() space { return newSpace(c.Graph) }

func (c *Checker) looping(idle bool) space {
	s := c.plain()
	if s.loops = c.where(c.Terms.Deadlock()); idle {
		s.loops = c.Or(s.loops, c.where(c.CanIdle))
	}
	return s
}

// cycling has only the steps that may lie on a cycle.
func (c *Checker) cycling(idle bool) space {
	s := c.looping(idle)
	s.steps = c.Cyclic()
	return s
}

func (s space) only(p blast.Point) bdd.Node { return s.Only(p, s.levels) }

func (s space) move(set bdd.Node, steps bdd.Steps, within bdd.Node) bdd.Node {
	return s.Or(s.Image(set, steps, within), s.And(s.And(set, s.loops), within))
}

// after returns the successors of a set that lie within another.
func (s space) after(set, within bdd.Node) bdd.Node {
	if s.tableau == nil {
		return s.move(set, s.steps, within)
	}
	return s.And(s.tableau.forward(s.move(set, s.steps, bdd.True)), within)
}

// before returns the predecessors of a set that lie within another.
func (s space) before(set, within bdd.Node) bdd.Node {
	if s.tableau != nil {
		set = s.tableau.backward(set)
	}
	return s.move(set, s.steps.Reversed(), within)
}

// leadingTo returns the set with the states from which a path within another leads to it.
func (s space) leadingTo(set, within bdd.Node) bdd.Node {
	if s.tableau == nil {
		return s.Closure(set, s.steps.Reversed(), within)
	}
	// Saturation takes all the steps on which the tableau can stand still, which are most.
	mark := s.Mark()
	still := s.And(within, s.tableau.still)
	for last := bdd.False; set != last; s.Release(mark, set, last, still) {
		last = set
		if s.Tuning.Take(tuning.SaturateTableau) {
			set = s.Or(set, s.Closure(s.And(set, s.tableau.still), s.steps.Reversed(), still))
		}
		set = s.Or(set, s.before(set, within))
	}
	return set
}

// core returns the states of a set from which a path within it meets every constraint again and again.
func (s space) core(set bdd.Node, constraints []bdd.Node) bdd.Node {
	mark := s.Mark()
	for last := bdd.False; set != last; s.Release(mark, set, last) {
		last = set
		for _, constraint := range constraints {
			set = s.leadingTo(s.And(set, constraint), set)
		}
		set = s.before(set, set)
	}
	return set
}

// lasso proves that a path within a set ends in a cycle of another space that meets every
// constraint, or reaches a state of done.
func (s space) lasso(cycles space, within bdd.Node, constraints []bdd.Node, done bdd.Node) proof {
	core := cycles.core(s.Diff(within, done), constraints)
	set := s.leadingTo(s.Or(core, done), within)
	return proof{set, func(r *Run) {
		if s.lead(r, s.Or(core, done), set); !s.Has(done, r.last()) {
			cycles.circle(r, core, constraints)
		}
	}}
}

// circle closes a run that ends in a core. A tour of the constraints may leave the component where
// it began; then it begins again, which can happen only as often as there are components.
func (s space) circle(r *Run, core bdd.Node, constraints []bdd.Node) {
	for mark := s.Mark(); ; s.Release(mark) {
		start, home := len(r.Points)-1, s.only(r.last())
		for _, constraint := range constraints {
			s.lead(r, s.And(core, constraint), core)
		}
		returning := s.leadingTo(home, core)
		if len(r.Points)-1 == start {
			next := s.after(home, returning)
			if next == bdd.False {
				next = s.after(home, core)
			}
			r.Points = append(r.Points, s.Pick(next, r.last()))
		}
		if s.Has(returning, r.last()) {
			s.lead(r, home, returning)
			r.Points, r.Loop = r.Points[:len(r.Points)-1], start
			return
		}
	}
}
