package zone

// This file works backwards, with no extrapolation (Henzinger, Nicollin, Sifakis and Yovine, 1994).

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
)

// A set is some states of a complete graph: by node, values of its zone.
type set []dbm.Union

func (s set) at(n *node) dbm.Union {
	if s == nil {
		return nil
	}
	return s[n.id]
}

func (g *graph) setOf(values func(n *node) dbm.Union) set {
	s := make(set, len(g.link()))
	for i, n := range g.linked {
		s[i] = values(n)
		g.handle(1 + len(s[i]))
		g.keep(max(len(s[i])-1, 0))
	}
	return s
}

func (g *graph) outside(s set) set {
	return g.setOf(func(n *node) dbm.Union { return dbm.Of(n.zone).Minus(s.at(n)...).Merged() })
}

// A hop is a part of a way to a goal: wait until the gate, and there take an action or be at the goal.
type hop struct {
	at   *node
	gate dbm.Zone
	via  *action // nil at the goal
	next *hop

	from    dbm.Zone // the values that may start so
	covered bool
}

// before returns the values from which an action leads into a zone.
func (s *space) before(a *action, z dbm.Zone) dbm.Zone {
	s.handle(2)
	if len(a.resets) > 0 {
		z = z.Clone()
	}
	for _, r := range a.resets {
		if !z.Unset(r.row, r.value) {
			return dbm.Zone{}
		}
	}
	return z.With(a.guard...).With(a.from.invariant...)
}

// gates is before within the source of an edge, and outside some values.
func (g *graph) gates(e *edge, z dbm.Zone, avoid dbm.Union) dbm.Union {
	if z.Includes(e.to.zone) {
		return dbm.Of(e.from.zone.With(e.guard...)).Minus(avoid...)
	}
	return dbm.Of(g.before(e.action, z).Meet(e.from.zone)).Minus(avoid...)
}

// approach returns the values from which time leads to a gate, with none of some others on the way.
func (g *graph) approach(n *node, gate dbm.Zone, avoid dbm.Union) dbm.Union {
	if !n.at.delays {
		return dbm.Of(gate)
	}
	g.handle(3 * (1 + len(avoid)))
	return gate.Approach(avoid).And(dbm.Of(n.zone))
}

// ways holds, by node, the hops to a goal. The nearer ones come first.
type ways [][]*hop

// from returns the nearest hop that has a point.
func (w ways) from(n *node, point dbm.Zone) *hop {
	for _, h := range w[n.id] {
		if h.from.Includes(point) {
			return h
		}
	}
	return nil
}

