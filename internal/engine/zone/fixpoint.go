package zone

// This file works backwards, with no extrapolation (Henzinger, Nicollin, Sifakis and Yovine, 1994).

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/dbm"
)

// A set is some states of a complete graph: by place, values within its domain.
type set []dbm.Union

func (s set) at(p *place) dbm.Union {
	if p.id >= len(s) {
		return nil
	}
	return s[p.id]
}

func (g *graph) setOf(values func(p *place) dbm.Union) set {
	s := make(set, len(g.places))
	for _, p := range g.reached {
		s[p.id] = values(p)
		g.handle(1 + len(s[p.id]))
		g.keep(max(len(s[p.id])-1, 0))
	}
	return s
}

func (g *graph) outside(s set) set {
	return g.setOf(func(p *place) dbm.Union { return dbm.Of(g.domain(p)).Minus(s.at(p)...).Merged() })
}

// A hop is a part of a way to a goal: wait until the gate, and there take an action or be at the goal.
type hop struct {
	at   *place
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

// gates is before within the domain, and outside some values.
func (g *graph) gates(a *action, z dbm.Zone, avoid dbm.Union) dbm.Union {
	return dbm.Of(g.before(a, z).Meet(g.domain(a.from))).Minus(avoid...)
}

// approach returns the values from which time leads to a gate, with none of some others on the way.
func (g *graph) approach(p *place, gate dbm.Zone, avoid dbm.Union) dbm.Union {
	if !p.delays {
		return dbm.Of(gate)
	}
	g.handle(3 * (1 + len(avoid)))
	return gate.Approach(avoid).And(dbm.Of(g.domain(p)))
}

// ways holds, by place, the hops to a goal. The nearer ones come first.
type ways [][]*hop

// from returns the nearest hop that has a point.
func (w ways) from(p *place, point dbm.Zone) *hop {
	for _, h := range w[p.id] {
		if h.from.Includes(point) {
			return h
		}
	}
	return nil
}

// until returns the states from which some actions lead to a goal, with no state of another set on the
// way. The two sets are disjoint. Allowed may be nil for all actions.
func (g *graph) until(avoid, goal set, allowed func(*action) bool) (set, ways) {
	found, hops, live := make(set, len(g.places)), make(ways, len(g.places)), make(ways, len(g.places))
	var queue []*hop
	add := func(p *place, gate dbm.Zone, via *action, next *hop) {
		for _, z := range g.approach(p, gate, avoid.at(p)) {
			g.handle(1 + len(live[p.id])/4)
			if slices.ContainsFunc(live[p.id], func(h *hop) bool { return h.from.Includes(z) }) {
				continue
			}
			h := &hop{at: p, gate: gate, via: via, next: next, from: z}
			live[p.id] = append(slices.DeleteFunc(live[p.id], func(old *hop) bool {
				old.covered = z.Includes(old.from)
				return old.covered
			}), h)
			hops[p.id], queue = append(hops[p.id], h), append(queue, h)
			g.keep(2)
		}
	}
	for _, p := range g.reached {
		for _, z := range goal.at(p) {
			add(p, z, nil, nil)
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		h := queue[0]
		for _, a := range h.at.arrivals {
			whole := g.domain(a.from)
			if known := live[a.from.id]; h.covered || whole.Empty() || len(known) == 1 && known[0].from.Includes(whole) || allowed != nil && !allowed(a) {
				continue
			}
			for _, gate := range g.gates(a, h.from, avoid.at(a.from)) {
				add(a.from, gate, a, h)
			}
		}
	}
	for _, p := range g.reached {
		for _, h := range live[p.id] {
			found[p.id] = append(found[p.id], h.from)
		}
	}
	return found, hops
}

// ends returns the states of a set in which a path may end without leaving it: by all the delay that is
// possible, in a deadlock or, if it idles, for ever. Avoid is the other states.
func (g *graph) ends(hold, avoid set, idles bool) set {
	return g.setOf(func(p *place) dbm.Union {
		rest := hold.at(p)
		for _, z := range avoid.at(p) {
			if p.delays {
				rest = rest.Minus(z.Past())
			}
		}
		if len(rest) == 0 || idles && p.endless() {
			return rest
		}
		return rest.And(g.stuck(p, g.domain(p)))
	})
}

// globally returns the states of a set from which a path stays in it: for infinitely many actions, or to one of its ends.
func (g *graph) globally(hold, avoid, ends set) set {
	left, waiting := slices.Clone(hold), make([]bool, len(g.places))
	var queue []*place
	review := func(p *place) {
		if !waiting[p.id] && len(left.at(p)) > 0 {
			queue, waiting[p.id] = append(queue, p), true
		}
	}
	for _, p := range slices.Backward(g.reached) {
		review(p)
	}
	for ; len(queue) > 0; queue = queue[1:] {
		p := queue[0]
		waiting[p.id] = false
		if lasting, all := g.lasting(p, left, avoid.at(p), ends.at(p)); !all {
			g.keep(len(lasting) - len(left[p.id]))
			left[p.id] = lasting
			for _, a := range p.arrivals {
				review(a.from)
			}
		}
	}
	return left
}

// lasting returns the values of a place that can wait for an end, or for an action into a set, and
// whether these are all that it has in that.
func (g *graph) lasting(p *place, left set, avoid, ends dbm.Union) (values dbm.Union, all bool) {
	enough := func(gates dbm.Union) bool {
		for _, gate := range gates {
			values = values.Or(g.approach(p, gate, avoid)...)
		}
		return len(gates) > 0 && !slices.ContainsFunc(left.at(p), func(z dbm.Zone) bool { return !values.Holds(z) })
	}
	if enough(ends) {
		return nil, true
	}
	for _, a := range p.actions {
		if a.to != nil && slices.ContainsFunc(left.at(a.to), func(z dbm.Zone) bool { return enough(g.gates(a, z, avoid)) }) {
			return nil, true
		}
	}
	g.handle(len(values) * (len(values) + len(left.at(p))))
	values = values.Merged()
	return values, values.Covers(left.at(p))
}

// diverging returns the states of a set from which any amount of time can pass within it. The spare
// clock measures a stretch of that time, which may be of any length; it doubles, so that few rounds
// wear a finite time down.
func (g *graph) diverging(hold set, allowed func(*action) bool) set {
	avoid := g.outside(hold)
	for stretch := g.unit(); ; stretch = min(2*stretch, 1<<40) {
		later, _ := g.until(avoid, g.setOf(func(p *place) (late dbm.Union) {
			for _, z := range hold.at(p) {
				late = late.Or(z.With(dbm.Constraint{J: g.spare(), Bound: dbm.AtMost(-stretch)}))
			}
			return late
		}), allowed)
		shrunk := false
		hold = g.setOf(func(p *place) (kept dbm.Union) {
			for _, z := range later.at(p) {
				if z = z.Clone(); z.Unset(g.spare(), 0) {
					kept = kept.Or(z)
				}
			}
			kept = kept.Merged()
			shrunk = shrunk || !kept.Covers(hold.at(p))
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
