package crosscheck

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/verdict"
)

// The may-model holds the image of the reachable states, and the must-model lies within it.
func TestAbstractCounts(t *testing.T) {
	forNetworks(t, 20, func(c *trial) {
		if len(c.Model.Abstractions) == 0 {
			return
		}
		image := map[string]bool{}
		for _, s := range c.States {
			image[fmt.Sprint(c.alpha(s))] = true
		}
		for level := range levels {
			for side, wrong := range map[abstraction.Side]int{abstraction.May: -1, abstraction.Must: 1} {
				how := levels[level] + ", " + sides[side]
				n, err := abstraction.Count(c.ctx, c.Model, abstraction.Options{Use: c.Model.Abstractions, Level: abstraction.Level(level), Side: side})
				if _, valid := c.faultOf(how, err); !valid {
					continue
				}
				order := n.Cmp(big.NewInt(int64(len(image))))
				c.saw("%s, exact: %t", how, order == 0)
				if order == wrong {
					c.fail("wrong "+sides[side]+" count", "%s: %v states, but the image has %d", how, n, len(image))
				}
			}
		}
	})
}

// alpha gives what a count sees of the abstract state for s: its cells, then the merged variables.
func (c *trial) alpha(s verdict.State) []int {
	abstract := slices.Clone(s)
	for _, h := range hides(c.Model) {
		if h.Scope != nil && !slices.Contains(h.Scope, s[h.Agent.Cell]) {
			continue
		}
		for _, cell := range h.Cells {
			abstract[cell] = c.Model.Cells[cell].Init
		}
		if h.Into != nil {
			merged, _ := c.Machine.Eval(h.Into.Value, s)
			abstract = append(abstract, merged)
		}
	}
	for _, f := range fuses(c.Model) {
		if slices.Contains(f.Parts, s[f.Agent.Cell]) {
			abstract[f.Agent.Cell] = f.Parts[0]
		}
	}
	for i, cell := range c.Model.Cells {
		if cell.Meta {
			abstract[i] = 0
		}
	}
	return abstract
}
