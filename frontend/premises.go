package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// premises collects the left sides of a property's implications, each with one case for each
// value of the quantifiers around it.
type premises struct {
	written []*syntax.Expr
	cases   map[*syntax.Expr][]*Expr
}

func (p *premises) add(written *syntax.Expr, e *Expr) {
	if p.cases == nil {
		p.cases = map[*syntax.Expr][]*Expr{}
	}
	if p.cases[written] == nil {
		p.written = append(p.written, written)
	}
	p.cases[written] = append(p.cases[written], e)
}

func (p *premises) all() []*Expr {
	var all []*Expr
	for _, written := range p.written {
		pos := at(written.Start())
		premise := *junction(pos, OpOr, p.cases[written]...)
		premise.Pos = pos
		all = append(all, &premise)
	}
	return all
}

// findPremises collects those of an atom.
func (r *resolver) findPremises(e *syntax.Expr) {
	switch {
	case !hasPremise(e):
	case e.Op == "imply":
		r.premises.add(e.Args[0], r.unless(true, e.Args[0], r.scalar))
	case e.Op == "forall":
		r.forEach(e, func() { r.findPremises(e.Args[0]) })
	default:
		for _, arg := range e.Args {
			r.findPremises(arg)
		}
	}
}

// hasPremise reports whether an implication stands at the top of e, or under its && and forall.
func hasPremise(e *syntax.Expr) bool {
	if e.Kind == syntax.Binary && e.Op == "&&" || e.Kind == syntax.Quantifier && e.Op == "forall" {
		return slices.ContainsFunc(e.Args, hasPremise)
	}
	return e.Kind == syntax.Binary && e.Op == "imply"
}
