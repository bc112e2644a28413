package temporal

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A shortest path takes a breadth-first search, which on a large model can cost far more than the
// verdict did. So it gets a share of the work so far, and then takes turns with a greedy search.
const (
	leastPathBudget = 1 << 19
	pathShare       = 8
)

// PathTo returns a run from an initial state of a graph to one of some known states.
func PathTo(g *machine.Graph, goal bdd.Node) *Run {
	g.Phase("trace")
	defer g.Release(g.Mark())
	s, known := newSpace(g), g.Known()
	// Every known state has a way back to an initial one, so the greedy search goes backwards.
	greedy := &descent{space: s, step: s.before, approach: g.NewApproach(true), start: g.Pick(goal, g.Origin), goal: g.Initial, within: known}
	points := s.race(g.Initial, goal, known, func() []blast.Point {
		points := greedy.run()
		slices.Reverse(points)
		return points
	})
	return &Run{Points: points, Loop: -1, Shows: true}
}

// lead extends a run to the goal, within a set from all of which the goal can be reached.
func (s space) lead(r *Run, goal, within bdd.Node) {
	defer s.Release(s.Mark())
	greedy := &descent{space: s, step: s.after, start: r.last(), goal: goal, within: within}
	if s.tableau == nil {
		greedy.approach = s.NewApproach(false)
	}
	r.Points = append(r.Points, s.race(s.only(r.last()), goal, within, greedy.run)[1:]...)
	s.LimitPath(len(r.Points))
}

func (s space) race(from, goal, within bdd.Node, greedy func() []blast.Point) (points []blast.Point) {
	shortest := func() { points = s.shortest(from, goal, within) }
	for budget := s.Tuning.Budget(max(leastPathBudget, s.Work()/pathShare)); ; budget *= 4 {
		if s.Try(budget, shortest) || s.Tuning.Take(tuning.TraceGreedily) && s.Try(2*budget, func() { points = greedy() }) {
			return points
		}
	}
}

func (s space) shortest(from, goal, within bdd.Node) []blast.Point {
	layers, seen := []bdd.Node{from}, from
	for s.And(layers[len(layers)-1], goal) == bdd.False {
		layer := s.Scope(func() bdd.Node { return s.Diff(s.after(layers[len(layers)-1], within), seen) })
		if layer == bdd.False {
			panic("temporal: no path leads to a goal that was found reachable")
		}
		layers, seen = append(layers, layer), s.Or(seen, layer)
		s.LimitPath(len(layers))
	}
	points := make([]blast.Point, len(layers))
	last := len(layers) - 1
	points[last] = s.Pick(s.And(layers[last], goal), s.Origin)
	for i := last - 1; i >= 0; i-- {
		points[i] = s.Pick(s.before(s.only(points[i+1]), layers[i]), points[i+1])
	}
	return points
}

// A descent is a depth-first search that always takes the step that comes nearest to one state of
// the goal, counted in bits.
type descent struct {
	space
	step         func(set, within bdd.Node) bdd.Node
	approach     *machine.Approach // the quick way to most steps; may be nil
	start        blast.Point
	goal, within bdd.Node
}

func (d *descent) run() []blast.Point {
	points, aim := []blast.Point{d.start}, d.Pick(d.goal, d.start)
	visited := d.only(d.start)
	for mark := d.Mark(); !d.Has(d.goal, points[len(points)-1]); d.Release(mark, visited) {
		next := d.Diff(d.step(d.only(points[len(points)-1]), d.within), visited)
		if arrived := d.And(next, d.goal); arrived != bdd.False {
			next = arrived
		}
		if next == bdd.False {
			points = points[:len(points)-1]
			continue
		}
		points = append(points, d.Pick(next, aim))
		d.LimitPath(len(points))
		visited = d.Or(visited, d.only(points[len(points)-1]))
		if d.approach != nil && !d.Has(d.goal, points[len(points)-1]) {
			points = d.approach.Extend(points, aim, d.Diff(d.within, visited), d.goal)
			visited = d.Or(visited, d.only(points[len(points)-1]))
		}
	}
	return points
}
