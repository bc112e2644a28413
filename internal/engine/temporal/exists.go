package temporal

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// paths tells which paths an E ranges over, beside the model's fairness.
type paths struct {
	idle  bool
	often []bdd.Node // each must be visited infinitely often
}

// A pathClaim is E of a path formula. Formulas share their parts, so each is proved once.
type pathClaim struct {
	formula *Formula
	over    string
}

// exists proves E f for a path formula.
func (c *Checker) exists(f *Formula, over paths) proof {
	claim := pathClaim{f, fmt.Sprint(over)}
	if _, ok := c.claims[claim]; !ok {
		c.claims[claim] = c.somePath(f, over)
	}
	return c.claims[claim]
}

func (c *Checker) somePath(f *Formula, over paths) proof {
	now, often, rest := f.conjuncts(c.space.Tuning)
	for _, p := range often {
		c.space.Tuning.Take(tuning.RecurAsFairness)
		over.often = append(slices.Clip(over.often), c.Holds(p))
	}
	var path proof
	switch {
	case len(rest) == 0 && len(over.often) == 0:
		path.set = c.Fair(over.idle) // any path will do, so let the state formulas pick one
	case len(rest) == 0:
		path = c.forever(c.states, over)
	case len(rest) == 1 && rest[0].peels() && c.space.Tuning.Take(tuning.PeelOperator):
		path = c.peel(rest[0], over)
	default:
		path = c.tableau(rest, over)
	}
	whole := c.both(append(c.proveEach(now), proof{set: path.set})...)
	if path.explain != nil {
		whole.explain = path.explain
	}
	return whole
}

func (c *Checker) peel(f *Formula, over paths) proof {
	switch f.op {
	case opOr:
		var parts []proof
		for _, a := range f.args {
			parts = append(parts, c.exists(a, over))
		}
		return c.either(parts...)
	case opNext:
		return c.next(c.exists(f.args[0], over), over)
	case opUntil:
		return c.until(c.Holds(f.args[0]), c.exists(f.args[1], over))
	}
	// a R b is b U (a && b), or G b.
	b := c.Holds(f.args[1])
	if f.args[0].op == opFalse {
		return c.forever(b, over)
	}
	return c.either(c.until(b, c.exists(newFormula(opAnd, f.args...), over)), c.forever(b, over))
}

func (c *Checker) next(then proof, over paths) proof {
	s := c.withLoops(c.System.Steps(), over.idle)
	return proof{s.PreImage(then.set, c.states), func(r *Witness) {
		r.Points = append(r.Points, c.space.Nearest(s.Image(c.space.Only(r.Last()), then.set), r.Last()))
		then.extend(r)
	}}
}

func (c *Checker) until(within bdd.Node, then proof) proof {
	s := course{c.System.Steps(), c.space} // the loops lead nowhere new
	set := s.Ancestors(then.set, within)
	return proof{set, func(r *Witness) {
		s.lead(r, then.set, set)
		then.extend(r)
	}}
}

// forever proves that a fair path stays within a set.
func (c *Checker) forever(within bdd.Node, over paths) proof {
	all, cycles := c.withLoops(c.System.Steps(), over.idle), c.withLoops(c.System.Cyclic(), over.idle)
	return all.lasso(cycles, within, c.constraints(over), bdd.False)
}

// often returns the sets that a fair path visits again and again.
func (c *Checker) often() (sets []bdd.Node) {
	for _, e := range c.fairness {
		sets = append(sets, c.System.Atom(e, true))
	}
	return sets
}

func (c *Checker) constraints(over paths) (all []constraint) {
	for _, set := range slices.Concat(over.often, c.often()) {
		all = append(all, constraint{states: set})
	}
	for _, agent := range c.weak {
		all = append(all, constraint{c.System.Unable(agent), c.System.StepsOf(agent), agent})
	}
	return all
}

// fairPath proves that there is a fair path. With weak fairness or none there always is one, even
// where this system does not know how it goes on.
func (c *Checker) fairPath(idle bool) proof {
	if len(c.fairness) == 0 {
		return proof{set: c.states}
	}
	p, ok := c.fair[idle]
	if !ok {
		p = c.forever(c.states, paths{idle: idle})
		c.fair[idle] = p
	}
	return p
}