// until returns the states from which some actions lead to a goal, with no state of another set on the
// way. The two sets are disjoint. Allowed may be nil for all actions.
func (g *graph) until(avoid, goal set, allowed func(*action) bool) (set, ways) {
	found, hops, live := make(set, len(goal)), make(ways, len(goal)), make(ways, len(goal))
	var queue []*hop
	add := func(n *node, gate dbm.Zone, via *action, next *hop) {
		for _, z := range g.approach(n, gate, avoid.at(n)) {
			g.handle(1 + len(live[n.id])/4)
			if slices.ContainsFunc(live[n.id], func(h *hop) bool { return h.from.Includes(z) }) {
				continue
			}
			h := &hop{at: n, gate: gate, via: via, next: next, from: z}
			live[n.id] = append(slices.DeleteFunc(live[n.id], func(old *hop) bool {
				old.covered = z.Includes(old.from)
				return old.covered
			}), h)
			hops[n.id], queue = append(hops[n.id], h), append(queue, h)
			g.keep(2)
		}
	}
	for _, n := range g.linked {
		for _, z := range goal.at(n) {
			add(n, z, nil, nil)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		h := queue[0]
		for _, e := range h.at.in {
			if known := live[e.from.id]; h.covered || len(known) == 1 && known[0].from.Includes(e.from.zone) || allowed != nil && !allowed(e.action) {
				continue
			}
			for _, gate := range g.gates(e, h.from, avoid.at(e.from)) {
				add(e.from, gate, e.action, h)
			}
		}
	}
	for _, n := range g.linked {
		for _, h := range live[n.id] {
			found[n.id] = append(found[n.id], h.from)
		}
	}
	return found, hops
}

// ends returns the states of a set in which a path may end without leaving it: by all the delay that is
// possible, in a deadlock or, if it idles, for ever. Avoid is the other states.
func (g *graph) ends(hold, avoid set, idles bool) set {
	return g.setOf(func(n *node) dbm.Union {
		rest := hold.at(n)
		for _, z := range avoid.at(n) {
			if n.at.delays {
				rest = rest.Minus(z.Past())
			}
		}
		if len(rest) == 0 || idles && n.at.endless() {
			return rest
		}
		return rest.And(g.stuck(n.at, n.zone))
	})
}

// globally returns the states of a set from which a path stays in it: for infinitely many actions, or to one of its ends.
func (g *graph) globally(hold, avoid, ends set) set {
	left, waiting := slices.Clone(hold), make([]bool, len(hold))
	var queue []*node
	review := func(n *node) {
		if !waiting[n.id] && len(left.at(n)) > 0 {
			queue, waiting[n.id] = append(queue, n), true
		}
	}
	for _, n := range slices.Backward(g.linked) {
		review(n)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		n := queue[0]
		waiting[n.id] = false
		if lasting, all := g.lasting(n, left, avoid.at(n), ends.at(n)); !all {
			g.keep(len(lasting) - len(left[n.id]))
			left[n.id] = lasting
			for _, e := range n.in {
				review(e.from)
			}
		}
	}
	return left
}

// lasting returns the values of a node that can wait for an end, or for an action into a set, and
// whether these are all that it has in that.
func (g *graph) lasting(n *node, left set, avoid, ends dbm.Union) (values dbm.Union, all bool) {
	enough := func(gates dbm.Union) bool {
		for _, gate := range gates {
			values = values.Or(g.approach(n, gate, avoid)...)
		}
		return len(gates) > 0 && !slices.ContainsFunc(left.at(n), func(z dbm.Zone) bool { return !values.Holds(z) })
	}
	if enough(ends) {
		return nil, true
	}
	for _, e := range n.out {
		if slices.ContainsFunc(left.at(e.to), func(z dbm.Zone) bool { return enough(g.gates(e, z, avoid)) }) {
			return nil, true
		}
	}
	g.handle(len(values) * (len(values) + len(left.at(n))))
	values = values.Merged()
	return values, values.Covers(left.at(n))
}

// diverging returns the states of a set from which any amount of time can pass within it. The spare
// clock measures a stretch of that time, which may be of any length; it doubles, so that few rounds
// wear a finite time down.
func (g *graph) diverging(hold set, allowed func(*action) bool) set {
	avoid := g.outside(hold)
	for stretch := g.unit(); ; stretch = min(2*stretch, 1<<40) {
		later, _ := g.until(avoid, g.setOf(func(n *node) (late dbm.Union) {
			for _, z := range hold.at(n) {
				late = late.Or(z.With(dbm.Constraint{J: g.spare(), Bound: dbm.AtMost(-stretch)}))
			}
			return late
		}), allowed)
		shrunk := false
		hold = g.setOf(func(n *node) (kept dbm.Union) {
			for _, z := range later.at(n) {
				if z = z.Clone(); z.Unset(g.spare(), 0) {
					kept = kept.Or(z)
				}
			}
			kept = kept.Merged()
			shrunk = shrunk || !kept.Covers(hold.at(n))
			return kept
		})
		if !shrunk {
			return hold
		}
		avoid = g.outside(hold)
	}
}

// unit returns the least known bound that is not 0.
func (s *space) unit() (least int) {
	for _, bound := range s.known {
		if bound > 0 && (least == 0 || bound < least) {
			least = bound
		}
	}
	return max(least/2, 1)
}
