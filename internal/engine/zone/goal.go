package zone

import (
	"cmp"
	"math/bits"
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/term"
)

// A goal is some states that may be reachable.
type goal struct {
	among  func(*node) dbm.Union
	clocks []int // that it tests
	fixed  bool  // a place has all its values in it, or none

	way    *hop // from an initial state, once one is found
	doubts int  // nodes that had some of it, though their paths were not seen to lead there
}

func (s *space) goalOf(t *term.Term) *goal {
	c := s.condition(t)
	return &goal{among: func(n *node) dbm.Union { return s.where(c, n.at, n.zone) }, clocks: c.clocks, fixed: len(c.clocks) == 0 && !c.deadlock}
}

func goalIn(states set) *goal { return &goal{among: states.at} }

// faults is the goal of the states in which a step faults.
func faults(n *node) (faulty dbm.Union) {
	for _, a := range n.at.actions {
		if a.to == nil {
			faulty = faulty.Or(n.zone.With(a.guard...))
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
	gates := t.among(n)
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
	for h := (&hop{at: n, gate: gate}); !h.gate.Empty(); n = n.parent {
		if h.from = h.gate; n.at.delays {
			h.from = h.gate.Past()
		}
		if n.parent == nil && h.from.Includes(dbm.Origin(s.size)) {
			return h
		} else if n.parent == nil {
			break
		}
		h = &hop{at: n.parent, gate: s.before(n.via, h.from), via: n.via, next: h}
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
	_, hops := g.until(nil, g.setOf(t.among), nil)
	for _, root := range g.roots() {
		t.way = cmp.Or(t.way, hops.from(root, dbm.Origin(g.size)))
	}
	t.doubts = 0
	return t.way
}
