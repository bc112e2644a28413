package check

// This file puts a witness of the logic in the model's terms.

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/verdict"
)

// A Narrator knows the graph on which witnesses are found.
type Narrator struct {
	Machine *machine.Machine
	Trace   func(*transition.Run) *verdict.Trace
	PathTo  func(reached bdd.Node) *transition.Run
	Hides   func(cell int) bool // may be nil
}

// Explanation returns that of a formula which holds in some initial states.
func (n Narrator) Explanation(c *temporal.Checker, f *temporal.Formula, from bdd.Node) func(*verdict.Result) {
	return func(r *verdict.Result) {
		w, space := c.Explain(f, from), c.System.Space()
		if w.Plan == nil || len(w.Points) > 1 {
			r.Trace = n.Trace(&w.Run)
		}
		if w.Plan != nil {
			if r.Strategy = n.strategy(w.Plan, space); w.Plan.Partial {
				r.Notes = append(slices.Clip(r.Notes), "this strategy wins from some of the initial states, not from all")
			}
		}
		if len(w.Twins) > limits.Twins {
			r.Notes = append(slices.Clip(r.Notes), fmt.Sprintf(
				"a chain of %d look-alike states leads to one in which the fact fails; a chain of more than %d is not shown", len(w.Twins), limits.Twins))
			return
		}
		for _, twin := range w.Twins {
			r.Twins = append(r.Twins, verdict.Twin{Agents: twin.Agents, Trace: n.Trace(n.PathTo(space.Only(twin.At)))})
		}
	}
}

// strategy lists few rules with few conditions: none for a member that has no choice, or for states that
// the plan does not come to. A guard that only may hold counts as holding, both for a choice and for a rule.
func (n Narrator) strategy(plan *temporal.Plan, space transition.Space) *verdict.Strategy {
	dd, s := n.Machine.BDD, &verdict.Strategy{}
	for _, options := range plan.Options {
		some, left := bdd.False, bdd.False // the states with an option, and those with several and no rule yet
		for _, o := range options {
			open := dd.And(o.Offered, plan.Course)
			some, left = dd.Or(some, open), dd.Or(left, dd.And(some, open))
		}
		for _, o := range options {
			others := dd.Diff(dd.And(left, o.Offered), plan.Policy[o])
			for chosen := dd.And(left, plan.Policy[o]); chosen != bdd.False; chosen = dd.And(chosen, left) {
				when, ok := n.separate(space.Pick(chosen), others, n.cellsOf(o.Agent, plan.Sees), space)
				if s.More = !ok || len(s.Rules) == limits.StrategyRules; s.More {
					return s
				}
				s.Rules = append(s.Rules, verdict.Rule{Move: verdict.Move{Agent: o.Agent, Edge: o.Edge, Select: o.Select}, When: when})
				left = dd.Diff(left, n.meeting(when, o.Offered))
			}
		}
	}
	return s
}

// cellsOf returns those that an agent's rules may test, those that it observes first.
func (n Narrator) cellsOf(agent int, seesAll bool) []int {
	p := n.Machine.Program
	cells := slices.Clone(p.Model.Agents[agent].Observes)
	if seesAll {
		cells = append(cells, n.Machine.Bits.Select(func(cell int) bool { return cell < len(p.Model.Cells) })...)
	}
	return slices.DeleteFunc(cells, func(cell int) bool { return p.Cells[cell].Reset || n.Hides != nil && n.Hides(cell) })
}

func (n Narrator) meeting(conditions []verdict.Condition, set bdd.Node) bdd.Node {
	for _, c := range conditions {
		set = n.Machine.BDD.And(set, n.Machine.Bits.Is(c.Cell, c.Value, blast.Before))
	}
	return set
}

// separate returns conditions on some cells that a state meets and none of some others does.
func (n Narrator) separate(p transition.Point, others bdd.Node, cells []int, space transition.Space) (when []verdict.Condition, ok bool) {
	defer n.Machine.BDD.Release(n.Machine.BDD.Mark())
	state := n.Machine.Bits.Decode(p)
	for rest := others; rest != bdd.False; rest = n.meeting(when[len(when)-1:], rest) {
		other := n.Machine.Bits.Decode(space.Nearest(rest, p))
		i := slices.IndexFunc(cells, func(cell int) bool { return state[cell] != other[cell] })
		if i < 0 {
			return nil, false
		}
		when = append(when, verdict.Condition{Cell: cells[i], Value: state[cells[i]]})
	}
	for i := len(when) - 1; i >= 0; i-- {
		if fewer := slices.Delete(slices.Clone(when), i, i+1); n.meeting(fewer, others) == bdd.False {
			when = fewer
		}
	}
	slices.SortFunc(when, func(a, b verdict.Condition) int { return a.Cell - b.Cell })
	return when, true
}
