// Package temporal checks CTL* on sets of states, and explains its answers by paths.
//
// Only E is ever computed: A holds where E of the negation does not, in the dual system. Most
// systems are their own duals. Two partial ones that are each other's give three-valued verdicts at
// no further cost.
//
// The CTL operators are fixpoints by saturation. What is not CTL goes through a symbolic tableau,
// and fair cycles are found as by Emerson and Lei.
package temporal

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
)

type operator uint8

const (
	opTrue operator = iota
	opFalse
	opHolds // the atom is true
	opFails
	opAnd
	opOr
	opExists
	opAll
	opKnows
	opPossible // for all that some agents know
	opCan
	opCannot
	opNext
	opUntil
	opRelease
)

// A Formula is in negation normal form, and is made together with its negation.
type Formula struct {
	Not *Formula

	op    operator
	atom  *frontend.Expr
	args  []*Formula
	idle  bool // of a quantifier
	state bool // every temporal operator in it is under a quantifier

	views     [][]int // of knowledge: each is agents that pool what they see
	common    bool
	coalition *coalition
}

var duals = [...]operator{
	opTrue: opFalse, opHolds: opFails, opAnd: opOr, opOr: opAnd, opExists: opAll, opAll: opExists,
	opKnows: opPossible, opCan: opCannot, opNext: opNext, opUntil: opRelease, opRelease: opUntil,
}

func newFormula(op operator, args ...*Formula) *Formula {
	f := &Formula{op: op, args: args, Not: &Formula{op: duals[op]}}
	for _, a := range args {
		f.Not.args = append(f.Not.args, a.Not)
	}
	f.state = op < opNext && (op >= opExists || !slices.ContainsFunc(args, func(a *Formula) bool { return !a.state }))
	f.Not.Not, f.Not.state = f, f.state
	return f
}

// Normalise converts a formula. Unless mayIdle is set, no path idles.
func Normalise(f *frontend.Formula, mayIdle bool) *Formula {
	known := map[*frontend.Formula]*Formula{}
	var normal func(f *frontend.Formula) *Formula
	normal = func(f *frontend.Formula) *Formula {
		if known[f] == nil {
			var args []*Formula
			for _, a := range f.Args {
				args = append(args, normal(a))
			}
			known[f] = convert(f, args, mayIdle)
		}
		return known[f]
	}
	root := normal(f)
	root.markNested()
	return root
}

func convert(f *frontend.Formula, args []*Formula, mayIdle bool) *Formula {
	switch f.Op {
	case frontend.Atom:
		n := newFormula(opHolds)
		n.atom, n.Not.atom = f.Expr, f.Expr
		return n
	case frontend.Not:
		return args[0].Not
	case frontend.And:
		return newFormula(opAnd, args...)
	case frontend.Or:
		return newFormula(opOr, args...)
	case frontend.Imply:
		return newFormula(opOr, args[0].Not, args[1])
	case frontend.All, frontend.Exists:
		n := newFormula(map[frontend.Connective]operator{frontend.All: opAll, frontend.Exists: opExists}[f.Op], args...)
		n.idle, n.Not.idle = f.Idle && mayIdle, f.Idle && mayIdle
		return n
	case frontend.EachKnows, frontend.DistributedKnowledge, frontend.CommonKnowledge:
		return newKnowledge(f, args[0])
	case frontend.CanEnforce:
		return newAbility(f, args[0])
	case frontend.Next:
		return newFormula(opNext, args...)
	case frontend.Finally:
		return newFormula(opUntil, newFormula(opTrue), args[0])
	case frontend.Globally:
		return newFormula(opRelease, newFormula(opTrue).Not, args[0])
	case frontend.Until:
		return newFormula(opUntil, args...)
	case frontend.Release:
		return newFormula(opRelease, args...)
	}
	return newFormula(opRelease, args[1], newFormula(opOr, args...)) // a W b is b R (a || b)
}

