package frontend

// This file tells where "=" was written for "==", and "&&" for a comma.

import (
	"cmp"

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
	return value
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
