package graph

// This file tells which formulas a simulation preserves (section 4.1).

import (
	"github.com/symabs/symabs/frontend"
)

// A shape is what a formula asks of a model, once its negations are pushed inwards.
type shape struct {
	universal, existential bool // it has such a path quantifier

	// These tell of a quantifier whose witness or counterexample may have to be infinite. Any other
	// does not care whether a state loops on itself.
	endless bool
	idles   bool // the same, for one whose paths may idle

	// An atom that follows another is read back as one with it, which may skip it and its fault.
	skippable []*frontend.Expr
}

// A signed formula is a part of a formula that stands under an even number of negations, or not.
type signed struct {
	*frontend.Formula
	positive bool
}

func (f signed) arg(i int) signed {
	negated := f.Op == frontend.Not || f.Op == frontend.Imply && i == 0
	return signed{f.Args[i], f.positive != negated}
}

// shapeOf looks at each operand twice at most, however often it is shared. f may be nil.
func shapeOf(f *frontend.Formula) (s shape) {
	seen, finite := map[signed]bool{}, finiteness{}
	var visit func(signed)
	visit = func(f signed) {
		if seen[f] {
			return
		}
		seen[f] = true
		if f.Op == frontend.All || f.Op == frontend.Exists {
			universal := (f.Op == frontend.All) == f.positive
			s.universal, s.existential = s.universal || universal, s.existential || !universal
			if !finite.of(signed{f.Args[0], f.Op == frontend.Exists}) {
				s.idles, s.endless = s.idles || f.Idle, s.endless || !f.Idle
			}
		}
		for i, arg := range f.Args {
			if visit(f.arg(i)); f.Op < frontend.All && i > 0 && arg.Op == frontend.Atom && f.Args[i-1].Op == frontend.Atom {
				s.skippable = append(s.skippable, arg.Expr)
			}
		}
	}
	if f != nil {
		visit(signed{f, true})
	}
	return s
}

// finiteness remembers which path formulas are made of F and U alone. A path that meets one does so
// in a finite part, with or without repeated states.
type finiteness map[signed]bool

func (known finiteness) of(f signed) bool {
	finite, ok := known[f]
	if ok {
		return finite
	}
	switch f.Op {
	case frontend.All, frontend.Exists:
		return true
	case frontend.Next:
		return false
	case frontend.Finally, frontend.Until:
		finite = f.positive
	case frontend.Globally, frontend.Release, frontend.WeakUntil:
		finite = !f.positive
	default:
		finite = true
	}
	for i := range f.Args {
		finite = finite && known.of(f.arg(i))
	}
	known[f] = finite
	return finite
}

// reaches tells whether f is a quantifier and an operator before an atom, as in EF p.
func reaches(f *frontend.Formula, quantifier, operator frontend.Connective) bool {
	return f.Op == quantifier && f.Args[0].Op == operator && f.Args[0].Args[0].Op == frontend.Atom
}

// isReachability tells whether f, which may be nil, is AG or EF before an atom.
func isReachability(f *frontend.Formula) bool {
	return f != nil && (reaches(f, frontend.All, frontend.Globally) || reaches(f, frontend.Exists, frontend.Finally))
}
