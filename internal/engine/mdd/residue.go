package mdd

import (
	"math"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A residue is what is left of a term once the cells above some level have their values.
type residue struct {
	*term.Term
	first, last int32 // the levels that it reads; first is below all for a constant
}

// residues makes terms from those of a program, in a Builder of its own.
type residues struct {
	*term.Builder
	levelOf []int32 // by cell; belowAll for one without a level

	known  []residue    // by ID
	copies []*term.Term // by the ID of the original
	given  map[[2]int]*term.Term
	args   []*term.Term // a stack
	eval   term.Evaluator
	state  []int
	work   int64
}

const belowAll = math.MaxInt32

func newResidues(p *ground.Program) residues {
	n := len(p.Cells)
	return residues{Builder: term.NewBuilder(p.Tuning), levelOf: slices.Repeat([]int32{belowAll}, n), given: map[[2]int]*term.Term{}, state: make([]int, n)}
}

// span returns a term with its levels.
func (r *residues) span(t *term.Term) residue {
	if int(t.ID) >= len(r.known) {
		r.known = append(r.known, make([]residue, r.Len()-len(r.known))...)
	}
	if r.known[t.ID].Term == nil {
		span := residue{t, belowAll, -1}
		if t.Op == term.Cell {
			span.first, span.last = r.levelOf[t.Value], r.levelOf[t.Value]
		}
		for _, a := range t.Args {
			operand := r.span(a)
			span.first, span.last = min(span.first, operand.first), max(span.last, operand.last)
		}
		r.known[t.ID] = span
	}
	return r.known[t.ID]
}

// copy returns the like of one of the program's terms.
func (r *residues) copy(t *term.Term) *term.Term {
	if int(t.ID) >= len(r.copies) {
		r.copies = append(r.copies, make([]*term.Term, int(t.ID)+1-len(r.copies))...)
	}
	if r.copies[t.ID] == nil {
		r.copies[t.ID] = r.rebuilt(t, r.copy)
	}
	return r.copies[t.ID]
}

func (r *residues) rebuilt(t *term.Term, operand func(*term.Term) *term.Term) *term.Term {
	const work = 6
	r.work += work
	height := len(r.args)
	for i, a := range t.Args {
		a = operand(a)
		if i == 0 && a.Op == term.Const {
			switch {
			case t.Op == term.Ite:
				return operand(t.Args[2-a.Value])
			case t.Op == term.And && a.Value == 0, t.Op == term.Or && a.Value == 1:
				return a
			}
		}
		r.args = append(r.args, a)
	}
	args := r.args[height:]
	r.args = r.args[:height]
	return r.Rebuild(t, args)
}

// with returns a term in which a cell has a value. It must read none above that.
func (r *residues) with(t *term.Term, cell, value int) *term.Term {
	switch span := r.span(t); {
	case span.first != r.levelOf[cell]:
		return t
	case span.last == span.first:
		r.state[cell] = value
		r.eval.At(r.state)
		r.work++
		return r.Const(r.eval.Value(t))
	}
	key := [2]int{int(t.ID), value}
	rest := r.given[key]
	if rest == nil {
		rest = r.rebuilt(t, func(a *term.Term) *term.Term { return r.with(a, cell, value) })
		r.given[key] = rest
	}
	return rest
}
