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
	domains  []dbm.Zone // by place, once it is complete: the hull of its zones
	ceilings [][][]ceiling

	lower, upper []int
}

// A node is a zone that a path has led to.
type node struct {
	at     *place
	zone   dbm.Zone // empty once a larger one covers it
	parent *node
	via    *action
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
	g.nodes, g.reached, g.queue, g.domains, g.zones = nil, nil, nil, nil, 0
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
				z = z.Clone()
				for _, r := range a.resets {
					z.Set(r.row, r.value)
				}
				g.arrive(&node{a.to, z, n, a})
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

// domain returns one zone with all values that a place has in the complete graph. What the fixpoints
// say of its other values may be wrong, but has no bearing on those.
func (g *graph) domain(p *place) dbm.Zone {
	if g.domains == nil {
		domains := make([]dbm.Zone, len(g.places))
		for _, p := range g.reached {
			for _, n := range g.nodes[p.id] {
				g.handle(1)
				domains[p.id] = domains[p.id].Hull(n.zone)
			}
		}
		g.domains = domains
	}
	if p.id >= len(g.domains) {
		return dbm.Zone{}
	}
	return g.domains[p.id]
}
