package temporal

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
)

// A tableau has one bit for each X, U and R of a path formula, among the spare bits at the top.
// A set bit is a promise about the next state: that the operand of the X holds there, or that the
// U or R still does. A clear bit promises nothing, so a path is accepted as soon as all are clear,
// and no negation is needed, which is what lets it run on sets that are only sure or possible.
type tableau struct {
	*Checker
	bits []*Formula
	met  [2]map[*Formula]bdd.Node // by time

	kept          bdd.Node // the promises before a step are kept by the state and the bits after it
	still         bdd.Node // the states in which the bits keep their own promises
	same          bdd.Node // the bits before a step equal those after it
	before, after bdd.Node // their cubes
}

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
func (t *tableau) meets(f *Formula, at blast.Time) bdd.Node {
	if _, ok := t.met[at][f]; !ok {
		t.met[at][f] = t.expand(f, at)
	}
	return t.met[at][f]
}

func (t *tableau) expand(f *Formula, at blast.Time) bdd.Node {
	if f.state {
		return t.Holds(f)
	}
	if f.op == opAnd || f.op == opOr {
		set := t.meets(f.args[0], at)
		for _, a := range f.args[1:] {
			if f.op == opAnd {
				set = t.And(set, t.meets(a, at))
			} else {
				set = t.Or(set, t.meets(a, at))
			}
		}
		return set
	}
	promise := t.Var(2*slices.Index(t.bits, f) + int(at))
	switch f.op {
	case opUntil:
		return t.Or(t.meets(f.args[1], at), t.And(t.meets(f.args[0], at), promise))
	case opRelease:
		return t.And(t.meets(f.args[1], at), t.Or(t.meets(f.args[0], at), promise))
	}
	return promise
}

// forward gives a set, whose states have made a step, the bits that they may have after it.
func (t *tableau) forward(set bdd.Node) bdd.Node {
	return t.AndExists(t.AndExists(set, t.kept, t.before), t.same, t.after)
}

// backward gives a set the bits that may have come before its own.
func (t *tableau) backward(set bdd.Node) bdd.Node {
	return t.AndExists(t.AndExists(set, t.same, t.before), t.kept, t.after)
}

// tableau proves E of a conjunction of path formulas.
func (c *Checker) tableau(fs []*Formula, over paths) proof {
	t := &tableau{Checker: c, bits: obligations(fs), kept: c.States, still: c.States, same: bdd.True}
	t.met = [2]map[*Formula]bdd.Node{{}, {}}
	constraints, done := c.constraints(over), c.States
	if len(constraints) > 0 {
		done = bdd.False
	}
	var before, after []int
	for i, f := range t.bits {
		before, after = append(before, 2*i), append(after, 2*i+1)
		promise, promised := c.Var(2*i), f
		switch f.op {
		case opNext:
			promised = f.args[0]
		case opUntil: // it cannot be put off for ever
			constraints = append(constraints, c.Ite(promise, t.meets(f.args[1], blast.Before), bdd.True))
		}
		t.kept = c.And(t.kept, c.Ite(promise, t.meets(promised, blast.After), bdd.True))
		t.still = c.And(t.still, c.Ite(promise, t.meets(promised, blast.Before), bdd.True))
		t.same = c.Diff(t.same, c.Xor(promise, c.Var(2*i+1)))
		done = c.Diff(done, promise)
	}
	t.before, t.after = c.Cube(before), c.Cube(after)

	s, cycles := c.looping(over.idle), c.cycling(over.idle)
	s.tableau, s.levels = t, slices.Concat(before, s.levels)
	cycles.tableau, cycles.levels = t, s.levels
	accepted := s.lasso(cycles, c.States, constraints, done)
	starts := accepted.set
	for _, f := range fs {
		starts = c.And(starts, t.meets(f, blast.Before))
	}
	return proof{c.Exists(starts, t.before), func(r *Run) {
		r.Points[len(r.Points)-1] = c.Pick(c.And(starts, c.plain().only(r.last())), r.last())
		accepted.extend(r)
	}}
}
