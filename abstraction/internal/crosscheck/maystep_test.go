package crosscheck

import (
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/abstraction/internal/hide"
)

func TestEveryStepIsAMayStep(t *testing.T) {
	forNetworks(t, 20, func(c *trial) {
		if len(c.Model.Abstractions) == 0 {
			return
		}
		for level := range levels {
			c.maySteps(abstraction.Level(level))
		}
	})
}

func (c *trial) maySteps(level abstraction.Level) {
	how := levels[level]
	isMayStep, err := hide.MaySteps(c.ctx, c.Model, c.Model.Abstractions, level == abstraction.System, c.engine.Tuning)
	if err != nil {
		c.fail("may-steps fail", "%s: %v", how, err)
		return
	}
	for n, next := range c.Graph.Next {
		kind, from := "step", c.States[n]
		if len(next) == 0 {
			kind, next = "deadlock loop", []int{n}
		}
		for _, to := range next {
			c.saw("%ss", kind)
			if is, err := isMayStep(from, c.States[to]); err != nil {
				c.fail("may-steps fail", "%s: %v", how, err)
				return
			} else if !is {
				c.fail(kind+" is no may-step", "%s: from %s to %s", how, c.state(from), c.state(c.States[to]))
			}
		}
	}
}
