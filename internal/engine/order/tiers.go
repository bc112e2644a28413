package order

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
)

// tiers returns a row for many agents that each use every element of a shared array, or nil if there
// are none. Affinity tells nothing there, and tears the agents apart. So they come first, each in one
// piece, then what all of them use and the indices, and then the arrays.
func (g *graph) tiers(p *ground.Program) []int {
	const many = 8
	instances := map[string]int{}
	for _, a := range p.Model.Agents {
		instances[a.Template]++
	}
	const (
		crowd = iota
		hub
		element
	)
	tier := func(w int) int {
		cell := g.words[w][0]
		if agent := p.Cells[cell].Agent; agent >= 0 && instances[p.Model.Agents[agent].Template] >= many {
			return crowd
		}
		if cell < len(p.Model.Cells) && p.Model.Cells[cell].Var != nil && p.Model.Cells[cell].Var.Type.Size >= many {
			return element
		}
		return hub
	}
	row := upTo(len(g.words))
	if !slices.ContainsFunc(row, func(w int) bool {
		elements := slices.DeleteFunc(slices.Clone(g.nodes[w].ties), func(t tie) bool { return tier(t.to) != element })
		return tier(w) == crowd && len(elements) >= many
	}) {
		return nil
	}
	owner := func(w int) int { return p.Cells[g.words[w][0]].Agent }
	slices.SortStableFunc(row, func(v, w int) int { return cmp.Or(tier(v)-tier(w), owner(w)-owner(v)) })
	return row
}
