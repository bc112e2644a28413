package zone

// This file finds a run that stays in a condition for ever.

import (
	"math/bits"
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// stay goes on with a run for ever: best to where time goes on, else to a time-lock, else round a loop.
func (c *checker) stay(r *run, n *node, f *Formula) {
	hold := c.holds(f.Args[0])
	avoid := c.outside(hold)
	ends := c.ends(hold, avoid, f.Idles)
	for _, endless := range []bool{true, false} {
		_, hops := c.until(avoid, c.setOf(func(n *node) dbm.Union {
			if n.at.endless() != endless {
				return nil
			}
			return ends.at(n)
		}), nil)
		if way := hops.from(n, r.point()); way != nil {
			r.walk(way)
			r.rest()
			return
		}
	}
	c.circle(r, n, c.holds(f), avoid)
}

// circle takes edges within a set until it comes back to a region, or has taken a cycle of edges that it
// could take for ever. With the second, the run need not creep up to a far bound by small delays.
func (c *checker) circle(r *run, n *node, within, avoid set) {
	start, regions, visits := len(r.trace.States)-1, map[string]int{}, map[*node][]int{n: {0}}
	for edges := []*edge(nil); ; {
		e := c.onward(r, n, within, avoid.at(n))
		r.take(e.action)
		n, edges = e.to, append(edges, e)
		if first, again := regions[r.region()]; again {
			r.loop(first)
			return
		}
		if earlier := visits[n]; bits.OnesCount(uint(len(earlier))) == 1 && c.Tuning.On(tuning.CloseCycles) { // ever more seldom
			last := earlier[len(earlier)-1]
			r.room = c.repeating(edges[last:], within.at(n), avoid, r.point())
			if r.room != nil && (r.steady(start+last) || r.confined(start+last)) && c.Tuning.Take(tuning.CloseCycles) {
				r.loop(start + last)
				return
			}
			r.room = nil
		}
		regions[r.region()], visits[n] = start+len(edges), append(visits[n], len(edges))
	}
}

// repeating returns those of some values from which a cycle can be taken for ever, if a point is among
// them and a few rounds show that. Else it returns nil.
func (g *graph) repeating(cycle []*edge, values dbm.Union, avoid set, point dbm.Zone) dbm.Union {
	const rounds = 16
	for i := 0; i < rounds && values.Holds(point); i++ {
		able := values
		for _, e := range slices.Backward(cycle) {
			var before dbm.Union
			for _, z := range able {
				for _, gate := range g.gates(e, z, avoid.at(e.from)) {
					before = before.Or(g.approach(e.from, gate, avoid.at(e.from))...)
				}
			}
			able = before.Merged()
		}
		if able.Covers(values) {
			return values
		}
		values = values.And(able).Merged()
	}
	return nil
}

// onward lets a run wait for an edge into a set, and returns that.
func (c *checker) onward(r *run, n *node, into set, avoid dbm.Union) *edge {
	point := r.point()
	for _, e := range n.out {
		for _, z := range into.at(e.to) {
			for _, gate := range c.gates(e, z, avoid) {
				if c.approach(n, gate, avoid).Holds(point) {
					r.wait(gate)
					return e
				}
			}
		}
	}
	panic("zone: a path that was said to last has no next action")
}
