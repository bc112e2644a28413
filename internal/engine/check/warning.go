package check

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// IdlingNote explains a verdict that would be true if no path idled.
const IdlingNote = "this is false only because a state that is neither urgent nor committed may idle for ever; " +
	"with AF in place of A<> a step must be taken if there is one, and it holds"

// NoStrategyYet is the reason for a verdict that the limit on the search for strategies has left open.
const NoStrategyYet = "the coalition could win if it saw everything; the search for a uniform strategy has neither found one nor ruled all out within its limit"

// Provisos warns of what the strategies rest on by which one side of a question holds.
func Provisos(c *temporal.Checker, q *Question, side *temporal.Formula) (warnings []verdict.Warning) {
	warn := func(l temporal.Likelihood, does, may, why string) {
		var message string
		switch l {
		case temporal.Never:
			return
		case temporal.Abstractly:
			message = "as far as the abstraction shows, a strategy for " + q.Name + " " + may
		case temporal.Somewhere:
			message = "from some state, which the verdict may not need, a strategy for " + q.Name + " " + does
		case temporal.Certainly:
			message = "the strategy for " + q.Name + " " + does
		}
		warnings = append(warnings, verdict.Warning{Pos: q.Pos, Message: message + why})
	}
	p := c.Provisos(side)
	const stall = ": members choose steps that cannot be taken, such as a handshake with no partner, and the state repeats for ever"
	warn(p.Stall, "can stall", "may stall", stall)
	if p.Foiled {
		warnings = append(warnings, verdict.Warning{Pos: q.Pos, Message: "a strategy for " + q.Name + " fails only because it can stall" + stall})
	}
	warn(p.Unfair, "has no fair outcome", "may have no fair outcome", ", and without one it enforces anything")
	return warnings
}

// FaultWarning warns of a fault beside a verdict that stands.
func FaultWarning(f *verdict.Fault) verdict.Warning {
	return verdict.Warning{Pos: f.Pos, Message: "a fault is reachable: " + f.Message}
}

// faultOnTheWay warns of a fault in the states that a search has come by.
func faultOnTheWay(e *search.Explorer) []verdict.Warning {
	m := e.Graph.Machine
	defer m.BDD.Release(m.BDD.Mark())
	if spot := e.Fault(); spot != nil {
		return []verdict.Warning{FaultWarning(m.FaultAt(spot.At))}
	}
	return nil
}

func startWarnings(m *machine.Machine) []verdict.Warning {
	defer m.BDD.Release(m.BDD.Mark())
	m.Validate(m.Initial)
	return StartWarnings(m.StartFault, m.Stuck(m.Bits.Decode(m.Space.Origin)) || !m.Single() && m.Deadlocks(m.Initial) != bdd.False)
}

// StartWarnings warns of a fault among the initial values, which may be nil, and of a deadlock in an initial state.
func StartWarnings(f *verdict.Fault, stuck bool) (warnings []verdict.Warning) {
	if f != nil {
		warnings = append(warnings, verdict.Warning{Pos: f.Pos, Message: "values for which this faults are no initial state: " + f.Message})
	}
	if stuck {
		warnings = append(warnings, verdict.Warning{Message: "an initial state is a deadlock: no step is possible in it"})
	}
	return warnings
}

// Vacuity warns of what makes a verdict mean little. The checker's system has all reachable
// states; its conditions, and those that occur, hold wherever they may.
func Vacuity(m *machine.Machine, checker func() *temporal.Checker, occurs func(*term.Term) bool, q *Question, v verdict.Verdict) (warnings []verdict.Warning) {
	if q.Formula == nil {
		return nil
	}
	if fairness := m.Program.Model.Fairness; len(fairness) > 0 && m.BDD.Diff(checker().System.Initial(), checker().Fair(q.Formula.Idles())) != bdd.False {
		warnings = append(warnings, verdict.Warning{Pos: fairness[0].Pos,
			Message: "an initial state has no fair path, so there every A formula is true and every E formula false"})
	}
	for _, premise := range q.Premises {
		if v == verdict.True && !occurs(m.Program.Literal(premise, true)) {
			warnings = append(warnings, PremiseWarning(q, premise))
		}
	}
	return warnings
}

// PremiseWarning warns of a premise that never holds.
func PremiseWarning(q *Question, premise *frontend.Expr) verdict.Warning {
	return verdict.Warning{Pos: premise.Pos, Message: "this condition is never true, so " + q.Name + " says nothing about what follows from it"}
}
