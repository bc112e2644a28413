package frontend

import (
	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// integer evaluates a bound or a size.
func (r *resolver) integer(e *syntax.Expr) int {
	saved := r.context
	r.pure, r.function = "a constant expression", nil
	value := r.evaluate(r.scalar(e))[0]
	r.context = saved
	return value
}

// evaluate gives the scalars of an expression that must be known when the model is loaded.
func (r *resolver) evaluate(e *Expr) []int {
	if e.Op == OpConst {
		return []int{e.Value}
	}
	ev := &evaluator{steps: &r.steps, limit: limits.ConstantSteps, origin: e.Pos}
	if r.starting {
		ev.state = func(v *Var) []int {
			r.readAtStart[v] = e.Pos
			return r.start[v.Base : v.Base+v.Type.Size]
		}
	}
	return ev.value(e).scalars
}

// foldCall gives the result of a call that ends soon, with no fault and no look at the state.
func (r *resolver) foldCall(call *Expr) *Expr {
	const soon, inAll = 100_000, limits.ConstantSteps / 10
	if isScalar(call.Type) && r.foldSteps < inAll && allFixed(call.Args) {
		ev := &evaluator{steps: &r.foldSteps, limit: r.foldSteps + soon}
		r.attempt(func() { call = constant(call.Pos, call.Type, ev.scalar(call)) })
	}
	return call
}

// fixedPlace locates a place that must be the same in every state, and makes its indices constants.
func (r *resolver) fixedPlace(e *Expr) (*Var, int) {
	for part := e; part.Op == OpIndex || part.Op == OpField; part = part.Args[0] {
		if part.Op == OpIndex {
			i := r.evaluate(part.Args[1])[0]
			checkIndex(part, i)
			if part.Args[1].Op != OpConst {
				part.Args[1] = constant(part.Args[1].Pos, intType, i)
			}
		}
	}
	v, offset, ok := locate(e)
	if !ok {
		panic(failf(e.Pos, "expected a variable, or an element or field of one"))
	}
	return v, offset
}

func checkIndex(e *Expr, i int) {
	if array := e.Args[0].Type; i < array.Lo || i > array.Hi {
		panic(failf(e.Pos, "the index %d is outside the bounds [%d,%d]", i, array.Lo, array.Hi))
	}
}
