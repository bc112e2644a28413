package ground

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
)

// An Outline is a program without its bulky data. It keeps the locations, and the cells of each test
// that rests on few bits; of a guard it keeps the tests of those. So it can do all that the program
// can, and what it cannot reach is not reachable.
type Outline struct {
	*Program        // with other Steps
	Keeps    []bool // by cell
}

// Outline returns the outline for the tests, in guards and in some conditions, of at most so many bits.
func (p *Program) Outline(conditions []*term.Term, mostBits int) *Outline {
	copied := *p
	o := &Outline{&copied, make([]bool, len(p.Cells))}
	sources := make([][]int, len(p.Cells)) // by cell: those that its new values are computed from
	var tests []*term.Term
	for _, s := range p.Steps {
		tests = append(tests, p.Terms.Conjuncts(s.Enabled)...)
		for _, w := range s.Writes {
			sources[w.Cell] = append(sources[w.Cell], p.Terms.Support(w.Value)...)
		}
	}
	for _, c := range conditions {
		for _, way := range p.Terms.Disjuncts(c) {
			tests = append(tests, p.Terms.Conjuncts(way)...)
		}
	}
	for cell, c := range p.Cells {
		slices.Sort(sources[cell])
		if sources[cell] = slices.Compact(sources[cell]); c.Role == Location || c.Role == Committed {
			tests = append(tests, p.Term(cell))
		}
	}
	slices.SortFunc(tests, func(s, t *term.Term) int { return int(s.ID - t.ID) })
	for _, t := range slices.Compact(tests) {
		for cell := range p.cone(t, sources, mostBits) {
			o.Keeps[cell] = true
		}
	}
	o.Steps = nil
	for _, s := range p.Steps {
		if writes := slices.DeleteFunc(slices.Clone(s.Writes), func(w Write) bool { return !o.Keeps[w.Cell] }); len(writes) > 0 {
			o.Steps = append(o.Steps, &Step{Enabled: o.Weakened(s.Enabled), Writes: writes})
		}
	}
	return o
}

// cone returns the cells that a term ever depends on, or none if their variables have more than so many bits.
func (p *Program) cone(t *term.Term, sources [][]int, mostBits int) map[int]bool {
	cone := map[int]bool{}
	for open := p.Terms.Support(t); len(open) > 0; open = open[1:] {
		if cell := open[0]; !cone[cell] {
			if cone[cell], open = true, append(open, sources[cell]...); p.Cells[cell].Role == Variable {
				mostBits -= p.Cells[cell].Bits()
			}
		}
		if mostBits < 0 {
			return nil
		}
	}
	return cone
}

// Weakened returns a condition without its tests of what the outline lacks.
func (o *Outline) Weakened(c *term.Term) *term.Term {
	return o.Terms.And(slices.DeleteFunc(o.Terms.Conjuncts(c), func(t *term.Term) bool {
		return o.Terms.ReadsDeadlock(t) || slices.ContainsFunc(o.Terms.Support(t), func(cell int) bool { return !o.Keeps[cell] })
	})...)
}
