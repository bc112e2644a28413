package refine

// This file finds the predicates that some conditions ask of hidden cells. Nothing rests on a good
// choice: a merge is sound whatever it keeps, and one that is blamed gives way to its cells.

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	mostMerged = 8  // cells in one predicate, each of which all its steps come to read
	fewValues  = 64 // of a cell that are tried one by one
)

// An inquiry is what some conditions ask.
type inquiry struct {
	*flows
	conditions []*term.Term
	tests      map[int][]test // by cell
	whole      map[int]bool   // cells that are read in some other way
	stuck      []int          // a state in which the only condition fails; may be nil
}

func (f *flows) inquire(conditions ...*term.Term) *inquiry {
	q := &inquiry{flows: f, conditions: conditions, tests: map[int][]test{}, whole: map[int]bool{}}
	spread, seen := map[*term.Term]*term.Term{}, map[*term.Term]bool{}
	var visit func(t *term.Term)
	visit = func(t *term.Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		asked, isTest := testOf(t)
		switch {
		case isTest:
			for _, cell := range asked.cells {
				q.tests[cell] = append(q.tests[cell], asked)
			}
		case t.Op == term.Cell:
			q.whole[t.Value] = true
		case f.spread(t, spread) != t:
			visit(spread[t])
		default:
			for _, a := range t.Args {
				visit(a)
			}
		}
	}
	for _, c := range conditions {
		visit(c)
	}
	return q
}

// spread returns a comparison of a choice, such as an element of an array, as a choice of comparisons.
func (f *flows) spread(t *term.Term, known map[*term.Term]*term.Term) *term.Term {
	if t.Op != term.Zero && t.Op != term.AtMost {
		return t
	}
	b, choice, offset := f.program.Terms, bare(t.Args[0]), 0
	if choice.Op == term.Sum && len(choice.Args) == 1 && choice.Weights[0] == 1 {
		choice, offset = bare(choice.Args[0]), choice.Value
	}
	if choice.Op != term.Ite {
		return t
	}
	if known[t] == nil {
		compare := func(value *term.Term) *term.Term { return b.Rebuild(t, []*term.Term{b.Add(value, b.Const(offset))}) }
		known[t] = b.Ite(choice.Args[0], compare(choice.Args[1]), compare(choice.Args[2]))
	}
	return known[t]
}

// predicate returns what is asked of a cell, or nil if that is no less than its value. Only cells
// that are free may be part of it.
func (q *inquiry) predicate(cell int, free func(cell int) bool) *predicate {
	p := q.asked(cell)
	if p == nil {
		return nil
	}
	if !p.isSum() && len((*p)[0].cells) == 1 {
		p = q.company(p, free)
	}
	foreign := func(other int) bool {
		c := q.program.Cells[other]
		return c.Role != ground.Variable || c.Agent != q.program.Cells[cell].Agent || !free(other) || q.asked(other) == nil
	}
	if cells := p.cells(); len(cells) > mostMerged || slices.ContainsFunc(cells, foreign) || !p.pays(q.program.Model) {
		return nil
	}
	return p
}

// asked is predicate, as far as the tests of one cell tell.
func (q *inquiry) asked(cell int) *predicate {
	tests := q.tests[cell]
	if len(tests) == 0 || q.whole[cell] || slices.ContainsFunc(tests, func(t test) bool { return !t.sameSum(tests[0]) }) {
		return nil
	}
	first, alone := tests[0], !slices.ContainsFunc(tests, func(t test) bool { return !t.sameQuestion(tests[0]) })
	switch {
	case len(first.cells) > 1 && slices.ContainsFunc(first.cells, q.steers):
		return nil
	case len(first.cells) > 1 && (!alone || !q.setTogether(first.cells)): // a change to one may or may not change the answer
		return &predicate{{first.cells, first.weights, frontend.OpAdd, 0}}
	case slices.ContainsFunc(first.cells, q.counts):
		return nil
	case alone:
		return &predicate{first}
	}
	return q.passing(cell)
}

// passing returns the test that a cell has not the one value with which it blocks a step.
func (q *inquiry) passing(cell int) *predicate {
	c := q.program.Cells[cell]
	if q.stuck == nil || c.Hi-c.Lo >= fewValues {
		return nil
	}
	var failing []int
	var eval term.Evaluator
	state := slices.Clone(q.stuck)
	for state[cell] = c.Lo; state[cell] <= c.Hi; state[cell]++ {
		if eval.At(state); !eval.Holds(q.conditions[0]) {
			failing = append(failing, state[cell])
		}
	}
	if len(failing) != 1 {
		return nil
	}
	return &predicate{{[]int{cell}, []int{1}, frontend.OpNe, failing[0]}}
}

// company returns the tests that stand with one in a conjunction or a disjunction, of cells that the
// same steps ask about.
func (q *inquiry) company(p *predicate, free func(cell int) bool) *predicate {
	b, cell := q.program.Terms, (*p)[0].cells[0]
	for _, c := range q.conditions[:min(len(q.conditions), mostMerged)] {
		junctions := [][]*term.Term{b.Conjuncts(c)}
		for _, part := range junctions[0] {
			junctions = append(junctions, b.Conjuncts(b.Not(part)))
		}
		for _, parts := range junctions {
			var together predicate
			for _, part := range parts {
				if t, ok := testOf(part); ok && len(t.cells) == 1 && free(t.cells[0]) && q.askedTogether(cell, t.cells[0]) && q.asked(t.cells[0]) != nil {
					together = append(together, t)
				}
			}
			if len(together) > 1 && slices.Contains(together.cells(), cell) {
				return &together
			}
		}
	}
	return p
}

