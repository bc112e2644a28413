// Package tree walks and builds the expressions of a resolved model.
package tree

import (
	"slices"

	"github.com/symabs/symabs/frontend"
)

// Walk visits e and all that is below it, operands first. It does not enter functions.
func Walk(e *frontend.Expr, visit func(*frontend.Expr)) {
	if e == nil {
		return
	}
	for _, arg := range e.Args {
		Walk(arg, visit)
	}
	visit(e)
}

// WalkStmt visits s and the statements in it.
func WalkStmt(s *frontend.Stmt, visit func(*frontend.Stmt)) {
	visit(s)
	for _, inner := range s.Body {
		WalkStmt(inner, visit)
	}
}

// Code returns the expressions in a function's statements.
func Code(f *frontend.Func) (all []*frontend.Expr) {
	WalkStmt(f.Body, func(s *frontend.Stmt) {
		if s.Expr != nil {
			all = append(all, s.Expr)
		}
	})
	return all
}

// Labels returns the expressions of an edge, some of which may be nil.
func Labels(e *frontend.Edge) []*frontend.Expr {
	return append([]*frontend.Expr{e.Guard, e.Channel}, e.Updates...)
}

// AgentCode returns the expressions of an agent's locations and edges, some of which may be nil.
func AgentCode(a *frontend.Agent) (code []*frontend.Expr) {
	for _, l := range a.Locations {
		code = append(code, l.Invariant)
	}
	for _, e := range a.Edges {
		code = append(code, Labels(e)...)
	}
	return code
}

// Foreign returns the cells that an agent observes and does not own.
func Foreign(m *frontend.Model, a *frontend.Agent) []int {
	return slices.DeleteFunc(slices.Clone(a.Observes), func(cell int) bool { return m.Cells[cell].Agent == a })
}

// Reach returns the variables and functions that expressions name, also through calls, each once.
// A function comes after those that it calls.
func Reach(exprs ...*frontend.Expr) (vars []*frontend.Var, funcs []*frontend.Func) {
	seen := map[any]bool{}
	var visit func(*frontend.Expr)
	visit = func(e *frontend.Expr) {
		switch {
		case e.Op == frontend.OpVar && !seen[e.Var]:
			seen[e.Var], vars = true, append(vars, e.Var)
		case e.Op == frontend.OpCall && !seen[e.Func]:
			seen[e.Func] = true
			for _, inner := range Code(e.Func) {
				Walk(inner, visit)
			}
			funcs = append(funcs, e.Func)
		}
	}
	for _, e := range exprs {
		Walk(e, visit)
	}
	return vars, funcs
}

// Changes tells whether f may store to v, which is one of its parameters or locals.
func Changes(f *frontend.Func, v *frontend.Var) (changes bool) {
	for _, code := range Code(f) {
		Walk(code, func(e *frontend.Expr) {
			switch e.Op {
			case frontend.OpAssign, frontend.OpPostfix, frontend.OpSetClock:
				changes = changes || within(e.Args[0], v)
			case frontend.OpCall:
				for i, p := range e.Func.Params {
					changes = changes || p.Storage == frontend.Reference && within(e.Args[i], v) && Changes(e.Func, p)
				}
			}
		})
	}
	return changes
}

// within tells whether a place may be v or a part of it.
func within(place *frontend.Expr, v *frontend.Var) bool {
	switch place.Op {
	case frontend.OpIndex, frontend.OpField:
		return within(place.Args[0], v)
	case frontend.OpCond:
		return within(place.Args[1], v) || within(place.Args[2], v)
	}
	return place.Var == v
}

// Equal tells whether two expressions are the same but for their positions.
func Equal(a, b *frontend.Expr) bool {
	return a.Op == b.Op && a.With == b.With && a.Value == b.Value && a.Var == b.Var && a.Func == b.Func &&
		a.Agent == b.Agent && slices.EqualFunc(a.Args, b.Args, Equal)
}

// Replace copies e with the parts for which with gives an expression replaced by it. It does not
// look inside those parts.
func Replace(e *frontend.Expr, with func(*frontend.Expr) *frontend.Expr) *frontend.Expr {
	if e == nil {
		return nil
	}
	if other := with(e); other != nil {
		return other
	}
	clone := *e
	clone.Args = make([]*frontend.Expr, len(e.Args))
	for i, arg := range e.Args {
		clone.Args[i] = Replace(arg, with)
	}
	return &clone
}
