package reduce

// This file is the cone of influence.

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

func hazardTerms(h *ground.Hazards) []*term.Term {
	terms := []*term.Term{h.Fault, h.Escape}
	h.Told(func(_, t *term.Term) { terms = append(terms, t) })
	return terms
}

// choices returns the terms that tell whether a step can be taken, and in how many ways.
func choices(s *ground.Step) []*term.Term {
	return slices.AppendSeq([]*term.Term{s.Enabled}, maps.Values(s.Dilemmas))
}

// observed returns the terms that may be asked in any state.
func observed(p *ground.Program) []*term.Term {
	terms := append(p.Watched(), p.CanIdle)
	for _, v := range p.Values {
		terms = append(append(terms, v.Term), hazardTerms(&v.Hazards)...)
	}
	return terms
}

// slice takes the bits of the variables that have no influence, and returns their cells.
func slice(p *ground.Program) (sliced []int) {
	values, roots := make([][]*term.Term, len(p.Cells)), slices.Concat(observed(p), hazardTerms(&p.Starting), []*term.Term{p.Initial})
	for _, s := range slices.Concat(p.Steps, p.Guards) {
		roots = append(append(roots, choices(s)...), hazardTerms(&s.Hazards)...)
		for _, w := range s.Writes {
			if values[w.Cell] = append(values[w.Cell], w.Value); p.Cells[w.Cell].Role != ground.Variable {
				roots = append(roots, w.Value)
			}
		}
	}
	needed := make([]bool, len(p.Cells))
	for len(roots) > 0 {
		cells := p.Terms.Support(roots...)
		roots = nil
		for _, cell := range cells {
			if !needed[cell] {
				needed[cell], roots = true, append(roots, values[cell]...)
			}
		}
	}
	for cell, c := range p.Cells {
		if c.Role == ground.Variable && c.Bits() > 0 && !needed[cell] {
			sliced = append(sliced, cell)
		}
	}
	if len(sliced) == 0 || !p.Tuning.Take(tuning.SliceProgram) {
		return nil
	}
	drop(p, sliced)
	return sliced
}

// drop takes the bits of cells that nothing reads.
func drop(p *ground.Program, cells []int) {
	for _, cell := range cells {
		c := &p.Cells[cell]
		c.Lo, c.Hi, c.Free = c.Init, c.Init, false
	}
	for _, s := range p.Steps {
		s.Writes = slices.DeleteFunc(s.Writes, func(w ground.Write) bool { return p.Cells[w.Cell].Bits() == 0 })
		s.Revise(p.Terms)
	}
	p.Unmatched = nil
}
