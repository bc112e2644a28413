package temporal

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/transition"
)

// A tableau has one bit for each X, U and R of a path formula, among the spare bits at the top.
// A set bit is a promise about the next state: that the operand of the X holds there, or that the
// U or R still does. A clear bit promises nothing, so a path is accepted as soon as all are clear,
// and no negation is needed, which is what lets it run on sets that are only sure or possible.
type tableau struct {
	checker *Checker
	dd      *bdd.Manager
	bits    []*Formula
	met     [2]map[*Formula]bdd.Node // by time

	kept          bdd.Node // the promises before a step are kept by the state and the bits after it
	still         bdd.Node // the states in which the bits keep their own promises
	same          bdd.Node // the bits before a step equal those after it
	before, after bdd.Node // their cubes
}

// The times of a bit, which are what is added to its level.
const (
	thisState = iota
	nextState
)

// obligations lists the temporal operators of path formulas.
func obligations(fs []*Formula) []*Formula {
	var found []*Formula
	walk(fs, func(f *Formula) bool {
		if f.op >= opNext {
			found = append(found, f)
		}
		return !f.state
	})
	return found
}

// meets returns where f holds if the bits at a time keep their promises.
func (t *tableau) meets(f *Formula, at int) bdd.Node {
	if _, ok := t.met[at][f]; !ok {
		t.met[at][f] = t.expand(f, at)
	}
	return t.met[at][f]
}

func (t *tableau) expand(f *Formula, at int) bdd.Node {
	if f.state {
		return t.checker.Holds(f)
	}
	if f.op == opAnd || f.op == opOr {
		set := t.meets(f.args[0], at)
		for _, a := range f.args[1:] {
			if f.op == opAnd {
				set = t.dd.And(set, t.meets(a, at))
			} else {
				set = t.dd.Or(set, t.meets(a, at))
			}
		}
		return set
	}
	promise := t.dd.Var(2*slices.Index(t.bits, f) + at)
	switch f.op {
	case opUntil:
		return t.dd.Or(t.meets(f.args[1], at), t.dd.And(t.meets(f.args[0], at), promise))
	case opRelease:
		return t.dd.And(t.meets(f.args[1], at), t.dd.Or(t.meets(f.args[0], at), promise))
	}
	return promise
}

// tableau proves E of a conjunction of path formulas.
func (c *Checker) tableau(fs []*Formula, over paths) proof {
	t := &tableau{checker: c, dd: c.dd, bits: obligations(fs), kept: c.states, still: c.states, same: bdd.True}
	t.met = [2]map[*Formula]bdd.Node{{}, {}}
	constraints, done := c.constraints(over), c.states
	if len(constraints) > len(c.weak) {
		done = bdd.False
	}
	var before, after []int
	for i, f := range t.bits {
		before, after = append(before, 2*i), append(after, 2*i+1)
		promise, promised := c.dd.Var(2*i), f
		switch f.op {
		case opNext:
			promised = f.args[0]
		case opUntil: // it cannot be put off for ever
			constraints = append(constraints, constraint{states: c.dd.Ite(promise, t.meets(f.args[1], thisState), bdd.True)})
		}
		t.kept = c.dd.And(t.kept, c.dd.Ite(promise, t.meets(promised, nextState), bdd.True))
		t.still = c.dd.And(t.still, c.dd.Ite(promise, t.meets(promised, thisState), bdd.True))
		t.same = c.dd.Diff(t.same, c.dd.Xor(promise, c.dd.Var(2*i+1)))
		done = c.dd.Diff(done, promise)
	}
	t.before, t.after = c.dd.Cube(before), c.dd.Cube(after)

	space := c.space
	space.Levels = slices.Concat(before, space.Levels)
	times := func(steps transition.Steps) course { return course{product{t, c.withLoops(steps, over.idle)}, space} }
	for i, weak := range constraints {
		if weak.steps != nil {
			constraints[i].steps = product{t, course{weak.steps, c.space}}
		}
	}
	accepted := times(c.System.Steps()).lasso(times(c.System.Cyclic()), c.states, constraints, done)
	starts := accepted.set
	for _, f := range fs {
		starts = c.dd.And(starts, t.meets(f, thisState))
	}
	return proof{c.dd.Exists(starts, t.before), func(r *Witness) {
		r.Points[len(r.Points)-1] = c.space.Nearest(c.dd.And(starts, c.space.Only(r.Last())), r.Last())
		accepted.extend(r)
	}}
}
