package simulate

import (
	"fmt"

	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/report"
)

// How many choices and clocks are shown unasked.
const (
	menuLength = 30
	menuClocks = 12
)

// menu lists the first choices of the last state, or all if most is negative.
func (s *Simulator) menu(most int) {
	where, later := "at the start", ""
	if n := len(s.run.Steps); n > 0 {
		where = fmt.Sprintf("after step %d", n)
	}
	if s.run.timed() {
		if waited := s.run.waited(); waited.Sign() > 0 {
			where += ", having waited " + waited.RatString()
		}
		later = ", now or later"
		s.clocks(menuClocks)
		s.out.Text(leeway(s.model, s.now(), s.state()))
	}
	next := s.prospects()
	if next.fault != nil {
		s.out.Line(console.Red.Of("fault "), console.Plain.Of(where+condition(", ", next.faulty)+": "+next.fault.Error()))
	}
	if s.cut {
		s.tellOfCut()
	} else if len(next.steps) == 0 {
		s.out.Text("deadlock " + where + ": no agent can move" + later)
		return
	}
	s.out.Text("choices " + where + ":")
	printer := report.NewSteps(s.out, s.model, len(next.steps))
	for i, chance := range next.steps {
		if i == most {
			s.out.Line(console.Faint.Of(fmt.Sprintf("  ... and %d more; list shows them all", len(next.steps)-most)))
			return
		}
		printer.Choice(i+1, s.passage(chance.Step, earliest(s.run.elapsed, chance.When)), condition("", chance.When))
	}
}

// condition says when something can happen, after a lead. It is empty without time.
func condition(lead string, when []explicit.Span) string {
	if when == nil {
		return ""
	}
	return lead + "if " + window(when)
}

// clocks shows the first clocks of a run with time.
func (s *Simulator) clocks(most int) {
	if s.run.timed() && len(s.model.Clocks) > 0 {
		s.out.Line(console.Plain.Of("clocks "), console.Cyan.Of(report.Clocks(s.model, s.now().Clocks(), most)))
	}
}
