package temporal

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/transition"
)

// A Checker evaluates formulas on a system. It remembers nodes, so it must not outlive a Release.
type Checker struct {
	System transition.System
	// Dual returns the states in which an E formula cannot be ruled out, so that its negation holds
	// in all others. A system is its own dual unless this is set.
	Dual func(*Formula) bdd.Node

	dd       *bdd.Manager
	space    transition.Space
	states   bdd.Node
	fairness []*frontend.Expr
	weak     []int // the agents that a fair path lets move

	ledger  *ledger
	hopeful bool // its sets hold all that is possible, not only what is sure

	proofs map[*Formula]proof
	claims map[pathClaim]proof
	fair   map[bool]proof // by whether paths may idle
}

// NewChecker returns a Checker whose paths keep to the fairness of a model.
func NewChecker(s transition.System, m *frontend.Model) *Checker {
	return newChecker(s, m.Fairness, indices(m.WeaklyFair))
}

func newChecker(s transition.System, fairness []*frontend.Expr, weak []int) *Checker {
	c := &Checker{
		System: s, dd: s.Space().BDD, space: s.Space(), states: s.States(), fairness: fairness, weak: weak, ledger: &ledger{},
		proofs: map[*Formula]proof{}, claims: map[pathClaim]proof{}, fair: map[bool]proof{},
	}
	c.Dual = c.Holds
	return c
}

// Pair makes a checker of what is sure and one of what is possible each other's duals. They may have one
// system, and then differ only where the search for a strategy was cut short.
func Pair(sure, possible *Checker) {
	sure.Dual, possible.Dual = possible.Holds, sure.Holds
	possible.ledger, possible.hopeful = sure.ledger, true
}

// A proof is the set of states in which something holds, with a way to show why in any of them.
type proof struct {
	set     bdd.Node
	explain func(*Witness) // extends a run that ends in the set; nil if there is nothing to show
}

func (p proof) extend(r *Witness) {
	if p.explain != nil {
		p.explain(r)
	}
}

// A Witness is a run, with what else bears a formula out where it ends.
type Witness struct {
	transition.Run
	Twins []Twin
	Plan  *Plan // may be nil

	shows bool // it bears out some E formula, or what is not known
	able  bool // it has a plan, or would have
	dry   bool // it takes no step
}

// Holds returns the states in which a state formula holds.
func (c *Checker) Holds(f *Formula) bdd.Node { return c.prove(f).set }

// Explain returns a run that shows why f holds, as far as one path can, from the state of a set
// that is nearest to the first initial one. f must hold in all of the set.
func (c *Checker) Explain(f *Formula, from bdd.Node) *Witness { return c.witness(f, from, false) }

// Shows reports whether Explain would give a witness of some E formula, without looking for it.
func (c *Checker) Shows(f *Formula, from bdd.Node) bool { return c.witness(f, from, true).shows }

// Explains reports whether Explain would give that, or a plan.
func (c *Checker) Explains(f *Formula, from bdd.Node) bool {
	r := c.witness(f, from, true)
	return r.shows || r.able
}

func (c *Checker) witness(f *Formula, from bdd.Node, dry bool) *Witness {
	r := &Witness{Run: transition.Run{Points: []transition.Point{c.space.Pick(from)}, Loop: -1}, dry: dry}
	c.prove(f).extend(r)
	return r
}

// Fair returns the states that have a fair path.
func (c *Checker) Fair(idle bool) bdd.Node { return c.fairPath(idle).set }

func (c *Checker) prove(f *Formula) proof {
	p, ok := c.proofs[f]
	if ok {
		return p
	}
	switch f.op {
	case opTrue:
		p.set = c.states
	case opHolds, opFails:
		p.set = c.System.Atom(f.atom, f.op == opHolds)
	case opAnd:
		p = c.both(c.proveEach(f.args)...)
	case opOr:
		p = c.either(c.proveEach(f.args)...)
	case opExists:
		path := c.exists(f.args[0], paths{idle: f.idle})
		p = proof{path.set, func(r *Witness) {
			if r.shows = true; !r.dry {
				path.extend(r)
			}
		}}
	case opAll, opKnows:
		p.set = c.dd.Diff(c.states, c.Dual(f.Not))
	case opPossible:
		p = c.possible(f)
	case opCan:
		p = c.can(f)
	case opCannot:
		p.set = c.cannot(f)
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
	set := c.states
	for _, p := range parts {
		set = c.dd.And(set, p.set)
	}
	return proof{set, func(r *Witness) {
		length := len(r.Points)
		for _, p := range parts {
			if len(r.Points) == length && r.Loop < 0 && r.Twins == nil && r.Plan == nil {
				p.extend(r)
			}
		}
	}}
}

func (c *Checker) either(parts ...proof) proof {
	set := bdd.False
	for _, p := range parts {
		set = c.dd.Or(set, p.set)
	}
	return proof{set, func(r *Witness) {
		for _, p := range parts {
			if c.space.Has(p.set, r.Last()) {
				p.extend(r)
				return
			}
		}
	}}
}

// MayHold returns those of some states in which f is not ruled out by their atoms alone, where no
// fairness is asked for.
func (f *Formula) MayHold(dd *bdd.Manager, states bdd.Node, atom func(e *frontend.Expr, holds bool) bdd.Node) bdd.Node {
	known := map[*Formula]bdd.Node{}
	var may func(f *Formula) bdd.Node
	may = func(f *Formula) bdd.Node {
		set, ok := known[f]
		if ok {
			return set
		}
		switch set = states; f.op {
		case opHolds, opFails:
			set = atom(f.atom, f.op == opHolds)
		case opRelease:
			set = may(f.args[1])
		case opAnd, opExists, opAll:
			for _, a := range f.args {
				set = dd.And(set, may(a))
			}
		case opOr, opUntil, opFalse:
			set = bdd.False
			for _, a := range f.args {
				set = dd.Or(set, may(a))
			}
		}
		known[f] = set
		return set
	}
	return may(f)
}
