package transition

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A shortest path takes a breadth-first search, which on a large model can cost far more than the
// verdict did. So it gets a share of the work so far, and then takes turns with a greedy search.
const (
	leastPathBudget = 1 << 19
	pathShare       = 8
)

// A Run is a path, finite or ending in a loop.
type Run struct {
	Points []Point
	Loop   int // the point that the last one steps back to, or -1
	// Movers holds, by the number of a step, an agent that must take part in it for the run to be fair.
	Movers map[int]int
}

// Last returns the last point.
func (r *Run) Last() Point { return r.Points[len(r.Points)-1] }

// After returns the index of the point that step i leads to, or -1 at the end of a finite run.
func (r *Run) After(i int) int {
	if i+1 < len(r.Points) {
		return i + 1
	}
	return r.Loop
}

// Path returns a run from one set to another, within a third of which each state has a way back to the first.
func (s Space) Path(steps Steps, from, goal, within bdd.Node) *Run {
	defer s.BDD.Release(s.BDD.Mark())
	back := steps.Approach(true)
	return &Run{Loop: -1, Points: s.race(steps, from, goal, within, func() []Point {
		points := s.descend(steps.PreImage, back, s.Pick(goal), from, within)
		slices.Reverse(points)
		return points
	})}
}

// Lead extends a run to the goal, within a set from all of which the goal can be reached.
func (s Space) Lead(r *Run, steps Steps, goal, within bdd.Node) {
	defer s.BDD.Release(s.BDD.Mark())
	forth := steps.Approach(false)
	greedy := func() []Point { return s.descend(steps.Image, forth, r.Last(), goal, within) }
	r.Points = append(r.Points, s.race(steps, s.Only(r.Last()), goal, within, greedy)[1:]...)
	s.LimitPath(len(r.Points))
}

func (s Space) race(steps Steps, from, goal, within bdd.Node, greedy func() []Point) (points []Point) {
	shortest := schedule.Func(func(budget int64) schedule.Report {
		return schedule.DecidedIf(s.BDD.Try(budget, func() { points = s.shortest(steps, from, goal, within) }))
	})
	anyPath := schedule.Func(func(budget int64) schedule.Report {
		if !s.Tuning.Take(tuning.TraceGreedily) {
			return schedule.Retired
		}
		return schedule.DecidedIf(s.BDD.Try(2*budget, func() { points = greedy() }))
	})
	turns := schedule.Scheduler{Budget: s.Tuning.Budget(max(leastPathBudget, s.BDD.Work()/pathShare)), Growth: 4}
	turns.Race(shortest, anyPath)
	return points
}

func (s Space) shortest(steps Steps, from, goal, within bdd.Node) []Point {
	dd, layers, seen := s.BDD, []bdd.Node{from}, from
	for dd.And(layers[len(layers)-1], goal) == bdd.False {
		layer := dd.Scope(func() bdd.Node { return dd.Diff(steps.Image(layers[len(layers)-1], within), seen) })
		if layer == bdd.False {
			panic("transition: no path leads to a goal that was found reachable")
		}
		layers, seen = append(layers, layer), dd.Or(seen, layer)
		s.LimitPath(len(layers))
	}
	return s.Through(steps, layers[:len(layers)-1], dd.And(layers[len(layers)-1], goal))
}

// Through returns a path with one state of each layer, and then one of the end. Each state of these
// sets must have a predecessor in the one before.
func (s Space) Through(steps Steps, layers []bdd.Node, end bdd.Node) []Point {
	points := make([]Point, len(layers)+1)
	points[len(layers)] = s.Pick(end)
	for i, layer := range slices.Backward(layers) {
		points[i] = s.Nearest(steps.PreImage(s.Only(points[i+1]), layer), points[i+1])
	}
	return points
}

// descend is a depth-first search that always takes the step that comes nearest to one state of the
// goal, counted in bits. The approach, which may be nil, is the quick way to most of its steps.
func (s Space) descend(step func(set, within bdd.Node) bdd.Node, approach Approach, start Point, goal, within bdd.Node) []Point {
	dd, r, aim := s.BDD, Run{Points: []Point{start}}, s.Nearest(goal, start)
	visited := s.Only(start)
	for mark := dd.Mark(); !s.Has(goal, r.Last()); dd.Release(mark, visited) {
		next := dd.Diff(step(s.Only(r.Last()), within), visited)
		if arrived := dd.And(next, goal); arrived != bdd.False {
			next = arrived
		}
		if next == bdd.False {
			r.Points = r.Points[:len(r.Points)-1]
			continue
		}
		r.Points = append(r.Points, s.Nearest(next, aim))
		s.LimitPath(len(r.Points))
		visited = dd.Or(visited, s.Only(r.Last()))
		if approach != nil && !s.Has(goal, r.Last()) {
			r.Points = approach(r.Points, aim, dd.Diff(within, visited), goal)
			visited = dd.Or(visited, s.Only(r.Last()))
		}
	}
	return r.Points
}
