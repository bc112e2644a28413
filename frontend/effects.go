package frontend

import "github.com/symabs/symabs/frontend/internal/syntax"

// write checks that e, which has been resolved, is a place that may be written. If it really is
// written, and not just passed by reference, that counts as an effect.
func (r *resolver) write(e *syntax.Expr, really bool) {
	pos := at(e.Start())
	switch {
	case e.Kind == syntax.Dot && r.namesAgent(e.Args[0]):
		if really {
			r.changesState(pos, e.Op)
		}
	case e.Kind == syntax.Index, e.Kind == syntax.Dot:
		r.write(e.Args[0], really)
	case e.Kind == syntax.Cond:
		r.write(e.Args[1], really)
		r.write(e.Args[2], really)
	case e.Kind == syntax.Ident:
		r.writeName(pos, e.Op, really)
	case e.Assigns() && e.Kind != syntax.Postfix: // it stands for the variable that it has written already
	default:
		panic(failf(pos, "this is not a variable, so it cannot be assigned or passed by reference"))
	}
}

func (r *resolver) writeName(pos Pos, name string, really bool) {
	sym := r.lookup(name)
	if sym != nil && sym.unassigned != nil {
		sym.unassigned.assigned = true // the instance will be built again
		return
	}
	if sym == nil || sym.readOnly {
		panic(failf(pos, "%q is a constant, so it cannot be assigned or passed by reference without const", name))
	}
	if !really {
		return
	}
	switch v, _, _ := locate(sym.value); {
	case v.Storage == State, v.Storage == Clocks:
		r.changesState(pos, name)
	case r.function == nil:
		panic(failf(pos, "%s cannot change %q", r.pure, name))
	case v.Storage == Reference:
		r.function.writes[v] = true
	}
}

// changesState notes that the code at pos changes a state variable or a clock.
func (r *resolver) changesState(pos Pos, name string) {
	if r.pure != "" {
		panic(failf(pos, "%s may have no side effect, but this changes %q", r.pure, name))
	}
	if r.function != nil && r.function.changes == "" {
		r.function.changes = name
	}
}
