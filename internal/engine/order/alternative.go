package order

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
)

// No estimate tells for sure which order is good, but a short run does. This file makes others to
// try beside the derived one, each on a different principle.

// An Alternative rearranges the cells of the derived order. It only reads the program.
type Alternative func(p *ground.Program, cells []int)

// Alternatives lists them. The first is the derived order upside down.
var Alternatives = []Alternative{reversed, byOwner, attracted, byOwnerReversed, controlFirst}

func reversed(_ *ground.Program, cells []int) { slices.Reverse(cells) }

// byOwner takes the agents as they were declared, and then what they share.
func byOwner(p *ground.Program, cells []int) {
	slices.SortFunc(cells, func(a, b int) int { return cmp.Or(cmp.Compare(uint(p.Cells[a].Agent), uint(p.Cells[b].Agent)), a-b) })
}

// byOwnerReversed takes the agents from the last to the first, each with its location last, and
// then what they share.
func byOwnerReversed(p *ground.Program, cells []int) {
	slices.SortFunc(cells, func(a, b int) int { return cmp.Or(p.Cells[b].Agent-p.Cells[a].Agent, b-a) })
}

// controlFirst puts the locations above all data, so that a step is ruled out before it goes far.
func controlFirst(p *ground.Program, cells []int) {
	isData := func(cell int) int {
		if role := p.Cells[cell].Role; role == ground.Location || role == ground.Committed {
			return 0
		}
		return 1
	}
	slices.SortStableFunc(cells, func(a, b int) int { return isData(a) - isData(b) })
}

// attracted moves each cell to the centre of the steps that touch it, again and again: FORCE, by
// Aloul, Markov and Sakallah (2003).
func attracted(p *ground.Program, cells []int) {
	const rounds = 50
	touches := slices.DeleteFunc(p.Touches(), func(t []int) bool { return len(t) < 2 })
	place, sum, weight := make([]int, len(p.Cells)), make([]int, len(p.Cells)), make([]int, len(p.Cells))
	for range rounds {
		for i, cell := range cells {
			place[cell], sum[cell], weight[cell] = i*unit, i*unit, 1
		}
		for _, t := range touches {
			centre, pull := 0, 1+unit/len(t)
			for _, cell := range t {
				centre += place[cell]
			}
			for _, cell := range t {
				sum[cell], weight[cell] = sum[cell]+pull*centre/len(t), weight[cell]+pull
			}
		}
		slices.SortStableFunc(cells, func(a, b int) int { return sum[a]/weight[a] - sum[b]/weight[b] })
	}
}
