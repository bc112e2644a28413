package oracle

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// A coalition is the group of a CanEnforce, with what its strategies are judged by.
type coalition struct {
	*Oracle
	formula *frontend.Formula
	nested  bool
	defeat  *path              // the negation of the goal
	sight   []view             // by member
	options [][][]verdict.Move // by member and state
}

func (o *Oracle) coalition(f *frontend.Formula, faulty bool) *coalition {
	c := &coalition{Oracle: o, formula: f, defeat: o.normal(f.Args[0], false, faulty), sight: o.views(f.Group)}
	c.nested = !slices.ContainsFunc(o.Model.Properties, func(p *frontend.Property) bool { return p.Formula != nil && outermost(f, p.Formula) })
	for i, a := range f.Group {
		c.options = append(c.options, nil)
		for n, s := range o.States {
			if c.options[i] = append(c.options[i], o.Machine.Options(a, s)); f.Information == frontend.Perfect {
				c.sight[i][n] = n
			}
		}
	}
	return c
}

// outermost tells whether f is a part of another formula that is asked of the same state.
func outermost(f, in *frontend.Formula) bool {
	return f == in || staysHere(in) && slices.ContainsFunc(in.Args, func(arg *frontend.Formula) bool { return outermost(f, arg) })
}

// staysHere tells whether a connective reads its operands in the state at hand.
func staysHere(f *frontend.Formula) bool {
	return isBoolean(f) || f.Op == frontend.All || f.Op == frontend.Exists
}

// starts gives the states from which one strategy must win for the formula to hold in a state.
func (c *coalition) starts(state int) (starts []int) {
	for n := range c.States {
		alike := slices.ContainsFunc(c.sight, func(class view) bool { return class[n] == class[state] })
		initial := !c.nested && n < c.Graph.Initial && state < c.Graph.Initial
		if n == state || alike && (initial || c.formula.Information == frontend.Subjective) {
			starts = append(starts, n)
		}
	}
	return starts
}

// under gives the steps of a state in which each member has chosen the option of some number.
func (c *coalition) under(state int, chosen func(member int) int) []step {
	return c.steps(state, slices.DeleteFunc(slices.Clone(c.transitions(state)), func(t explicit.Transition) bool {
		first := t.Step.Moves[0]
		member := slices.Index(c.formula.Group, c.Model.Agents[first.Agent])
		return member >= 0 && !explicit.SameMove(first, c.options[member][state][chosen(member)])
	}), false)
}

// defeats gives the states that lie on a fair path from one of some states that misses the goal.
func (c *coalition) defeats(outcome arena, starts []int) (states []int) {
	p := c.product(outcome)
	for _, n := range starts {
		p.search(node{n, p.duty(c.defeat)})
	}
	for _, v := range p.visits {
		if v.accepted {
			states = append(states, v.state)
		}
	}
	return states
}
