package oracle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// Wins checks that a table of rules is a strategy that makes a CanEnforce true in the first initial state.
func (o *Oracle) Wins(s *verdict.Strategy, f *frontend.Formula) error {
	t := table{o.coalition(f, false), s.Rules}
	if err := errors.Join(t.lawful(), t.complete()); err != nil {
		return err
	}
	outcome := func(state int) []step {
		// Once the goal is settled there need be no rule, and any option will do.
		return t.under(state, func(member int) int { return max(0, t.option(state, member)) })
	}
	if len(t.defeats(outcome, t.starts(0))) > 0 {
		return errors.New("a fair outcome misses the goal")
	}
	return nil
}

// A table is a coalition that goes by rules.
type table struct {
	*coalition
	rules []verdict.Rule
}

// lawful checks that the rules are for members, and test only what these may go by.
func (t table) lawful() error {
	for _, r := range t.rules {
		a := t.Model.Agents[r.Move.Agent]
		if !slices.Contains(t.formula.Group, a) {
			return fmt.Errorf("%s has a rule, but is no member", a.Name)
		}
		for _, c := range r.When {
			if t.formula.Information != frontend.Perfect && !slices.Contains(a.Observes, c.Cell) {
				return fmt.Errorf("a rule tests %s, which %s does not observe", t.Model.Cells[c.Cell].Name, a.Name)
			}
		}
	}
	return nil
}

// complete checks that each member knows what to do for as long as the goal is open.
func (t table) complete() error {
	goal, reached := t.formula.Args[0], t.starts(0)
	for i := 0; i < len(reached); i++ {
		state := reached[i]
		if t.settles(goal, state) {
			continue
		}
		for member, a := range t.formula.Group {
			if t.option(state, member) < 0 {
				return fmt.Errorf("%s has no rule for the state %v", a.Name, t.States[state])
			}
		}
		for _, s := range t.under(state, func(member int) int { return t.option(state, member) }) {
			if goal.Op != frontend.Next && !slices.Contains(reached, s.to) {
				reached = append(reached, s.to)
			}
		}
	}
	return nil
}

// settles tells whether a goal that is open on the way to a state is met or missed there.
func (t table) settles(goal *frontend.Formula, state int) bool {
	first, last := t.satisfying(goal.Args[0], false)[state], t.satisfying(goal.Args[len(goal.Args)-1], false)[state]
	switch goal.Op {
	case frontend.Finally:
		return last
	case frontend.Globally:
		return !last
	case frontend.Until, frontend.WeakUntil:
		return last || !first
	case frontend.Release:
		return first || !last
	}
	return false
}

// option gives the number of the one that a member takes in a state, or -1 if no rule tells.
func (t table) option(state, member int) int {
	options := t.options[member][state]
	if len(options) < 2 {
		return 0
	}
	for _, r := range t.rules {
		i := slices.IndexFunc(options, func(option verdict.Move) bool { return explicit.SameMove(option, r.Move) })
		if i >= 0 && !slices.ContainsFunc(r.When, func(c verdict.Condition) bool { return t.States[state][c.Cell] != c.Value }) {
			return i
		}
	}
	return -1
}