// walk visits parts of formulas, and the operands of those for which visit is true. It visits each
// once: a part may be shared, as the right side of a W is, and as a tree a chain of those is huge.
func walk(fs []*Formula, visit func(*Formula) (descend bool)) {
	seen := map[*Formula]bool{}
	var all func(fs []*Formula)
	all = func(fs []*Formula) {
		for _, f := range fs {
			if !seen[f] {
				if seen[f] = true; visit(f) {
					all(f.args)
				}
			}
		}
	}
	all(fs)
}

// each visits every part of f.
func (f *Formula) each(visit func(*Formula)) {
	walk([]*Formula{f}, func(g *Formula) bool {
		visit(g)
		return true
	})
}

// Atoms returns the expressions in f.
func (f *Formula) Atoms() (atoms []*frontend.Expr) {
	f.each(func(g *Formula) {
		if g.atom != nil {
			atoms = append(atoms, g.atom)
		}
	})
	return atoms
}

// Idles reports whether some paths of f may idle.
func (f *Formula) Idles() (idles bool) {
	f.each(func(g *Formula) { idles = idles || g.idle })
	return idles
}

// Goal reports whether f says that a state can be reached in which an atom is true, or false.
func (f *Formula) Goal() (atom *frontend.Expr, holds, ok bool) {
	if f.op != opExists || f.args[0].op != opUntil || f.args[0].args[0].op != opTrue {
		return nil, false, false
	}
	goal := f.args[0].args[1]
	return goal.atom, goal.op == opHolds, goal.atom != nil
}

// Existential reports whether a path, a twin or a strategy may be the reason that f holds.
func (f *Formula) Existential() (existential bool) {
	walk([]*Formula{f}, func(g *Formula) bool {
		existential = existential || g.op == opExists || g.op == opPossible || g.op == opCan
		return g.op == opAnd || g.op == opOr
	})
	return existential
}

// Universal reports whether f has an A anywhere, or else speaks of agents.
func (f *Formula) Universal() (universal bool) {
	f.each(func(g *Formula) { universal = universal || g.op == opAll || g.views != nil || g.coalition != nil })
	return universal
}

// Propositional reports whether f has no temporal operator.
func (f *Formula) Propositional() bool { return f.atom != nil }

// operands returns the operands of a chain of And or of Or, down to state formulas.
func (f *Formula) operands(op operator) (all []*Formula) {
	walk([]*Formula{f}, func(g *Formula) bool {
		if g.op != op || g.state {
			all = append(all, g)
			return false
		}
		return true
	})
	return all
}

// recurring returns p if f is G F p for a state formula p.
func (f *Formula) recurring() *Formula {
	if f.op != opRelease || f.args[0].op != opFalse {
		return nil
	}
	if g := f.args[1]; g.op == opUntil && g.args[0].op == opTrue && g.args[1].state {
		return g.args[1]
	}
	return nil
}

// conjuncts sorts the operands of a conjunction on paths by how they are checked.
func (f *Formula) conjuncts(t *tuning.Switches) (now, often, rest []*Formula) {
	for _, a := range f.operands(opAnd) {
		if p := a.recurring(); p != nil && t.On(tuning.RecurAsFairness) {
			often = append(often, p)
		} else if a.state {
			now = append(now, a)
		} else {
			rest = append(rest, a)
		}
	}
	return now, often, rest
}

// peels reports whether E f is a fixpoint over E of f's operands, and so needs no tableau.
func (f *Formula) peels() bool {
	return f.op == opOr || f.op == opNext || f.args[0].state && (f.op == opUntil || f.args[1].state)
}

// TableauBits returns the most bits that a tableau for f or its negation takes.
func (f *Formula) TableauBits(t *tuning.Switches) (most int) {
	seen := map[*Formula]bool{}
	var need func(path *Formula)
	need = func(path *Formula) {
		if seen[path] {
			return
		}
		seen[path] = true
		if _, _, rest := path.conjuncts(t); len(rest) != 1 || !rest[0].peels() || !t.On(tuning.PeelOperator) {
			most = max(most, len(obligations(rest)))
		} else {
			for _, a := range rest[0].args {
				need(a)
			}
		}
	}
	f.each(func(g *Formula) {
		switch g.op {
		case opExists, opCannot:
			need(g.args[0])
		case opAll, opCan:
			need(g.Not.args[0])
		}
	})
	return most
}
