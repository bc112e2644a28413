package graph

// This file is the substitution of values for variables in Algorithms 2 and 3.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// values gives the expressions that stand for hidden cells.
type values map[int]*frontend.Expr

// affects tells whether code that names v cannot stay as it is.
func (r *rewriter) affects(known values, v *frontend.Var) bool {
	return v.Storage == frontend.State && (r.vanished[v] || known.hold(cellsOf(v)))
}

func (known values) hold(cells cellSet) bool {
	return len(cells.where(func(c int) bool { return known[c] != nil })) > 0
}

// pure rewrites an expression with no side effect to read known values: in place where it can, else
// through a function with the given name. No function may test a clock, so those tests stay in place.
func (r *rewriter) pure(e *frontend.Expr, known values, name string) *frontend.Expr {
	return tree.Replace(e, func(e *frontend.Expr) *frontend.Expr {
		if e.Op == frontend.OpAnd || e.Type.Kind != frontend.Int && e.Type.Kind != frontend.Bool || tree.ClockTest(e) != nil {
			return nil
		}
		if direct, ok := r.substitute(e, known); ok {
			return direct
		}
		vars, _ := tree.Reach(e)
		vars = slices.DeleteFunc(vars, func(v *frontend.Var) bool { return !r.affects(known, v) })
		result := tree.Bool
		if value := effectsOf().eval(e)[0]; e.Type.Kind == frontend.Int {
			result = tree.Range(int(value.lo), int(value.hi))
		}
		return r.enclose(name, result, []*frontend.Expr{e}, vars, r.starting(known))
	})
}

// starting gives each cell of a local copy of a variable its first value.
func (r *rewriter) starting(known values) func(cell int) *frontend.Expr {
	return func(cell int) *frontend.Expr {
		if known[cell] != nil {
			return known[cell]
		} else if r.vanished[r.out.Cells[cell].Var] {
			return r.initial(cell)
		}
		return r.place(cell)
	}
}

// substitute puts known values in the place of their cells, which e must not change. It fails if e
// reaches one of them, or a vanished variable, other than by naming that one cell.
func (r *rewriter) substitute(e *frontend.Expr, known values) (_ *frontend.Expr, ok bool) {
	ok = true
	var with func(*frontend.Expr) *frontend.Expr
	// indices substitutes in the indices of a place, and leaves its variable alone.
	var indices func(*frontend.Expr) *frontend.Expr
	indices = func(place *frontend.Expr) *frontend.Expr {
		if place.Op == frontend.OpVar {
			return place
		}
		clone := *place
		clone.Args = []*frontend.Expr{indices(place.Args[0])}
		if place.Op == frontend.OpIndex {
			clone.Args = append(clone.Args, tree.Replace(place.Args[1], with))
		}
		return &clone
	}
	with = func(e *frontend.Expr) *frontend.Expr {
		if e.Op == frontend.OpCall {
			inside := tree.Code(e.Func)
			for i, p := range e.Func.Params {
				if p.Storage == frontend.Reference {
					inside = append(inside, e.Args[i])
				}
			}
			vars, _ := tree.Reach(inside...)
			ok = ok && !slices.ContainsFunc(vars, func(v *frontend.Var) bool { return r.affects(known, v) })
		}
		v := root(e)
		if v == nil || !r.affects(known, v) {
			return nil
		}
		cells, certain := covered(e)
		if !r.vanished[v] && !known.hold(cells) {
			return indices(e)
		} else if certain && !tree.Compound(e.Type) && known.hold(cells) {
			return known[cells.sorted()[0]]
		}
		ok = false
		return e
	}
	e = tree.Replace(e, with)
	return e, ok
}

// root returns the variable that e names or is a part of, if there is one.
func root(e *frontend.Expr) *frontend.Var {
	for e.Op == frontend.OpIndex || e.Op == frontend.OpField {
		e = e.Args[0]
	}
	return e.Var
}
