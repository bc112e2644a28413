package ground

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
)

// This file is what it takes to make one program of another, and to find the way back.

// An Origin is the program that another was reduced from. Their cells have the same numbers.
type Origin struct {
	*Program // which is not reduced

	// Uncounted is the program whose agents were counted, if any were. It may be reduced in other ways.
	Uncounted *Program
	// Unfold tells which of its steps a counted one stands for. It is given that step's source with its
	// inputs, and the uncounted state. Take moves that on, with the inputs that it has.
	Unfold func(s *Step, source, state []int, take func(*Step))
}

// Reduced returns a copy whose cells, steps and values may be changed. It shares the terms.
func (p *Program) Reduced() *Program {
	r := *p
	if r.Cells, r.terms, r.leaving, r.unled = slices.Clone(p.Cells), nil, nil, nil; r.Origin == nil {
		r.Origin = &Origin{Program: p}
	}
	copies := func(steps []*Step) (copied []*Step) {
		for _, s := range steps {
			c := *s
			if c.Writes = slices.Clone(s.Writes); c.Original == nil {
				c.Original = s
			}
			copied = append(copied, &c)
		}
		return copied
	}
	r.Steps, r.Guards, r.Values = copies(p.Steps), copies(p.Guards), map[*frontend.Expr]*Value{}
	for e, v := range p.Values {
		r.Values[e] = new(*v)
	}
	r.Choices = nil
	for _, o := range p.Choices {
		r.Choices = append(r.Choices, new(*o))
	}
	return &r
}

// Unreduced returns the program that has all of the model's cells and steps.
func (p *Program) Unreduced() *Program {
	if p.Origin != nil {
		return p.Origin.Program
	}
	return p
}

// Revise brings Reads up to date, and sorts the writes.
func (s *Step) Revise(b *term.Builder) {
	slices.SortFunc(s.Writes, func(v, w Write) int { return v.Cell - w.Cell })
	s.Reads = s.reads(b)
}

// Written returns the value that a step gives to a cell, or nil if it keeps its own.
func (s *Step) Written(cell int) *term.Term {
	if i, found := slices.BinarySearchFunc(s.Writes, cell, func(w Write, cell int) int { return w.Cell - cell }); found {
		return s.Writes[i].Value
	}
	return nil
}

// Told returns the terms by which a fault or an escape is told from the others and described, each
// with the condition under which it is.
func (h *Hazards) Told(visit func(when, t *term.Term)) {
	for _, f := range h.faults {
		if visit(h.Fault, f.when); f.value != nil {
			visit(f.when, f.value)
		}
	}
	for _, e := range h.escapes {
		if visit(h.Escape, e.when); e.value != nil {
			visit(e.when, e.value)
		}
	}
}

// Spelt reports whether the terms say all about the hazards. They do not if a loop was cut short.
func (h *Hazards) Spelt() bool {
	return !slices.ContainsFunc(h.faults, func(f fault) bool { return f.again != nil }) &&
		!slices.ContainsFunc(h.escapes, func(e escape) bool { return e.value == nil })
}

// Mapped returns the hazards with each term replaced.
func (h *Hazards) Mapped(to func(*term.Term) *term.Term) Hazards {
	m := Hazards{Fault: to(h.Fault), Escape: to(h.Escape), Alarm: to(h.Alarm)}
	for _, f := range h.faults {
		if f.when = to(f.when); f.value != nil {
			f.value = to(f.value)
		}
		m.faults = append(m.faults, f)
	}
	for _, e := range h.escapes {
		if e.when = to(e.when); e.value != nil {
			e.value = to(e.value)
		}
		m.escapes = append(m.escapes, e)
	}
	return m
}
