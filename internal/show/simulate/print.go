package simulate

import (
	"errors"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/hook"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/report"
)

// print shows the value of an expression where the run ends, or why it has none.
func (s *Simulator) print(text string) error {
	if text == "" {
		return errors.New("print takes an expression, such as a variable or a condition")
	}
	messages := report.Diagnostics{To: s.faults.To} // a new one, or a repeated mistake would get no answer
	resolve := hook.Expression.(func(*frontend.Model, string, string) (*frontend.Expr, *frontend.Model, error))
	if e, m, err := resolve(s.model, "print", text); err != nil {
		messages.Error(err)
	} else {
		messages.Model = m
		s.evaluate(e, &messages)
	}
	return nil
}

func (s *Simulator) evaluate(e *frontend.Expr, messages *report.Diagnostics) {
	for _, w := range messages.Model.Warnings {
		messages.Warn(w.Pos, w.Message)
	}
	now := s.now()
	s.cut = false
	if scalars, fault := now.Value(e, s.state()); fault != nil {
		messages.Fault(fault)
	} else {
		s.out.Line(console.Cyan.Of("  " + report.Datum(s.model, e.Type, scalars, now.Clocks())))
	}
	if s.cut { // deadlock was judged by some of the steps
		s.tellOfCut()
	}
}
