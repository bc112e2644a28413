// Package order arranges the cells of a ground program for decision diagrams, from structure alone.
//
// Cells that steps touch together must be close, or a diagram has to remember the one while it
// passes all that lies between. The few hubs that most steps touch go to the bottom, where every
// agent's steps end alike and so share their work. The rest is clustered by affinity, and each
// merge joins two rows of cells at the ends that belong together.
package order

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
)

// An Order lists the cells that have bits, from the top down, in blocks. A block is about what one
// agent works on; saturation treats the steps that start in it as one.
type Order [][]int

// Derive finds an order. The cells of first come at the top, as they are listed.
func Derive(p *ground.Program, first []int) Order {
	g := newHypergraph(p)
	hubs := g.hubs()
	var rest []int
	for cell, bits := range g.bits {
		if bits > 0 && !slices.Contains(hubs, cell) {
			rest = append(rest, cell)
		}
	}
	order := append(g.arrange(rest), g.arrange(hubs)...)
	return order.after(first, g.bits)
}

func (o Order) after(first []int, bits []int) Order {
	var blocks Order
	named := map[int]bool{}
	for _, cell := range first {
		if bits[cell] > 0 && !named[cell] {
			blocks, named[cell] = append(blocks, []int{cell}), true
		}
	}
	for _, block := range o {
		if block = slices.DeleteFunc(block, func(cell int) bool { return named[cell] }); len(block) > 0 {
			blocks = append(blocks, block)
		}
	}
	return blocks
}
