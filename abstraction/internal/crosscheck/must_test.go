package crosscheck

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// No verdict shows a must-edge whose lower domain is empty, since it is sound. Only a count does.
func TestMustEdgesNeedALowerDomain(t *testing.T) {
	forNetworks(t, 30, func(c *trial) {
		if len(c.Model.Abstractions) == 0 {
			return
		}
		most := c.imageOfCertainRuns()
		for level := range levels {
			n, err := abstraction.Count(c.ctx, c.Model, abstraction.Options{Use: c.Model.Abstractions, Level: abstraction.Level(level), Side: abstraction.Must})
			if _, valid := c.faultOf(levels[level], err); !valid {
				continue
			}
			order := n.Cmp(big.NewInt(int64(most)))
			if c.saw("exact: %t", order == 0); order > 0 {
				c.fail("must-edge with an empty lower domain", "%s: %v states, but the certain edges lead to %d", levels[level], n, most)
			}
		}
	})
}

// imageOfCertainRuns counts the abstract states of the runs that take no uncertain edge.
func (c *trial) imageOfCertainRuns() int {
	uncertain := c.uncertainEdges()
	image, seen := map[string]bool{}, map[string]bool{}
	for work := slices.Clone(c.States[:c.Graph.Initial]); len(work) > 0; work = work[1:] {
		key := fmt.Sprint(work[0])
		if seen[key] {
			continue
		}
		seen[key], image[fmt.Sprint(c.alpha(work[0]))] = true, true
		transitions, _ := c.Machine.Successors(work[0])
		for _, t := range transitions {
			if !slices.ContainsFunc(t.Step.Moves, func(m verdict.Move) bool { return uncertain[c.Model.Agents[m.Agent].Edges[m.Edge]] }) {
				work = append(work, t.To)
			}
		}
	}
	return len(image)
}

// uncertainEdges returns the edges that start in a scope, with an end in it where what is hidden
// has more than one reachable value.
func (c *trial) uncertainEdges() map[*frontend.Edge]bool {
	edges := map[*frontend.Edge]bool{}
	for _, h := range hides(c.Model) {
		if h.Agent == nil {
			continue
		}
		first, varies := map[int]verdict.State{}, map[int]bool{} // by location
		for _, s := range c.States {
			at := s[h.Agent.Cell]
			if first[at] == nil {
				first[at] = s
			}
			varies[at] = varies[at] || slices.ContainsFunc(h.Cells, func(cell int) bool { return s[cell] != first[at][cell] })
		}
		hidden := func(location int) bool { return h.Scope == nil || slices.Contains(h.Scope, location) }
		for _, e := range h.Agent.Edges {
			edges[e] = edges[e] || hidden(e.From) && (varies[e.From] || hidden(e.To) && varies[e.To])
		}
	}
	return edges
}
