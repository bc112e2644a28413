package ground

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/limits"
)

// A cut asks for a step to be split on the values of a cell, unless that makes too many cases.
type cut struct{ cell, mostCases int }

// noteIndex asks for the step to be split on the cells that an index depends on. Each case then
// touches one element, where the whole step would touch the array, and would take a diagram of
// exponential size if the index came after the array in the order. A short array is not worth it,
// nor are many more cases than two indices into it would make.
func (x *executor) noteIndex(index *term.Term) {
	const mostCells, shortArray, casesPerElement = 2, 4, 8
	elements := index.Hi - index.Lo + 1
	if elements < x.g.Tuning.Threshold(shortArray, 0) || !x.g.Tuning.Take(tuning.SplitOnIndex) {
		return
	}
	cells, ok := x.g.choosers[index]
	if !ok {
		cells = x.Support(index)
		x.g.choosers[index] = cells
	}
	for i := 0; len(cells) <= mostCells && i < len(cells); i++ {
		x.cuts = append(x.cuts, cut{cells[i], min(limits.Cases, elements*max(2*elements, casesPerElement))})
	}
}

// pinned returns the condition that the pins describe the state.
func (x *executor) pinned() *term.Term {
	all := x.True
	for _, cell := range slices.Sorted(maps.Keys(x.pins)) {
		if x.g.Cells[cell].Role != Input && x.trial == nil {
			all = x.And(all, x.Eq(x.g.Term(cell), x.Const(x.pins[cell])))
		}
	}
	return all
}

// split runs code, again for each value of a cell if that chooses among the elements of an array.
// What code returns is called for each case that is final.
func (g *grounder) split(code func(*executor) (accept func())) { g.splitFrom(pins{}, 1, code) }

func (g *grounder) splitFrom(fixed pins, cases int, code func(*executor) func()) {
	x := g.executorOf(fixed, func(x *executor) { code(x) })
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
