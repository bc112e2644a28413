package blast

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/transition"
)

// Encode returns the point of a value for each cell.
func (e *Encoding) Encode(state []int) transition.Point {
	p := make(transition.Point, e.Width)
	for cell := range state {
		e.put(p, cell, state[cell])
	}
	return p
}

func (e *Encoding) put(p transition.Point, cell, value int) {
	for i, bit := range e.bits[cell] {
		p[bit] = (value-e.program.Cells[cell].Lo)>>i&1 == 1
	}
}

// Decode returns the value of each cell.
func (e *Encoding) Decode(p transition.Point) []int {
	state := make([]int, len(e.program.Cells))
	for cell := range state {
		state[cell] = e.get(p, cell)
	}
	return state
}

func (e *Encoding) get(p transition.Point, cell int) int {
	value := e.program.Cells[cell].Lo
	for i, bit := range e.bits[cell] {
		if p[bit] {
			value += 1 << i
		}
	}
	return value
}

// pair returns the one pair of two states, as far as the levels tell.
func (e *Encoding) pair(before, after transition.Point, levels []int) bdd.Node {
	f := bdd.True
	for _, level := range slices.Backward(levels) {
		f = e.literal(level, [2]transition.Point{before, after}[level%2][level/2], f)
	}
	return f
}

// List calls yield with each combination of values that the cells have in a set, which must test
// no others, until it returns false. Both arguments are reused, and are zero for other cells.
func (e *Encoding) List(set bdd.Node, cells []int, yield func(state []int, p transition.Point) bool) {
	levels, p, state := e.Levels(cells, Before), make(transition.Point, e.Width), make([]int, len(e.program.Cells))
	e.BDD.Each(set, levels, func(values []bool) bool {
		for i, level := range levels {
			p[level/2] = values[i]
		}
		for _, cell := range cells {
			state[cell] = e.get(p, cell)
		}
		return yield(state, p)
	})
}

// Layout returns the bits of each cell, the least significant first.
func (e *Encoding) Layout() [][]int { return e.bits }
