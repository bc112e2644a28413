package zone

import (
	"math/bits"
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/term"
)

// A goal is some states that may be reachable.
type goal struct {
	among  func(p *place, z dbm.Zone) dbm.Union
	clocks []int // that it tests
	fixed  bool  // a place has all its values in it, or none

	way    *hop // from an initial state, once one is found
	doubts int  // nodes that had some of it, though their paths were not seen to lead there
}

func (s *space) goalOf(t *term.Term) *goal {
	c := s.condition(t)
	return &goal{among: func(p *place, z dbm.Zone) dbm.Union { return s.where(c, p, z) }, clocks: c.clocks, fixed: len(c.clocks) == 0 && !c.deadlock}
}

func goalIn(states set) *goal {
	return &goal{among: func(p *place, z dbm.Zone) dbm.Union { return states.at(p).And(dbm.Of(z)) }}
}

// faults is the goal of the states in which a step faults.
func faults(p *place, z dbm.Zone) (faulty dbm.Union) {
	for _, a := range p.actions {
		if a.to == nil {
			faulty = faulty.Or(z.With(a.guard...))
		}
	}
	return faulty
}

// look reports whether the path to a node is the first to be seen to lead to a goal. After some
// that have not, ever fewer are tried.
func (g *graph) look(t *goal, n *node, first bool) bool {
	const patience = 64
	if t.way != nil || t.fixed && !first && t.doubts == 0 {
		return false
	}
	gates := t.among(n.at, n.zone)
	if len(gates) == 0 {
		return false
	}
	if t.doubts++; t.doubts <= g.Tuning.Threshold(patience, 0) || bits.OnesCount(uint(t.doubts)) == 1 {
		for i := 0; i < len(gates) && t.way == nil; i++ {
			t.way = g.retrace(n, gates[i])
		}
	}
	return t.way != nil
}

// retrace returns the way along the path of a node to some of its values, or nil if there is none.
func (s *space) retrace(n *node, gate dbm.Zone) *hop {
	for h := (&hop{at: n.at, gate: gate}); !h.gate.Empty(); n = n.parent {
		if h.from = h.gate; h.at.delays {
			h.from = h.gate.Past()
		}
		if n.parent == nil && h.from.Includes(dbm.Origin(s.size)) {
			return h
		} else if n.parent == nil {
			break
		}
		h = &hop{at: n.parent.at, gate: s.before(n.via, h.from), via: n.via, next: h}
	}
	return nil
}

// reach returns a way to a goal in a complete graph, or nil if there is none.
func (g *graph) reach(t *goal) *hop {
	t.doubts = 0
	for _, p := range g.reached {
		if slices.ContainsFunc(g.nodes[p.id], func(n *node) bool { return g.look(t, n, true) }) {
			break
		}
	}
	return g.dispel(t)
}

// dispel is reach for a goal that has been looked for in every node.
func (g *graph) dispel(t *goal) *hop {
	if t.way != nil || t.doubts == 0 {
		return t.way
	}
	defer func(bytes int64) { g.bytes = bytes }(g.bytes)
	_, hops := g.until(nil, g.setOf(func(p *place) (some dbm.Union) {
		if slices.ContainsFunc(g.nodes[p.id], func(n *node) bool { return len(t.among(p, n.zone)) > 0 }) {
			return t.among(p, g.domain(p))
		}
		return nil
	}), nil)
	for i := 0; i < len(g.starts) && t.way == nil; i++ {
		t.way = hops.from(g.starts[i], dbm.Origin(g.size))
	}
	t.doubts = 0
	return t.way
}