// kinOf returns a predicate for each instance and element that has cells like those of one.
func (f *flows) kinOf(p *predicate) (kin []*predicate) {
	m, cells := f.program.Model, p.cells()
	first := f.shape(cells[0])
	if slices.ContainsFunc(cells, func(cell int) bool { return f.shape(cell).indices != first.indices }) {
		return []*predicate{p}
	}
	for cell, c := range m.Cells {
		if c.Var == nil || c.Var.Pos != m.Cells[cells[0]].Var.Pos || f.shape(cell).path != first.path {
			continue
		}
		complete := true
		q := p.on(func(own int) int {
			other, ok := f.withShape(shape{f.shape(own).path, f.shape(cell).indices})
			complete = complete && ok
			return other
		})
		if complete && q.pays(m) {
			kin = append(kin, q)
		}
	}
	return kin
}

// A shape is the name of a cell in two parts: what its kin have too, and its agent and indices.
type shape struct{ path, indices string }

func (f *flows) shape(cell int) shape {
	p := phraseOf(localName(f.program.Model, cell))
	return shape{p.text, fmt.Sprint(f.program.Cells[cell].Agent, p.spans)}
}

func (f *flows) withShape(s shape) (cell int, ok bool) {
	if f.shapes == nil {
		f.shapes = map[shape]int{}
		for cell, c := range f.program.Model.Cells {
			if c.Var != nil {
				f.shapes[f.shape(cell)] = cell
			}
		}
	}
	cell, ok = f.shapes[s]
	return cell, ok
}

// mergeAsked merges the cells that an inquiry asks little of, and what flows into them. It returns the
// cells that are needed whole.
func (h *hunt) mergeAsked(q *inquiry, cells []int) (whole []int) {
	free := func(cell int) bool { return !h.visible[cell] && h.merged[cell] == nil }
	for _, cell := range cells {
		if !free(cell) {
			continue
		}
		p := q.predicate(cell, free)
		if p == nil || !q.program.Tuning.Take(tuning.MergeAsked) {
			whole = append(whole, cell)
			continue
		}
		for _, like := range append([]*predicate{p}, q.kinOf(p)...) {
			if !slices.ContainsFunc(like.cells(), func(cell int) bool { return !free(cell) }) {
				m := newMerge(q.program.Model, like, p)
				for _, cell := range m.Cells {
					h.merged[cell] = m
				}
			}
		}
		after := q.after(p)
		whole = append(whole, h.mergeAsked(q.inquire(after...), q.program.Terms.Support(after...))...)
	}
	return whole
}

// after returns the value of a predicate after each step that may change it.
func (f *flows) after(p *predicate) (values []*term.Term) {
	for _, cell := range p.cells() {
		for _, s := range f.writers[cell] {
			values = append(values, p.term(f.program.Terms, func(cell int) *term.Term { return cmp.Or(s.Written(cell), f.program.Term(cell)) }))
		}
	}
	return values
}

// counts reports whether some step computes with the value that a cell has had.
func (f *flows) counts(cell int) bool {
	return slices.ContainsFunc(f.writers[cell], func(s *ground.Step) bool {
		value := bare(s.Written(cell))
		return value.Op == term.Sum && slices.ContainsFunc(value.Args, func(a *term.Term) bool { return bare(a) == f.program.Term(cell) })
	})
}

// steers reports whether guards ask more of a cell alone than its bounds, as they do of an index.
func (f *flows) steers(cell int) bool {
	const mostTests = 4
	if f.guards == nil {
		var enabled []*term.Term
		for _, s := range f.program.Steps {
			enabled = append(enabled, s.Enabled)
		}
		f.guards = f.inquire(enabled...)
	}
	alone := slices.DeleteFunc(slices.Clone(f.guards.tests[cell]), func(t test) bool { return len(t.cells) > 1 })
	return f.guards.whole[cell] || len(alone) > mostTests
}

// setTogether reports whether the same steps write some cells.
func (f *flows) setTogether(cells []int) bool {
	return !slices.ContainsFunc(cells, func(cell int) bool { return !slices.Equal(f.writers[cell], f.writers[cells[0]]) })
}

// askedTogether reports whether two cells have one owner, and the guards of the same steps read them.
func (f *flows) askedTogether(cell, other int) bool {
	if f.askers == nil {
		f.askers = map[int][]int{}
		for i, s := range f.program.Steps {
			for _, cell := range f.program.Terms.Support(s.Enabled) {
				f.askers[cell] = append(f.askers[cell], i)
			}
		}
	}
	c, d := f.program.Cells[cell], f.program.Cells[other]
	return c.Agent == d.Agent && c.Role == d.Role && slices.Equal(f.askers[cell], f.askers[other])
}
