package refine

// This file is the cone of influence, outside which a variable can be removed at no loss.

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// flows tells, from the terms alone, which cells a value or a step depends on.
type flows struct {
	program *ground.Program
	sources map[int][]int          // by cell: the cells that its new values are computed from
	control []int                  // the cells that decide whether some step is possible, or faults
	writers map[int][]*ground.Step // by cell

	askers map[int][]int // by cell: the steps whose guards read it; nil until it is needed, like the rest
	shapes map[shape]int
	guards *inquiry
}

// newFlows takes the guessed cells for counters, whose values also depend on their guards.
func newFlows(p *ground.Program, guessed map[int]bool) *flows {
	f := &flows{program: p, sources: map[int][]int{}, writers: map[int][]*ground.Step{}}
	values := map[int][]*term.Term{}
	conditions := []*term.Term{p.CanIdle}
	for _, s := range slices.Concat(p.Steps, p.Guards) {
		conditions = append(conditions, s.Enabled, s.Fault, s.Escape)
		for _, w := range s.Writes {
			f.writers[w.Cell] = append(f.writers[w.Cell], s)
			// Without its guards a counter would run through all of its type.
			if values[w.Cell] = append(values[w.Cell], w.Value); guessed[w.Cell] {
				values[w.Cell] = append(values[w.Cell], s.Enabled)
			}
		}
	}
	for cell, terms := range values {
		f.sources[cell] = p.Terms.Support(terms...)
	}
	f.control = p.Terms.Support(conditions...)
	return f
}

// A cone is a set of cells with all that their values are computed from.
type cone map[int]bool

// widen adds cells to a cone, and reports whether any was new.
func (f *flows) widen(c cone, cells []int) bool {
	size := len(c)
	for work := slices.Clone(cells); len(work) > 0; {
		cell := work[len(work)-1]
		if work = work[:len(work)-1]; !c[cell] {
			c[cell], work = true, append(work, f.sources[cell]...)
		}
	}
	return len(c) > size
}

// terms returns all that some expressions depend on.
func (f *flows) terms(exprs []*frontend.Expr) (terms []*term.Term) {
	for _, e := range exprs {
		terms = append(terms, f.program.Values[e].Term, f.program.Values[e].Fault)
	}
	return terms
}

// watched returns the cells that the agents of a question observe, or choose by.
func (f *flows) watched(q *check.Question) []int {
	var guards []*term.Term
	for _, o := range f.program.Choices {
		if slices.Contains(q.Cast.Players, o.Agent) {
			guards = append(guards, o.Open)
		}
	}
	return append(f.program.Terms.Support(guards...), q.Cast.Seen...)
}

// influence returns the cone of influence of some cells. To hide the rest loses nothing.
func (f *flows) influence(cells []int) cone {
	c := cone{}
	f.widen(c, slices.Concat(cells, f.control))
	return c
}

// kin returns the cells of a cone that are declared where one of the others is. What one instance
// or element needs, the rest mostly do, and each would cost a round of its own.
func (f *flows) kin(cells []int, within cone) []int {
	declared := map[frontend.Pos]bool{}
	for _, cell := range cells {
		if f.program.Cells[cell].Role == ground.Variable {
			declared[f.program.Model.Cells[cell].Var.Pos] = true
		}
	}
	return slices.DeleteFunc(slices.Sorted(maps.Keys(within)), func(cell int) bool {
		return f.program.Cells[cell].Role != ground.Variable || !declared[f.program.Model.Cells[cell].Var.Pos]
	})
}

// outside returns the abstraction that has some merges, removes all else but a cone, and of the cone what is dead: each
// local cell that is not pinned, at the locations from which it is written before it is read.
func (f *flows) outside(c cone, pinned []int, merged map[int]*merge) *frontend.Abstraction {
	followed, a := maps.Clone(c), &frontend.Abstraction{}
	for _, m := range distinct(merged) {
		a.Hides = append(a.Hides, m.Hide)
		for _, cell := range m.Cells {
			followed[cell] = true
		}
	}
	live := f.liveness(followed, pinned)
	for cell, info := range f.program.Model.Cells {
		if info.Var == nil || f.program.Cells[cell].Bits() == 0 || merged[cell] != nil {
			continue
		}
		h := &frontend.Hide{Pos: info.Var.Pos, Agent: info.Agent, Cells: []int{cell}}
		if c[cell] {
			if info.Agent == nil {
				continue
			}
			for location := range info.Agent.Locations {
				if !live.at(cell, location) {
					h.Scope = append(h.Scope, location)
				}
			}
			if len(h.Scope) == 0 || !f.program.Tuning.Take(tuning.RemoveDead) {
				continue
			}
			if len(h.Scope) == len(info.Agent.Locations) {
				h.Scope = nil
			}
		}
		a.Hides = append(a.Hides, h)
	}
	return a
}
