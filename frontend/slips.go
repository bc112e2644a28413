package frontend

// This file tells where "=" was written for "==", "&&" for a comma, or ";" for "&&".

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// cannotAssign objects to the "=" of e where nothing may change.
func (r *resolver) cannotAssign(e *syntax.Expr) *failure {
	slip := failf(at(e.Pos), `%s cannot assign; write "==" to compare`, r.pure)
	if r.observing && !e.Temporal { // a property that is refused anyway must not stop the others
		if failed := r.attempt(func() { r.expr(e.Args[0]) }); failed != nil {
			slip.refused = failed.refused
		}
	}
	return slip
}

// truth resolves the condition of a statement. An "=" is legal there, but suspect.
func (r *resolver) truth(e *syntax.Expr) *Expr {
	r.testing = true
	value := r.scalar(e)
	r.testing = false
	if e.LooksCompared() {
		r.warn(at(e.Pos), `this condition assigns; write "==" to compare, or put it in a second pair of parentheses`)
	}
	return value
}

// suspectRate warns of a condition that a ";" has cut from an invariant. Uppaal reads a rate there.
func (r *resolver) suspectRate(rate *syntax.Expr) {
	if r.looksLikeCondition(rate) {
		r.warn(at(rate.Start()), `what follows ";" in an invariant is a rate, and is ignored; write "&&" between conditions`)
	}
}

// looksLikeCondition does not resolve e, since a rate may hold what is refused elsewhere.
func (r *resolver) looksLikeCondition(e *syntax.Expr) bool {
	switch e.Kind {
	case syntax.Index:
		return r.looksLikeCondition(e.Args[0])
	case syntax.Ident:
		sym := r.scope.find(e.Op)
		return sym != nil && sym.value != nil && element(sym.value.Type).Kind == Bool
	case syntax.Call:
		sym := r.scope.find(e.Args[0].Op)
		return sym != nil && sym.function != nil && sym.function.Result == boolType
	}
	return binaryOps[e.Op] >= OpXor || slices.Contains([]string{"&&", "||", "imply", "!", "forall", "exists"}, e.Op)
}

// suspectAssignment blames the "=" of e if it is likely to be the cause of an error, now or in a call.
func (r *resolver) suspectAssignment(e *syntax.Expr) {
	switch left := e.Args[0]; {
	case !r.testing && left.Kind == syntax.Binary && left.Op == "&&":
		panic(failf(at(left.Pos), `"&&" cannot join assignments; write "," between them`))
	case !r.testing:
	case r.attempt(func() { r.write(left, false) }) != nil:
		panic(failf(at(e.Pos), `what stands before this "=" cannot be assigned; write "==" to compare`))
	default:
		r.function.suspect = cmp.Or(r.function.suspect, at(e.Pos))
	}
}

// suspectCall blames an "=" in a condition of f, if its call at pos may change nothing but does.
func (r *resolver) suspectCall(pos Pos, f *function) {
	switch {
	case f.suspect == Pos{}:
	case r.pure != "":
		panic(failf(pos, `%s may have no side effect, but this changes %q; if the "=" at %s is to compare, write "=="`, r.pure, f.changes, f.suspect))
	case r.function != nil:
		r.function.suspect = cmp.Or(r.function.suspect, f.suspect)
	}
}
