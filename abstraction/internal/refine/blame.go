package refine

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/abstraction/internal/hide"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// failure reports a replay that did not show what some conditions ask for.
func (r *replay) failure(conditions []*term.Term) outcome {
	o := r.inconclusive(r.blame(conditions))
	if !r.automatic {
		o.Trace = r.spurious(r.run)
	}
	return o
}

// blame tells where a replay went wrong, and which hidden cells are the cause.
func (r *replay) blame(conditions []*term.Term) (reason string, culprits []int) {
	if r.broke >= 0 {
		from, to := r.run.Points[r.broke], r.run.Points[successor(r.run, r.broke)]
		reason = fmt.Sprintf("the concrete model cannot take step %d of the may-model's path (%s)", r.broke+1, r.describe(r.abstractStep(from, to)))
		return reason, r.decisive(r.involved(r.broke))
	}

	// Of many conditions, as for faults, only those matter that are possible at the end.
	end := r.abstractState(r.run.Points[len(r.run.Points)-1])
	if len(conditions) > 1 && r.run.Loop < 0 {
		conditions = slices.DeleteFunc(slices.Clone(conditions), func(c *term.Term) bool { return r.Possible(c, end) == bdd.False })
	}
	if culprits = r.Hidden(conditions...); r.Terms.ReadsDeadlock(conditions...) {
		culprits = append(culprits, r.enabling()...)
	}
	for i := 0; len(culprits) == 0 && i < len(r.run.Points) && successor(r.run, i) >= 0; i++ {
		culprits = r.involved(i)
	}
	return "the concrete model can follow the may-model's path, but along it the hidden values do not bear it out", culprits
}

// involved returns the hidden cells that have a say in step i.
func (r *replay) involved(i int) []int {
	parts, involved := r.Graph(hide.May).Between(r.run.Points[i], r.run.Points[successor(r.run, i)])
	if len(parts) == 0 {
		return r.enabling()
	}
	cells := slices.DeleteFunc(slices.Concat(involved...), func(cell int) bool { return !r.Hides(cell) })
	slices.Sort(cells)
	return slices.Compact(cells)
}

// enabling returns the hidden cells that keep a state at the end of the replay from being a deadlock.
func (r *replay) enabling() (cells []int) {
	for _, s := range r.Enabled(r.Decode(r.Pick(r.stuck, r.Origin))) {
		cells = append(cells, r.Hidden(s.Enabled)...)
	}
	return cells
}

// decisive returns the cells of which another value alone would let the broken step be taken, or
// all of them if there is none.
func (r *replay) decisive(cells []int) []int {
	const budget, most = 1 << 18, 64
	var decisive []int
	for _, cell := range cells[:min(len(cells), most)] {
		r.Try(r.Tuning.Budget(budget), func() {
			freed := r.And(r.Forget(r.stuck, []int{cell}, blast.Before), r.Valid([]int{cell}, blast.Before))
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
		a := j.Model.Agents[m.Agent]
		e := a.Edges[m.Edge]
		moves = append(moves, fmt.Sprintf("%s %s -> %s", a.Name, a.Locations[e.From].Name, a.Locations[e.To].Name))
	}
	return strings.Join(moves, ", ")
}

func (j *Judge) atomTerms(q *check.Question) (terms []*term.Term) {
	for _, e := range q.Atoms {
		terms = append(terms, j.Literal(e, true), j.Literal(e, false))
	}
	return terms
}

func (j *Judge) hiddenAtoms(q *check.Question) []int { return j.Hidden(j.atomTerms(q)...) }

// names returns the variables of some cells as an abstraction names them. With no cells it returns
// the hidden variables that steps read, or else all.
func (j *Judge) names(cells []int) []string {
	for i := 0; len(cells) == 0 && i < 2; i++ {
		var enabled []*term.Term
		for _, s := range j.Program.Steps {
			enabled = append(enabled, s.Enabled)
		}
		cells = [][]int{j.Hidden(enabled...), j.Named()}[i]
	}
	var names []string
	for _, cell := range cells {
		c := j.Model.Cells[cell]
		name := c.Var.Name
		if c.Agent != nil {
			name = c.Agent.Template + "." + name
		}
		names = append(names, name)
	}
	slices.Sort(names)
	return slices.Compact(names)
}
