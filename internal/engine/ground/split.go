package ground

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/internal/stress"
)

// A cut asks for a step to be split on the values of a cell, unless that makes too many cases.
type cut struct{ cell, mostCases int }

// noteIndex asks for the step to be split on the cells that an index depends on. Each case then
// touches one element, where the whole step would touch the array, and would take a diagram of
// exponential size if the index came after the array in the order. A short array is not worth it,
// nor are many more cases than it has elements.
func (x *executor) noteIndex(index *term.Term) {
	const mostCells, shortArray, casesPerElement = 2, 4, 8
	elements := index.Hi - index.Lo + 1
	if elements < shortArray && !stress.Frugal {
		return
	}
	cells, ok := x.g.choosers[index]
	if !ok {
		cells = x.Support(index)
		x.g.choosers[index] = cells
	}
	for i := 0; len(cells) <= mostCells && i < len(cells); i++ {
		x.cuts = append(x.cuts, cut{cells[i], min(limits.Cases, elements*max(elements+1, casesPerElement))})
	}
}

// pinned returns the condition that the pins describe the state.
func (x *executor) pinned() *term.Term {
	all := x.True
	for _, cell := range slices.Sorted(maps.Keys(x.pins)) {
		if x.g.Cells[cell].Role != Input {
			all = x.And(all, x.Eq(x.g.Term(cell), x.Const(x.pins[cell])))
		}
	}
	return all
}

// split runs code, again for each value of a cell if that chooses among the elements of an array.
// What code returns is called for each case that is final.
func (g *grounder) split(code func(*executor) (accept func())) { g.splitFrom(pins{}, 1, code) }

func (g *grounder) splitFrom(fixed pins, cases int, code func(*executor) func()) {
	x := g.executor(fixed)
	x.endless = func(state []int) bool { return g.spins(code, fixed, state) }
	accept := code(x)
	for _, cut := range x.cuts {
		c := g.Cells[cut.cell]
		if more := cases * (c.Hi - c.Lo + 1); more <= cut.mostCases {
			if g.wantsSplit = true; !g.splits && c.Role != Input {
				continue
			}
			for value := c.Lo; value <= c.Hi; value++ {
				fixed := maps.Clone(fixed)
				fixed[cut.cell] = value
				g.splitFrom(fixed, more, code)
			}
			return
		}
	}
	g.Guards = append(g.Guards, x.guards...)
	accept()
}

// spins reports whether code runs into a loop that does not end, from one state.
func (g *grounder) spins(code func(*executor) func(), fixed pins, state []int) bool {
	all := pins{}
	for cell, value := range state {
		all[cell] = value
	}
	maps.Copy(all, fixed)
	x := g.executor(all)
	return catch(func() { code(x) }) == nil && x.spun
}
