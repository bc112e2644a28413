package search

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/transition"
)

// A chain takes the place of saturation in a program with leaps. Those all start at the level of the
// counters, and would fire together: the states within so many leaps make a far larger diagram than
// all states do. One leap after the other keeps the set convex, or nearly.
type chain struct {
	strides     []transition.Steps
	next, quiet int // the stride at hand, and how many before it have added nothing
}

// close goes on from where it was cut short.
func (c *chain) close(e *Explorer, f *front) {
	if c.strides == nil {
		c.strides = e.Graph.Strides()
	}
	for mark := e.dd.Mark(); c.quiet < len(c.strides); e.dd.Release(mark) {
		all := e.dd.Or(f.all, c.strides[c.next].Image(f.all, bdd.True))
		if c.quiet++; all != f.all {
			e.machine.Replace(&f.all, all)
			c.quiet = 0
		}
		c.next = (c.next + 1) % len(c.strides)
	}
}
