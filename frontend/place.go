package frontend

import "slices"

// In Uppaal an assignment, ++x included, is itself a variable: ++x = 1. An Expr has no such place,
// so it is spelt out as (++x ? x : x) = 1. An index or a condition that picks the variable must be
// evaluated only once, so a temporary keeps it: (++a[t = i++] ? a[t] : a[t]) = 1.

// asPlace spells out the assignments that stand for variables in e.
func (r *resolver) asPlace(e *Expr) *Expr {
	switch e.Op {
	case OpIndex, OpField:
		return withArgs(e, r.asPlace(e.Args[0]), e.Args[1:]...)
	case OpCond:
		if e.Args[1] != e.Args[2] {
			return withArgs(e, e.Args[0], r.asPlace(e.Args[1]), r.asPlace(e.Args[2]))
		}
	case OpAssign:
		first, again := r.twice(e.Args[0])
		r.spend(e.Pos, 3*weight(again))
		effect := withArgs(e, first, e.Args[1])
		if !isScalar(e.Type) {
			effect = binary(e.Pos, OpEq, effect, again)
		}
		return &Expr{Op: OpCond, Pos: e.Pos, Type: e.Type, Args: []*Expr{effect, again, again}}
	}
	return e
}

// asCopy gives the value of a scalar in a form that is no place. Folding makes x of x + 0, which a
// reference must not follow.
func asCopy(e *Expr) *Expr {
	if !slices.Contains([]Op{OpVar, OpIndex, OpField, OpCond, OpAssign}, e.Op) {
		return e
	}
	op := OpAdd
	if e.Type.Kind == Bool {
		op = OpNe
	}
	return binary(e.Pos, op, e, constant(e.Pos, intType, 0))
}

// twice gives a place, and an expression that finds the same place afterwards and has no effect.
func (r *resolver) twice(e *Expr) (first, again *Expr) {
	switch e.Op {
	case OpField:
		first, again = r.twice(e.Args[0])
		return withArgs(e, first), withArgs(e, again)
	case OpIndex:
		first, again = r.twice(e.Args[0])
		keep, kept := r.remember(e.Args[1])
		return withArgs(e, first, keep), withArgs(e, again, kept)
	case OpCond:
		if e.Args[1] == e.Args[2] { // asPlace made it
			return e, e.Args[1]
		}
		keep, kept := r.remember(e.Args[0])
		then, thenAgain := r.twice(e.Args[1])
		otherwise, otherwiseAgain := r.twice(e.Args[2])
		return withArgs(e, keep, then, otherwise), withArgs(e, kept, thenAgain, otherwiseAgain)
	}
	return e, e
}

// remember gives an expression that stores the value of e, and one that reads it back.
func (r *resolver) remember(e *Expr) (keep, kept *Expr) {
	if e.Op == OpConst {
		return e, e
	}
	v := &Var{Name: "kept", Pos: e.Pos, Type: intType, Storage: Local}
	*r.temporaries = append(*r.temporaries, &Stmt{Kind: StmtDeclare, Pos: e.Pos, Var: v})
	return &Expr{Op: OpAssign, Pos: e.Pos, Type: intType, Args: []*Expr{place(v), e}}, place(v)
}

func withArgs(e, first *Expr, rest ...*Expr) *Expr {
	out := *e
	out.Args = append([]*Expr{first}, rest...)
	return &out
}

// enclosed moves updates of an edge into a function, since only a function can declare their
// temporaries. The edge's select variables become the parameters.
func enclosed(updates []*Expr, temporaries []*Stmt, selects []*Var) *Expr {
	pos := updates[0].Pos
	f := &Func{Name: "update", Pos: pos, Result: voidType, Body: &Stmt{Kind: StmtBlock, Pos: pos, Body: temporaries}}
	call := &Expr{Op: OpCall, Pos: pos, Type: voidType, Func: f}
	for _, v := range selects {
		f.Params = append(f.Params, &Var{Name: v.Name, Pos: v.Pos, Type: v.Type, Storage: Local})
		call.Args = append(call.Args, place(v))
	}
	var rename func(*Expr)
	rename = func(e *Expr) {
		if i := slices.Index(selects, e.Var); i >= 0 {
			e.Var = f.Params[i]
		}
		for _, arg := range e.Args {
			rename(arg)
		}
	}
	for _, update := range updates {
		rename(update)
		f.Body.Body = append(f.Body.Body, &Stmt{Kind: StmtExpr, Pos: update.Pos, Expr: update})
	}
	return call
}
