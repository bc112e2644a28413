package search

import (
	"github.com/symabs/symabs/internal/engine/machine"
)

// A chain takes the place of saturation in a program with leaps. Those all start at the level of the
// counters, and would fire together: the states within so many leaps make a far larger diagram than
// all states do. One leap after the other keeps the set convex, or nearly.
//
// It does so too where time ticks, which moves every agent and undoes what saturation has done below.
// There all agents take one edge of their template, and then the next, so the set treats them alike.
type chain struct {
	strides     []machine.Stride
	next, quiet int // the stride at hand, and how many before it have added nothing
}

// close goes on from where it was cut short.
func (c *chain) close(e *Explorer, f *front) {
	if c.strides == nil && e.program.Ticks {
		c.strides = e.Graph.Waves()
	} else if c.strides == nil {
		c.strides = e.Graph.Strides()
	}
	for mark := e.dd.Mark(); c.quiet < len(c.strides); e.dd.Release(mark) {
		all := e.dd.Or(f.all, c.strides[c.next](f.all))
		if c.quiet++; all != f.all {
			e.machine.Replace(&f.all, all)
			c.quiet = 0
		}
		c.next = (c.next + 1) % len(c.strides)
	}
}

func (e *Explorer) chained() bool { return len(e.program.Leaps) > 0 || e.program.Ticks }
