package order

import (
	"fmt"
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
)

// wideEdge is the size from which an edge says nothing about which of its cells belong together.
const wideEdge = 48

// A hypergraph tells which cells are used together.
type hypergraph struct {
	cells []ground.Cell
	bits  []int
	steps [][]int // the distinct sets of cells that steps touch
	flows [][]int // the distinct sets of a written cell and what its value is computed from
}

func newHypergraph(p *ground.Program) *hypergraph {
	g := &hypergraph{cells: p.Cells}
	for _, c := range p.Cells {
		g.bits = append(g.bits, c.Bits())
	}
	seen := map[string]bool{}
	add := func(edges *[][]int, cells []int) {
		slices.Sort(cells)
		cells = slices.DeleteFunc(slices.Compact(cells), func(cell int) bool { return g.bits[cell] == 0 })
		if key := fmt.Sprint(edges == &g.steps, cells); len(cells) > 1 && !seen[key] {
			*edges, seen[key] = append(*edges, cells), true
		}
	}
	for _, s := range p.Steps {
		add(&g.steps, s.Touches())
		for _, w := range s.Writes {
			add(&g.flows, append(p.Terms.Support(w.Value), w.Cell))
		}
	}
	byCell := func(a, b *frontend.Hide) int { return p.Merges[a].Cell - p.Merges[b].Cell }
	for _, h := range slices.SortedFunc(maps.Keys(p.Merges), byCell) {
		add(&g.flows, append(slices.Clone(h.Cells), p.Merges[h].Cell))
	}
	return g
}

// hubs returns the cells that meet far more others than is usual.
func (g *hypergraph) hubs() []int {
	incident := make([][]int, len(g.cells))
	for i, edge := range g.steps {
		if len(edge) < wideEdge {
			for _, cell := range edge {
				incident[cell] = append(incident[cell], i)
			}
		}
	}
	degree, met := make([]int, len(g.cells)), make([]int, len(g.cells))
	var degrees []int
	for cell, edges := range incident {
		for _, i := range edges {
			for _, other := range g.steps[i] {
				if met[other] != cell+1 {
					met[other] = cell + 1
					degree[cell]++
				}
			}
		}
		if degree[cell] > 0 {
			degrees = append(degrees, degree[cell])
		}
	}
	slices.Sort(degrees)
	var hubs []int
	for cell, d := range degree {
		if g.bits[cell] > 0 && (g.cells[cell].Role == ground.Committed || d > 0 && 2*d > 3*degrees[len(degrees)/2]+4) {
			hubs = append(hubs, cell)
		}
	}
	return hubs
}
