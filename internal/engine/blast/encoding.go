// Package blast gives the cells of a ground program their bits, and turns terms into diagrams.
package blast

import (
	"context"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/order"
)

// A Time is one side of a step. It is what is added to a bit's level.
type Time int

// The two times.
const (
	Before Time = iota
	After
)

// An Encoding stores each cell in binary, as its distance from the lower end of its range.
type Encoding struct {
	BDD *bdd.Manager

	Order order.Order
	Width int // the number of bits, the spare ones at the top included

	program *ground.Program
	bits    [][]int // by cell, the least significant first
	words   []int   // by cell: the first level of its word
}

// New lays the cells out below some spare bits.
func New(ctx context.Context, p *ground.Program, o order.Order, spare int, options bdd.Options) *Encoding {
	e := &Encoding{program: p, Order: o, Width: spare, bits: make([][]int, len(p.Cells)), words: make([]int, len(p.Cells))}
	for _, word := range o {
		e.layOut(word)
	}
	e.BDD = bdd.New(ctx, e.Width, options)
	return e
}

// layOut gives the next bits to the cells of a word, with those of equal significance together.
func (e *Encoding) layOut(word []int) {
	widest := 0
	for _, cell := range word {
		e.bits[cell], e.words[cell] = make([]int, e.program.Cells[cell].Bits()), 2*e.Width
		widest = max(widest, len(e.bits[cell]))
	}
	for place := widest - 1; place >= 0; place-- {
		for _, cell := range word {
			if place < len(e.bits[cell]) {
				e.bits[cell][place] = e.Width
				e.Width++
			}
		}
	}
}

// Group returns the first level of the highest word that one of the cells is in.
func (e *Encoding) Group(cells []int) int {
	level := 2 * e.Width
	for _, cell := range cells {
		if len(e.bits[cell]) > 0 {
			level = min(level, e.words[cell])
		}
	}
	return level
}

// Levels returns the levels of the cells, ascending.
func (e *Encoding) Levels(cells []int, t Time) []int {
	var levels []int
	for _, cell := range cells {
		for _, bit := range e.bits[cell] {
			levels = append(levels, 2*bit+int(t))
		}
	}
	slices.Sort(levels)
	return slices.Compact(levels)
}

// CubeOf returns the cube of the cells' levels.
func (e *Encoding) CubeOf(cells []int, t Time) bdd.Node { return e.BDD.Cube(e.Levels(cells, t)) }

// Forget frees the cells in f.
func (e *Encoding) Forget(f bdd.Node, cells []int, t Time) bdd.Node {
	if len(cells) == 0 {
		return f
	}
	return e.BDD.Exists(f, e.CubeOf(cells, t))
}

// Project frees all but the cells, which ascend, in a set of states.
func (e *Encoding) Project(set bdd.Node, cells []int) bdd.Node {
	return e.Forget(set, e.Select(func(cell int) bool {
		_, kept := slices.BinarySearch(cells, cell)
		return !kept
	}), Before)
}

// Select returns the cells that pass a test, ascending.
func (e *Encoding) Select(test func(cell int) bool) []int {
	var cells []int
	for cell := range e.program.Cells {
		if test(cell) {
			cells = append(cells, cell)
		}
	}
	return cells
}

// All conjoins functions from the bottom up, so that each costs only its own size if they lie apart.
func (e *Encoding) All(fs []bdd.Node) bdd.Node { return e.fold(fs, bdd.True, e.BDD.And) }

func (e *Encoding) fold(fs []bdd.Node, result bdd.Node, join func(f, g bdd.Node) bdd.Node) bdd.Node {
	slices.SortStableFunc(fs, func(f, g bdd.Node) int { return e.BDD.Top(g) - e.BDD.Top(f) })
	for _, f := range fs {
		result = join(result, f)
	}
	return result
}

// Valid returns the condition that no cell has a code beyond its range.
func (e *Encoding) Valid(cells []int, t Time) bdd.Node {
	var each []bdd.Node
	for _, cell := range cells {
		most, f := e.program.Cells[cell].Hi-e.program.Cells[cell].Lo, bdd.True
		for i, bit := range e.bits[cell] {
			if most>>i&1 == 1 {
				f = e.BDD.Branch(2*bit+int(t), bdd.True, f)
			} else {
				f = e.BDD.Branch(2*bit+int(t), f, bdd.False)
			}
		}
		each = append(each, f)
	}
	return e.All(each)
}

// Is returns the condition that a cell has a value of its range.
func (e *Encoding) Is(cell, value int, t Time) bdd.Node {
	f := bdd.True
	for i, bit := range e.bits[cell] {
		f = e.literal(2*bit+int(t), (value-e.program.Cells[cell].Lo)>>i&1 == 1, f)
	}
	return f
}

// At returns the condition that an agent is in a location.
func (e *Encoding) At(agent, location int, t Time) bdd.Node {
	return e.Is(e.program.Model.Agents[agent].Cell, location, t)
}

func (e *Encoding) literal(level int, value bool, below bdd.Node) bdd.Node {
	if value {
		return e.BDD.Branch(level, bdd.False, below)
	}
	return e.BDD.Branch(level, below, bdd.False)
}

// AtStart returns the condition that the cells have their initial values.
func (e *Encoding) AtStart(cells []int, t Time) bdd.Node {
	each := make([]bdd.Node, len(cells))
	for i, cell := range cells {
		each[i] = e.Is(cell, e.program.Cells[cell].Init, t)
	}
	return e.All(each)
}

// Unchanged returns the condition that a step leaves the cells as they are.
func (e *Encoding) Unchanged(cells []int) bdd.Node {
	f := bdd.True
	for _, level := range slices.Backward(e.Levels(cells, Before)) {
		f = e.BDD.Branch(level, e.literal(level+1, false, f), e.literal(level+1, true, f))
	}
	return f
}

// Cases returns the set in which a cell has one of some values, with the set below that goes with
// each. It may reorder both.
func (e *Encoding) Cases(cell int, values []int, below []bdd.Node) bdd.Node {
	return e.cases(e.bits[cell], e.program.Cells[cell].Lo, values, below)
}

func (e *Encoding) cases(bits []int, lo int, values []int, below []bdd.Node) bdd.Node {
	if len(values) == 0 {
		return bdd.False
	}
	if len(bits) == 0 {
		return below[0]
	}
	place, zeros := len(bits)-1, 0
	for i, value := range values {
		if (value-lo)>>place&1 == 0 {
			values[zeros], values[i], below[zeros], below[i] = value, values[zeros], below[i], below[zeros]
			zeros++
		}
	}
	low, high := e.cases(bits[:place], lo, values[:zeros], below[:zeros]), e.cases(bits[:place], lo, values[zeros:], below[zeros:])
	if level := 2 * bits[place]; level < min(e.BDD.Top(low), e.BDD.Top(high)) {
		return e.BDD.Branch(level, low, high)
	}
	return e.BDD.Ite(e.BDD.Var(2*bits[place]), high, low) // the cell is interleaved with one below
}
