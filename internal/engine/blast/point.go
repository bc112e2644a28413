package blast

import (
	"slices"

	"github.com/symabs/symabs/bdd"
)

// A Point is one state, bit by bit.
type Point []bool

// Encode returns the point of a value for each cell.
func (e *Encoding) Encode(state []int) Point {
	p := make(Point, e.Width)
	for cell := range state {
		e.put(p, cell, state[cell])
	}
	return p
}

func (e *Encoding) put(p Point, cell, value int) {
	for i, bit := range e.bits[cell] {
		p[bit] = (value-e.Cells[cell].Lo)>>i&1 == 1
	}
}

// Decode returns the value of each cell.
func (e *Encoding) Decode(p Point) []int {
	state := make([]int, len(e.Cells))
	for cell := range state {
		state[cell] = e.get(p, cell)
	}
	return state
}

func (e *Encoding) get(p Point, cell int) int {
	value := e.Cells[cell].Lo
	for i, bit := range e.bits[cell] {
		if p[bit] {
			value += 1 << i
		}
	}
	return value
}

// Pick returns the state of a set that is nearest to a point.
func (e *Encoding) Pick(set bdd.Node, near Point) Point {
	p := slices.Clone(near)
	e.Nearest(set, p)
	return p
}

// Has reports whether a set has the point.
func (e *Encoding) Has(set bdd.Node, p Point) bool { return e.Relates(set, p, p) }

// Relates reports whether the pairs of a relation include one.
func (e *Encoding) Relates(pairs bdd.Node, before, after Point) bool {
	return e.Holds(pairs, func(level int) bool { return [2]Point{before, after}[level%2][level/2] })
}

// Only returns the set of one state, as far as the levels tell.
func (e *Encoding) Only(p Point, levels []int) bdd.Node { return e.pair(p, p, levels) }

func (e *Encoding) pair(before, after Point, levels []int) bdd.Node {
	f := bdd.True
	for _, level := range slices.Backward(levels) {
		f = e.literal(level, [2]Point{before, after}[level%2][level/2], f)
	}
	return f
}

// List calls yield with each combination of values that the cells have in a set, which must test
// no others, until it returns false. Both arguments are reused, and are zero for other cells.
func (e *Encoding) List(set bdd.Node, cells []int, yield func(state []int, p Point) bool) {
	levels, p, state := e.Levels(cells, Before), make(Point, e.Width), make([]int, len(e.Cells))
	e.Each(set, levels, func(values []bool) bool {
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
