package unparse

import (
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// conjuncts are formulas that all hold.
type conjuncts []*frontend.Formula

func conjunctsOf(f *frontend.Formula) conjuncts {
	if f.Op == frontend.And {
		return f.Args
	}
	return conjuncts{f}
}

// negates tells whether c is the negation of d, and shares its operands.
func (c conjuncts) negates(d conjuncts) bool {
	return len(c) == 1 && c[0].Op == frontend.Not && slices.Equal(conjunctsOf(c[0].Args[0]), d)
}

// disjuncts prints the operands of an Or. The front end spells out xor, == and ?: between formulas
// as (c && a) || (!c && b), with c shared. Printed so, a chain would double at each link.
func (p *printer) disjuncts(args []*frontend.Formula) (texts []string) {
	for len(args) > 0 {
		last, rest := args[len(args)-1], args[:len(args)-1]
		before, n := firstCase(rest, conjunctsOf(last))
		text := p.either(before, conjunctsOf(last))
		if text == "" {
			text, n = p.formula(last), 0
		}
		texts, args = append(texts, "("+text+")"), rest[:len(rest)-n]
	}
	slices.Reverse(texts)
	return texts
}

// firstCase returns what may be the first case of a choice, and how many of the last disjuncts it
// takes up. That is one, but for c ? true : b with an Or for c, whose operands then stand here.
func firstCase(disjuncts []*frontend.Formula, second conjuncts) (_ conjuncts, n int) {
	if len(disjuncts) == 0 {
		return nil, 0
	}
	if f := second[0]; f.Op == frontend.Not && f.Args[0].Op == frontend.Or {
		if c := f.Args[0]; slices.Equal(c.Args, disjuncts[max(len(disjuncts)-len(c.Args), 0):]) {
			return conjuncts{c}, len(c.Args)
		}
	}
	return conjunctsOf(disjuncts[len(disjuncts)-1]), 1
}

// either prints one || other as a choice, if one has an operand that the other has negated.
func (p *printer) either(one, other conjuncts) string {
	for _, sides := range [][2]conjuncts{{one, other}, {other, one}} {
		holds, fails := sides[0], sides[1]
		for i, f := range fails {
			if f.Op != frontend.Not || f.Args[0].Op == frontend.Atom {
				continue
			}
			shared := conjunctsOf(f.Args[0])
			if j := slices.Index(holds, shared[0]); j >= 0 && slices.Equal(holds[j:min(j+len(shared), len(holds))], shared) {
				return p.choice(f.Args[0], slices.Concat(holds[:j], holds[j+len(shared):]), slices.Concat(fails[:i], fails[i+1:]))
			}
		}
	}
	return ""
}

func (p *printer) choice(cond *frontend.Formula, then, otherwise conjuncts) string {
	text := "(" + p.formula(cond) + ")"
	switch {
	case then.negates(otherwise):
		return text + " xor " + p.conjunction(otherwise)
	case otherwise.negates(then):
		return "!(" + text + " xor " + p.conjunction(then) + ")"
	}
	return text + " ? " + p.conjunction(then) + " : " + p.conjunction(otherwise)
}

// conjunction prints c in brackets.
func (p *printer) conjunction(c conjuncts) string {
	switch len(c) {
	case 0:
		return "true"
	case 1:
		return "(" + p.formula(c[0]) + ")"
	}
	return "(" + strings.Join(p.operands(c), " && ") + ")"
}
