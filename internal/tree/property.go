package tree

import "github.com/symabs/symabs/frontend"

// Atoms returns the expressions of a property, those of a shared operand once.
func Atoms(p *frontend.Property) (all []*frontend.Expr) {
	MapAtoms(p, func(e *frontend.Expr) *frontend.Expr {
		all = append(all, e)
		return e
	})
	return all
}

// MapAtoms copies a property with other expressions. An operand that is shared stays so.
func MapAtoms(p *frontend.Property, with func(*frontend.Expr) *frontend.Expr) *frontend.Property {
	out, copies := &frontend.Property{Name: p.Name, Timed: p.Timed}, map[*frontend.Formula]*frontend.Formula{}
	var formula func(*frontend.Formula) *frontend.Formula
	formula = func(f *frontend.Formula) *frontend.Formula {
		if copies[f] != nil {
			return copies[f]
		}
		clone := &frontend.Formula{Op: f.Op, Idle: f.Idle, Group: f.Group, Information: f.Information}
		if f.Op == frontend.Atom {
			clone.Expr = with(f.Expr)
		}
		for _, arg := range f.Args {
			clone.Args = append(clone.Args, formula(arg))
		}
		copies[f] = clone
		return clone
	}
	if p.Formula != nil {
		out.Formula = formula(p.Formula)
	}
	if x := p.Extremum; x != nil {
		out.Extremum = &frontend.Extremum{Sup: x.Sup}
		if x.Where != nil {
			out.Extremum.Where = with(x.Where)
		}
		for _, e := range x.Of {
			out.Extremum.Of = append(out.Extremum.Of, with(e))
		}
	}
	return out
}
