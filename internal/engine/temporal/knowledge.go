package temporal

// This file is knowledge. As with E and A, only what agents think possible is computed.

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/transition"
)

// A Twin is a reachable state that some agents together cannot tell from the one before it.
type Twin struct {
	Agents []int
	At     transition.Point
}

func indices(agents []*frontend.Agent) (all []int) {
	for _, a := range agents {
		all = append(all, a.Index)
	}
	return all
}

func newKnowledge(f *frontend.Formula, known *Formula) *Formula {
	n, group := newFormula(opKnows, known), indices(f.Group)
	n.views, n.common = slices.Collect(slices.Chunk(group, 1)), f.Op == frontend.CommonKnowledge
	if f.Op == frontend.DistributedKnowledge {
		n.views = [][]int{group}
	}
	n.Not.views, n.Not.common = n.views, n.common
	return n
}

// Agents returns those whose observations matter to f, the members of its coalitions, and those of the
// members that go by what they observe.
func (f *Formula) Agents() (observers, players, uniform []int) {
	f.each(func(g *Formula) {
		observers = append(observers, slices.Concat(g.views...)...)
		if c := g.coalition; c != nil {
			if players = append(players, c.members...); c.information != frontend.Perfect {
				uniform = append(uniform, c.members...)
			}
		}
	})
	return append(observers, uniform...), players, uniform
}

// A glance is the states that have become possible by looking like some others.
type glance struct {
	view       []int
	of, gained bdd.Node
}

// possible proves that a state looks like a reachable and fair one in which a formula holds; or, against
// common knowledge, that a chain of such likenesses leads to one.
func (c *Checker) possible(f *Formula) proof {
	dd, fair := c.dd, c.Fair(false)
	actual, goal := dd.And(c.System.Reached(), fair), dd.And(c.Holds(f.args[0]), fair)
	set, of := goal, dd.And(goal, actual)
	var glances []glance
	for i, quiet := 0, 0; quiet < len(f.views); i = (i + 1) % len(f.views) {
		gained := dd.Scope(func() bdd.Node { return dd.Diff(dd.And(c.System.Looks(of, f.views[i]), c.states), set) })
		if quiet++; gained == bdd.False {
			continue
		}
		if set, glances = dd.Or(set, gained), append(glances, glance{f.views[i], of, gained}); f.common {
			of, quiet = dd.And(set, actual), 0 // this view too may gain more: to look possibly the same is not transitive
		}
	}
	return proof{set, func(r *Witness) {
		if r.shows = true; !r.dry {
			r.Twins = c.twins(f, glances, actual, r.Last())
		}
	}}
}

// twins follows the glances back from a state. If the formula holds in that very state, one twin is enough
// in which it does not.
func (c *Checker) twins(f *Formula, glances []glance, actual bdd.Node, at transition.Point) (twins []Twin) {
	look := func(view []int, among bdd.Node) bool {
		alike := c.dd.And(c.System.Looks(c.space.Only(at), view), among)
		if alike != bdd.False {
			at = c.space.Nearest(alike, at)
			twins = append(twins, Twin{view, at})
		}
		return alike != bdd.False
	}
	for _, g := range slices.Backward(glances) {
		if c.space.Has(g.gained, at) {
			look(g.view, g.of)
		}
	}
	for i := 0; twins == nil && i < len(f.views); i++ {
		look(f.views[i], c.dd.And(actual, c.Holds(f.args[0].Not)))
	}
	return twins
}
