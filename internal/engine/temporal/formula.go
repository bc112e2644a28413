// Package temporal checks CTL* on sets of states, and explains its answers by paths.
//
// Only E is ever computed: A holds where E of the negation does not, in the dual world. In a
// concrete model that is the same world. In an abstract one, what is sure and what is possible are
// each other's duals, which gives three-valued verdicts at no further cost.
//
// The CTL operators are fixpoints by saturation. What is not CTL goes through a symbolic tableau,
// and fair cycles are found as by Emerson and Lei.
package temporal

import (
	"slices"

	"github.com/symabs/symabs/frontend"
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
}

var duals = [...]operator{
	opTrue: opFalse, opHolds: opFails, opAnd: opOr, opOr: opAnd, opExists: opAll, opAll: opExists,
	opNext: opNext, opUntil: opRelease, opRelease: opUntil,
}

func newFormula(op operator, args ...*Formula) *Formula {
	f := &Formula{op: op, args: args, Not: &Formula{op: duals[op]}}
	for _, a := range args {
		f.Not.args = append(f.Not.args, a.Not)
	}
	f.state = op == opExists || op == opAll || op < opNext && !slices.ContainsFunc(args, func(a *Formula) bool { return !a.state })
	f.Not.Not, f.Not.state = f, f.state
	return f
}

// Normalise converts a formula. Unless mayIdle is set, no path idles.
func Normalise(f *frontend.Formula, mayIdle bool) *Formula {
	var args []*Formula
	for _, a := range f.Args {
		args = append(args, Normalise(a, mayIdle))
	}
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

// each visits every part of f once.
func (f *Formula) each(seen map[*Formula]bool, visit func(*Formula)) {
	if !seen[f] {
		seen[f] = true
		visit(f)
		for _, a := range f.args {
			a.each(seen, visit)
		}
	}
}

// Atoms returns the expressions in f.
func (f *Formula) Atoms() (atoms []*frontend.Expr) {
	f.each(map[*Formula]bool{}, func(g *Formula) {
		if g.atom != nil {
			atoms = append(atoms, g.atom)
		}
	})
	return atoms
}

// Idles reports whether some paths of f may idle.
func (f *Formula) Idles() (idles bool) {
	f.each(map[*Formula]bool{}, func(g *Formula) { idles = idles || g.idle })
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

// Existential reports whether a path may be the reason that f holds.
func (f *Formula) Existential() bool {
	return f.op == opExists || (f.op == opAnd || f.op == opOr) && slices.ContainsFunc(f.args, (*Formula).Existential)
}

// Propositional reports whether f has no temporal operator.
func (f *Formula) Propositional() bool { return f.atom != nil }

// operands returns the operands of a chain of And or of Or, down to state formulas.
func (f *Formula) operands(op operator) []*Formula {
	if f.op != op || f.state {
		return []*Formula{f}
	}
	var all []*Formula
	for _, a := range f.args {
		all = append(all, a.operands(op)...)
	}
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
func (f *Formula) conjuncts() (now, often, rest []*Formula) {
	for _, a := range f.operands(opAnd) {
		if p := a.recurring(); p != nil {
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
func (f *Formula) TableauBits() int {
	var need func(path *Formula) int
	need = func(path *Formula) (most int) {
		_, _, rest := path.conjuncts()
		if len(rest) != 1 || !rest[0].peels() {
			return len(obligations(rest))
		}
		for _, a := range rest[0].args {
			most = max(most, need(a))
		}
		return most
	}
	most := 0
	f.each(map[*Formula]bool{}, func(g *Formula) {
		switch g.op {
		case opExists:
			most = max(most, need(g.args[0]))
		case opAll:
			most = max(most, need(g.Not.args[0]))
		}
	})
	return most
}
