package zone

// This file is the search forwards.

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A graph is zones that hold all reachable states, once it is complete.
type graph struct {
	*space
	watched []int        // clocks that it keeps exact up to their known bounds, everywhere
	follows map[int]bool // those, and the others whose known bounds it rests on

	nodes    [][]*node // by place: those that no other covers
	reached  []*place
	queue    []*node
	zones    int
	linked   []*node // all of them, once they have their edges
	ceilings [][][]ceiling

	lower, upper []int
}

// A node is a zone that a path has led to.
type node struct {
	at     *place
	zone   dbm.Zone // empty once a larger one covers it
	parent *node
	via    *action

	id      int
	out, in []*edge
}

// An edge is an action from some values of one node, which leads them all into another.
type edge struct {
	*action
	from, to *node
}

type ceiling struct {
	clock int
	ground.Ceiling
}

func newGraph(s *space, watched []int) *graph {
	g := &graph{space: s, watched: watched, follows: map[int]bool{}, lower: make([]int, s.size), upper: make([]int, s.size)}
	if !s.Tuning.Take(tuning.Extrapolate) {
		g.watched = nil
		for clock, row := range s.rows {
			if row > 0 {
				g.watched = append(g.watched, clock)
			}
		}
	}
	for _, clock := range g.watched {
		g.follows[clock] = true
	}
	for _, byLocation := range s.Timing.Ceilings {
		own := make([][]ceiling, len(byLocation))
		for i, ceilings := range byLocation {
			for _, clock := range slices.Sorted(maps.Keys(ceilings)) {
				c := ceilings[clock]
				own[i] = append(own[i], ceiling{clock, c})
				g.follows[clock] = g.follows[clock] || max(c.Lower, c.Upper) == ground.Varying
			}
		}
		g.ceilings = append(g.ceilings, own)
	}
	g.restart()
	return g
}

func (g *graph) restart() {
	g.close()
	clear(g.outgrown)
	for _, p := range g.starts {
		g.arrive(&node{at: p, zone: dbm.Origin(g.size)})
	}
}

// close lets go of the zones.
func (g *graph) close() {
	g.keep(-g.zones)
	g.nodes, g.reached, g.queue, g.linked, g.zones = nil, nil, nil, nil, 0
}

// stale reports whether a test has had a bound beyond those that the zones were extrapolated with.
func (g *graph) stale() bool {
	for clock := range g.outgrown {
		if g.follows[clock] {
			return true
		}
	}
	clear(g.outgrown)
	return false
}

// explore shows each node to visit once its actions are known, until that returns true or the graph
// is complete. It tells whether the node is the first of its place to be shown.
func (g *graph) explore(visit func(n *node, first bool) (enough bool)) {
	shown := map[*place]bool{}
	for len(g.queue) > 0 {
		n := g.queue[0]
		if g.queue = g.queue[1:]; n.zone.Empty() {
			continue
		}
		own := *n // what follows may cover it
		g.follow(n.at, n.zone, func(a *action, z dbm.Zone) {
			if a.to != nil {
				g.arrive(&node{at: a.to, zone: a.after(z), parent: n, via: a})
			}
		})
		enough := !g.stale() && visit(&own, !shown[n.at])
		if shown[n.at] = true; g.stale() {
			clear(shown)
			g.restart()
		}
		if enough {
			return
		}
	}
}

func (g *graph) complete() bool { return len(g.queue) == 0 }

// arrive lets time pass in a new node, and adds it unless another covers it.
func (g *graph) arrive(n *node) {
	if n.at.delays {
		n.zone.Delay()
	}
	g.findBounds(n.at)
	n.zone.Extrapolate(g.lower, g.upper)
	if !n.zone.Constrain(n.at.invariant...) {
		panic("zone: a step has led to where an invariant does not hold")
	}
	if short := n.at.id + 1 - len(g.nodes); short > 0 {
		g.nodes = append(g.nodes, make([][]*node, short)...)
	}
	others := g.nodes[n.at.id]
	if g.handle(4 + g.size/4 + len(others)/8); others == nil {
		g.reached = append(g.reached, n.at)
	}
	if slices.ContainsFunc(others, func(other *node) bool { return other.zone.Includes(n.zone) }) {
		return
	}
	kept := slices.DeleteFunc(others, func(other *node) bool {
		if n.zone.Includes(other.zone) {
			other.zone = dbm.Zone{}
		}
		return other.zone.Empty()
	})
	g.nodes[n.at.id], g.queue = append(kept, n), append(g.queue, n)
	g.zones, g.bytes = g.zones+1+len(kept)-len(others), g.bytes+64
	g.keep(1 + len(kept) - len(others))
}

// findBounds sets the constants up to which each clock matters in a place.
func (g *graph) findBounds(p *place) {
	whole := func(clock, bound int) int {
		if bound == ground.Varying {
			bound = g.known[clock]
		}
		return (bound+1)/2 + min(bound, 0)
	}
	for row := range g.lower {
		g.lower[row], g.upper[row] = -1, -1
	}
	for _, clock := range g.watched {
		g.lower[g.rows[clock]], g.upper[g.rows[clock]] = whole(clock, ground.Varying), whole(clock, ground.Varying)
	}
	state := g.enter(p)
	for agent, a := range g.Model.Agents {
		for _, c := range g.ceilings[agent][state[a.Cell]] {
			row := g.rows[c.clock]
			g.lower[row], g.upper[row] = max(g.lower[row], whole(c.clock, c.Lower)), max(g.upper[row], whole(c.clock, c.Upper))
		}
	}
}

// link numbers the nodes of a complete graph, and joins each to those that hold its successors.
func (g *graph) link() []*node {
	if g.linked != nil {
		return g.linked
	}
	var all []*node
	for _, p := range g.reached {
		for _, n := range g.nodes[p.id] {
			n.id, n.out, n.in, all = len(all), nil, nil, append(all, n)
		}
	}
	for _, n := range all {
		g.follow(n.at, n.zone, func(a *action, z dbm.Zone) {
			if a.to != nil {
				e := &edge{a, n, g.holder(a.to, a.after(z))}
				n.out, e.to.in, g.bytes = append(n.out, e), append(e.to.in, e), g.bytes+48
			}
		})
	}
	g.linked = all
	return all
}

// holder returns a node that has all of some values that are reached.
func (g *graph) holder(p *place, z dbm.Zone) *node {
	g.handle(1 + len(g.nodes[p.id])/8)
	return g.nodes[p.id][slices.IndexFunc(g.nodes[p.id], func(n *node) bool { return n.zone.Includes(z) })]
}

// roots returns a node for each initial state.
func (g *graph) roots() (roots []*node) {
	for _, p := range g.starts {
		roots = append(roots, g.holder(p, dbm.Origin(g.size)))
	}
	return roots
}

// after returns a new zone of the values that an action leads to.
func (a *action) after(z dbm.Zone) dbm.Zone {
	z = z.Clone()
	for _, r := range a.resets {
		z.Set(r.row, r.value)
	}
	return z
}
