package tree

import "github.com/symabs/symabs/frontend"

// ClockTest returns the first comparison of a clock in e, or nil. No function has one. e may be nil.
func ClockTest(e *frontend.Expr) *frontend.Expr {
	if e == nil || e.Op == frontend.OpTestClock {
		return e
	}
	for _, arg := range e.Args {
		if test := ClockTest(arg); test != nil {
			return test
		}
	}
	return nil
}

// ClockUse returns the first name of a clock in the code of a model's agents, or else in a function
// that they call. It is nil unless the model is timed.
func ClockUse(m *frontend.Model) (use *frontend.Expr) {
	var code []*frontend.Expr
	for _, a := range m.Agents {
		code = append(code, AgentCode(a)...)
	}
	_, funcs := Reach(code...)
	for _, f := range funcs {
		code = append(code, Code(f)...)
	}
	for _, e := range code {
		Walk(e, func(e *frontend.Expr) {
			if use == nil && e.Op == frontend.OpVar && e.Var.Storage == frontend.Clocks {
				use = e
			}
		})
	}
	return use
}
