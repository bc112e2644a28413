package temporal

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/term"
)

// A World is a part of a graph, with a meaning for conditions. A state with no step in it is no
// deadlock unless Where says so: what follows it is unknown.
type World struct {
	*machine.Graph
	States bdd.Node // the caller keeps it

	// Where returns the states in which a condition counts as true.
	Where func(c *term.Term) bdd.Node
	// All returns the states in which an A formula counts as true, given the E formula that
	// negates it. If it is nil, those are the states where that is false in this world.
	All func(negation *Formula) bdd.Node
}

// A Checker evaluates formulas in a world. It remembers nodes, so it must not outlive a Release.
type Checker struct {
	World
	proofs     map[*Formula]proof
	claims     map[pathClaim]proof
	conditions map[*term.Term]bdd.Node
	fair       map[bool]proof // by whether paths may idle
}

// NewChecker returns a Checker for a world.
func NewChecker(w World) *Checker {
	return &Checker{
		World: w, proofs: map[*Formula]proof{}, claims: map[pathClaim]proof{},
		conditions: map[*term.Term]bdd.Node{}, fair: map[bool]proof{},
	}
}

// A proof is the set of states in which something holds, with a way to show why in any of them.
type proof struct {
	set     bdd.Node
	explain func(*Run) // extends a run that ends in the set; nil if there is nothing to show
}

func (p proof) extend(r *Run) {
	if p.explain != nil {
		p.explain(r)
	}
}

// A Run is a path, finite or ending in a loop.
type Run struct {
	Points []blast.Point
	Loop   int  // the point that the last one steps back to, or -1
	Shows  bool // it is a witness of some E formula

	dry bool // it takes no step
}

func (r *Run) last() blast.Point { return r.Points[len(r.Points)-1] }

// Holds returns the states in which a state formula holds.
func (c *Checker) Holds(f *Formula) bdd.Node { return c.prove(f).set }

// Explain returns a run that shows why f holds, as far as one path can, from the state of a set
// that is nearest to the first initial one. f must hold in all of the set.
func (c *Checker) Explain(f *Formula, from bdd.Node) *Run {
	c.Phase("trace")
	r := &Run{Points: []blast.Point{c.Pick(from, c.Origin)}, Loop: -1}
	c.prove(f).extend(r)
	return r
}

// Shows reports whether Explain would give a witness of some E formula, without looking for it.
func (c *Checker) Shows(f *Formula, from bdd.Node) bool {
	r := &Run{Points: []blast.Point{c.Pick(from, c.Origin)}, Loop: -1, dry: true}
	c.prove(f).extend(r)
	return r.Shows
}

// Fair returns the states that have a fair path.
func (c *Checker) Fair(idle bool) bdd.Node { return c.fairPath(idle).set }

func (c *Checker) where(t *term.Term) bdd.Node {
	set, ok := c.conditions[t]
	if !ok {
		set = c.Where(t)
		c.conditions[t] = set
	}
	return set
}

func (c *Checker) atom(e *frontend.Expr, holds bool) bdd.Node { return c.where(c.Literal(e, holds)) }

func (c *Checker) prove(f *Formula) proof {
	p, ok := c.proofs[f]
	if ok {
		return p
	}
	switch f.op {
	case opTrue:
		p.set = c.States
	case opHolds, opFails:
		p.set = c.atom(f.atom, f.op == opHolds)
	case opAnd:
		p = c.both(c.proveEach(f.args)...)
	case opOr:
		p = c.either(c.proveEach(f.args)...)
	case opExists:
		path := c.exists(f.args[0], paths{idle: f.idle})
		p = proof{path.set, func(r *Run) {
			if r.Shows = true; !r.dry {
				path.extend(r)
			}
		}}
	case opAll:
		if c.All == nil {
			p.set = c.Diff(c.States, c.Holds(f.Not))
		} else {
			p.set = c.All(f.Not)
		}
	}
	c.proofs[f] = p
	return p
}

func (c *Checker) proveEach(fs []*Formula) (proofs []proof) {
	for _, f := range fs {
		proofs = append(proofs, c.prove(f))
	}
	return proofs
}

// both explains a conjunction by the first part that needs a step.
func (c *Checker) both(parts ...proof) proof {
	set := c.States
	for _, p := range parts {
		set = c.And(set, p.set)
	}
	return proof{set, func(r *Run) {
		length := len(r.Points)
		for _, p := range parts {
			if len(r.Points) == length && r.Loop < 0 {
				p.extend(r)
			}
		}
	}}
}

func (c *Checker) either(parts ...proof) proof {
	set := bdd.False
	for _, p := range parts {
		set = c.Or(set, p.set)
	}
	return proof{set, func(r *Run) {
		for _, p := range parts {
			if c.Has(p.set, r.last()) {
				p.extend(r)
				return
			}
		}
	}}
}
