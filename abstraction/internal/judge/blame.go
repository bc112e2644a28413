package judge

// This file finds the hidden variables that make a path spurious.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// failure reports a replay that did not show what some conditions ask for.
func (r *replay) failure(conditions []*term.Term) Outcome {
	o := inconclusive(r.blame(conditions))
	if !r.mode.Automatic {
		o.Trace = r.spurious(r.run)
	} else if r.broke >= 0 {
		o.Obstacle, o.Stuck = r.obstacle(), r.machine.Bits.Decode(r.machine.Space.Pick(r.stuck))
	}
	return o
}

// obstacle returns the guards of the broken step, with the values that the visible cells have there.
func (r *replay) obstacle() *term.Term {
	b, from := r.program.Terms, r.run.Points[r.broke]
	parts, _ := r.models.May().Graph.Between(from, r.run.Points[r.run.After(r.broke)])
	state, guards := r.machine.Bits.Decode(from), b.False
	given := b.Substitution(func(cell *term.Term) *term.Term {
		if r.models.Alpha.Plan.Hides(cell.Value) || r.program.Cells[cell.Value].Role == ground.Input {
			return cell
		}
		return b.Const(state[cell.Value])
	})
	for _, p := range parts {
		for _, s := range p.Steps {
			guards = b.Or(guards, given(s.Enabled))
		}
	}
	return guards
}

// blame tells where a replay went wrong, and which hidden cells are the cause.
func (r *replay) blame(conditions []*term.Term) (reason string, culprits []int) {
	if r.broke >= 0 {
		from, to := r.run.Points[r.broke], r.run.Points[r.run.After(r.broke)]
		reason = fmt.Sprintf("the concrete model cannot take step %d of the may-model's path (%s)", r.broke+1, r.describe(r.abstractStep(from, to)))
		return reason, r.decisive(r.involved(r.broke))
	}

	// Of many conditions, as for faults, only those matter that are possible at the end.
	end := r.abstractState(r.run.Last())
	if len(conditions) > 1 && r.run.Loop < 0 {
		conditions = slices.DeleteFunc(slices.Clone(conditions), func(c *term.Term) bool { return r.models.Possible(c, end) == bdd.False })
	}
	if culprits = r.models.Hidden(conditions...); r.program.Terms.ReadsDeadlock(conditions...) {
		culprits = append(culprits, r.enabling()...)
	}
	for i := 0; len(culprits) == 0 && i < len(r.run.Points) && r.run.After(i) >= 0; i++ {
		culprits = r.involved(i)
	}
	return "the concrete model can follow the may-model's path, but along it the hidden values do not bear it out", culprits
}

// involved returns the hidden cells that have a say in step i.
func (r *replay) involved(i int) []int {
	parts, involved := r.models.May().Graph.Between(r.run.Points[i], r.run.Points[r.run.After(i)])
	if len(parts) == 0 {
		return r.enabling()
	}
	cells := r.models.Alpha.Plan.Hidden(slices.Concat(involved...))
	slices.Sort(cells)
	return slices.Compact(cells)
}

// enabling returns the hidden cells that keep a state at the end of the replay from being a deadlock.
func (r *replay) enabling() (cells []int) {
	for _, s := range r.machine.Enabled(r.machine.Bits.Decode(r.machine.Space.Pick(r.stuck))) {
		cells = append(cells, r.models.Hidden(s.Enabled)...)
	}
	return cells
}

// decisive returns the cells of which another value alone would let the broken step be taken, or
// all of them if there is none.
func (r *replay) decisive(cells []int) []int {
	const budget, most = 1 << 18, 64
	var decisive []int
	for _, cell := range cells[:min(len(cells), most)] {
		r.dd.Try(r.program.Tuning.Budget(budget), func() {
			freed := r.dd.And(r.machine.Bits.Forget(r.stuck, []int{cell}, blast.Before), r.machine.Bits.Valid([]int{cell}, blast.Before))
			if r.advance(freed, r.broke) != bdd.False {
				decisive = append(decisive, cell)
			}
		})
	}
	if len(decisive) == 0 {
		return cells
	}
	return decisive
}

func (j *Judge) describe(s verdict.Step) string {
	if len(s.Moves) == 0 {
		return "the state repeats"
	}
	var moves []string
	for _, m := range s.Moves {
		a := j.program.Model.Agents[m.Agent]
		e := a.Edges[m.Edge]
		moves = append(moves, fmt.Sprintf("%s %s -> %s", a.Name, a.Locations[e.From].Name, a.Locations[e.To].Name))
	}
	return strings.Join(moves, ", ")
}

func (j *Judge) atomTerms(q *check.Question) (terms []*term.Term) {
	for _, e := range q.Atoms {
		terms = append(terms, j.program.Literal(e, true), j.program.Literal(e, false))
	}
	return terms
}

// names returns the variables of some cells as an abstraction names them. With no cells it returns
// the hidden variables that steps read, or else all.
func (j *Judge) names(cells []int) []string {
	for i := 0; len(cells) == 0 && i < 2; i++ {
		var enabled []*term.Term
		for _, s := range j.program.Steps {
			enabled = append(enabled, s.Enabled)
		}
		cells = [][]int{j.models.Hidden(enabled...), j.models.Alpha.Plan.Named()}[i]
	}
	var names []string
	for _, cell := range cells {
		c := j.program.Model.Cells[cell]
		name := c.Var.Name
		if c.Agent != nil {
			name = c.Agent.Template + "." + name
		}
		names = append(names, name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
