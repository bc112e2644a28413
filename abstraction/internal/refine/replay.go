package refine

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// A replay is an abstract run followed on sets of concrete states.
type replay struct {
	*Judge
	run     *temporal.Run
	idle    bool       // a state may repeat by idling
	sets    []bdd.Node // along the run's first pass
	visited bdd.Node

	broke int      // the step that no concrete state could take, or -1
	stuck bdd.Node // the states before that step, or else the last ones
}

func (j *Judge) abstractState(p blast.Point) bdd.Node {
	return j.Only(p, j.Levels(j.StateCells(), blast.Before))
}

// successor returns the index of the point that step i of a run leads to, or -1 at its end.
func successor(run *temporal.Run, i int) int {
	if i+1 < len(run.Points) {
		return i + 1
	}
	return run.Loop
}

// advance returns where some concrete states can go by step i of the run.
func (r *replay) advance(set bdd.Node, i int) bdd.Node {
	return r.Scope(func() bdd.Node {
		g, target := r.Concrete(), r.Concretise(r.abstractState(r.run.Points[successor(r.run, i)]))
		g.Cover(set)
		staying := r.And(set, target)
		repeating := r.Deadlocks(staying)
		if r.idle {
			repeating = r.Or(repeating, r.Where(r.CanIdle, staying))
		}
		return r.Or(r.Image(set, g.Steps(), target), repeating)
	})
}

// replay follows a run to its end, and a lasso round until that brings nothing new.
func (j *Judge) replay(run *temporal.Run, idle bool) *replay {
	j.Concrete()
	j.Phase("replay")
	set := j.And(j.Initial, j.Concretise(j.abstractState(run.Points[0])))
	r := &replay{Judge: j, run: run, idle: idle, sets: []bdd.Node{set}, visited: set, broke: -1, stuck: set}
	looped := bdd.False // the states that have been at the start of the loop
	for i := 0; successor(run, i) >= 0; i = successor(run, i) {
		if i == run.Loop {
			if set = j.Diff(set, looped); set == bdd.False {
				break
			}
			looped = j.Or(looped, set)
		}
		if set = r.advance(set, i); set == bdd.False {
			r.broke = i
			break
		}
		if r.visited, r.stuck = j.Or(r.visited, set), set; len(r.sets) < len(run.Points) {
			r.sets = append(r.sets, set)
		}
	}
	j.Validate(r.visited)
	return r
}

// leadingTo returns a concrete run along a finite replay that ends in the goal, or nil.
func (r *replay) leadingTo(g goal) []blast.Point {
	if r.broke >= 0 {
		return nil
	}
	set, levels := g.concrete(r.stuck), r.Levels(r.State, blast.Before)
	if set == bdd.False {
		return nil
	}
	points := []blast.Point{r.Pick(set, r.Origin)}
	for _, earlier := range slices.Backward(r.sets[:len(r.sets)-1]) {
		last := points[len(points)-1]
		points = append(points, r.Pick(r.Image(r.Only(last, levels), r.Concrete().Steps().Reversed(), earlier), last))
	}
	slices.Reverse(points)
	return points
}

// attain tells whether the concrete model can follow a finite run into a goal.
func (j *Judge) attain(run *temporal.Run, g goal) (o outcome) {
	r := j.replay(run, false)
	if points := r.leadingTo(g); points != nil {
		o.Verdict, o.DecidedOn, o.Trace = verdict.True, verdict.Replay, j.Trace(points, -1)
		return o
	}
	return r.failure(g.terms)
}

// replayed checks one side of a question on the concrete states along a run of the may-model. That
// is sound for any formula: every path among them is real, and A is taken from what is sure.
func (j *Judge) replayed(q *check.Question, side *temporal.Formula, run *temporal.Run, sure *temporal.Checker) (o outcome) {
	r := j.replay(run, side.Idles())
	states := j.Or(r.visited, j.Initial)
	j.Concrete().Cover(states)
	c := temporal.NewChecker(temporal.World{
		Graph: j.Concrete(), States: states,
		Where: func(t *term.Term) bdd.Node { return j.Where(t, states) },
		All: func(negation *temporal.Formula) bdd.Node {
			return j.And(states, j.Concretise(sure.Holds(negation.Not)))
		},
	})
	from := j.And(j.Initial, c.Holds(side))
	switch {
	case side == q.Formula && from == j.Initial:
		o.Verdict = verdict.True
	case side != q.Formula && from != bdd.False:
		o.Verdict = verdict.False
	default:
		return r.failure(j.atomTerms(q))
	}
	o.DecidedOn = verdict.Replay
	if o.Verdict == verdict.False || c.Shows(side, from) {
		o.Explain = check.Witness(c, side, from)
	}
	return o
}

// follow makes a run of the must-model concrete. Any concrete state can take each of its steps, but
// a loop may have to be gone round many times before a concrete state comes again.
func (j *Judge) follow(run *temporal.Run) *verdict.Trace {
	const longest = 100_000
	r := &replay{Judge: j, run: run, idle: true}
	levels := j.Levels(j.State, blast.Before)
	points := []blast.Point{j.Pick(j.And(j.Initial, j.Concretise(j.abstractState(run.Points[0]))), j.Origin)}
	heads := map[bdd.Node]int{}
	for i := 0; successor(run, i) >= 0; i = successor(run, i) {
		last := points[len(points)-1]
		here := j.Only(last, levels)
		if i == run.Loop {
			if first, again := heads[here]; again {
				return j.Trace(points[:len(points)-1], first)
			}
			heads[here] = len(points) - 1
		}
		if len(points) > longest+len(run.Points) {
			return j.spurious(run)
		}
		r.idle = false
		next := r.advance(here, i)
		if r.idle = true; next == bdd.False {
			next = r.advance(here, i)
		}
		points = append(points, j.Pick(next, last))
	}
	return j.Trace(points, -1)
}
