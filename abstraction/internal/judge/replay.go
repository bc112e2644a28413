package judge

// This file follows a path of an abstract model on the concrete states that it stands for.

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/verdict"
)

// A replay is an abstract run followed on sets of concrete states.
type replay struct {
	*Judge
	run     *transition.Run
	idle    bool       // a state may repeat by idling
	sets    []bdd.Node // along the run's first pass
	visited bdd.Node

	broke int      // the step that no concrete state could take, or -1
	stuck bdd.Node // the states before that step, or else the last ones
}

func (j *Judge) abstractState(p transition.Point) bdd.Node {
	return transition.Space{BDD: j.dd, Levels: j.machine.Bits.Levels(j.models.Cells(), blast.Before)}.Only(p)
}

// advance returns where some concrete states can go by step i of the run.
func (r *replay) advance(set bdd.Node, i int) bdd.Node {
	return r.dd.Scope(func() bdd.Node {
		g, target := r.machine.Concrete(), r.models.Concretise(r.abstractState(r.run.Points[r.run.After(i)]))
		if mover, ok := r.run.Movers[i]; ok {
			g.Of(mover).Cover(set)
			return g.Of(mover).Steps().Image(set, target)
		}
		g.Cover(set)
		staying := r.dd.And(set, target)
		repeating := r.machine.Deadlocks(staying)
		if r.idle {
			repeating = r.dd.Or(repeating, r.machine.Where(r.program.CanIdle, staying))
		}
		return r.dd.Or(g.Steps().Image(set, target), repeating)
	})
}

// replay follows a run to its end, and a lasso round until that brings nothing new.
func (j *Judge) replay(run *transition.Run, idle bool) *replay {
	j.machine.Phase("replay")
	set := j.dd.And(j.machine.Initial, j.models.Concretise(j.abstractState(run.Points[0])))
	r := &replay{Judge: j, run: run, idle: idle, sets: []bdd.Node{set}, visited: set, broke: -1, stuck: set}
	looped := bdd.False // the states that have been at the start of the loop
	for i := 0; run.After(i) >= 0; i = run.After(i) {
		if i == run.Loop {
			if set = j.dd.Diff(set, looped); set == bdd.False {
				break
			}
			looped = j.dd.Or(looped, set)
		}
		if set = r.advance(set, i); set == bdd.False {
			r.broke = i
			break
		}
		if r.visited, r.stuck = j.dd.Or(r.visited, set), set; len(r.sets) < len(run.Points) {
			r.sets = append(r.sets, set)
		}
	}
	j.machine.Validate(r.visited)
	return r
}

// leadingTo returns a concrete run along a finite replay that ends in the goal, or nil.
func (r *replay) leadingTo(g goal) *transition.Run {
	if r.broke >= 0 {
		return nil
	}
	end := g.concrete(r.stuck)
	if end == bdd.False {
		return nil
	}
	return &transition.Run{Points: r.machine.Space.Through(r.machine.Concrete().Steps(), r.sets[:len(r.sets)-1], end), Loop: -1}
}

// afford gives a replay a budget where the abstraction is a means only: the concrete states along a
// path can be as hard as all of them, and a finer abstraction may do without the path.
func (j *Judge) afford(replay func() Outcome) (o Outcome) {
	const leastBudget, share = 1 << 22, 8
	if !j.mode.Automatic {
		return replay()
	}
	if !j.dd.Try(int64(j.program.Tuning.Threshold(int(max(leastBudget, share*j.dd.Work())), 1<<10)), func() { o = replay() }) {
		return inconclusive("the may-model's path is too costly to replay", nil)
	}
	return o
}

// attain tells whether the concrete model can follow a finite run into a goal.
func (j *Judge) attain(run *transition.Run, g goal) (o Outcome) {
	r := j.replay(run, false)
	if concrete := r.leadingTo(g); concrete != nil {
		o.Verdict, o.DecidedOn, o.Trace = verdict.True, verdict.Replay, j.machine.Trace(concrete)
		return o
	}
	return r.failure(g.terms)
}

// replayed checks one side of a question on the concrete states along a run of the may-model. That
// is sound for any formula: every path among them is real, and A is taken from what is sure.
func (j *Judge) replayed(q *check.Question, side *temporal.Formula, run *transition.Run, sure *temporal.Checker) (o Outcome) {
	r := j.replay(run, side.Idles())
	states := j.dd.Or(r.visited, j.machine.Initial)
	j.machine.Concrete().Cover(states)
	c := temporal.NewChecker(j.machine.Concrete().Within(states, machine.Exactly{Machine: j.machine}), j.program.Model)
	c.Dual = func(f *temporal.Formula) bdd.Node { return j.dd.Diff(states, j.models.Concretise(sure.Holds(f.Not))) }
	from := j.dd.And(j.machine.Initial, c.Holds(side))
	switch {
	case side == q.Formula && from == j.machine.Initial:
		o.Verdict = verdict.True
	case side != q.Formula && from != bdd.False:
		o.Verdict = verdict.False
	default:
		return r.failure(append(j.atomTerms(q), j.program.Watched()...))
	}
	o.DecidedOn, o.Warnings = verdict.Replay, check.Provisos(sure, q, side)
	if o.Verdict == verdict.False || c.Shows(side, from) {
		pathTo := func(goal bdd.Node) *transition.Run {
			return j.machine.Space.Path(c.System.Steps(), j.machine.Initial, goal, states)
		}
		o.Explain = check.Narrator{Machine: j.machine, Trace: j.machine.Trace, PathTo: pathTo}.Explanation(c, side, from)
	}
	return o
}

// follow makes a run of the must-model concrete. Any concrete state can take each of its steps, but
// a loop may have to be gone round many times before a concrete state comes again.
func (j *Judge) follow(run *transition.Run) *verdict.Trace {
	const longest = 100_000
	r := &replay{Judge: j, run: run, idle: true}
	points := []transition.Point{j.machine.Space.Pick(j.dd.And(j.machine.Initial, j.models.Concretise(j.abstractState(run.Points[0]))))}
	heads, movers := map[bdd.Node]int{}, map[int]int{}
	for i := 0; run.After(i) >= 0; i = run.After(i) {
		last := points[len(points)-1]
		here := j.machine.Space.Only(last)
		if i == run.Loop {
			if first, again := heads[here]; again {
				return j.machine.Trace(&transition.Run{Points: points[:len(points)-1], Loop: first, Movers: movers})
			}
			heads[here] = len(points) - 1
		}
		if len(points) > longest+len(run.Points) {
			return j.spurious(run)
		}
		if mover, ok := run.Movers[i]; ok {
			movers[len(points)-1] = mover
		}
		r.idle = false
		next := r.advance(here, i)
		if r.idle = true; next == bdd.False {
			next = r.advance(here, i)
		}
		points = append(points, j.machine.Space.Nearest(next, last))
	}
	return j.machine.Trace(&transition.Run{Points: points, Loop: -1})
}
