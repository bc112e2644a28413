package zone

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/dbm"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/verdict"
)

// An extreme is an upper bound on a value, or for an inf on its negative.
type extreme struct {
	bound dbm.Bound
	found bool
}

func (x *extreme) raise(b dbm.Bound) {
	if !x.found || b > x.bound {
		*x = extreme{b, true}
	}
}

// A measure is one expression of a sup or inf.
type measure struct {
	sup   bool
	where *term.Term
	value *term.Term // of a clock, its number
}

// extremes answers a sup or inf whose atoms do not fault.
func (w *work) extremes(x *frontend.Extremum) (r verdict.Result) {
	r.Verdict = verdict.Value
	where := w.Terms.True
	if x.Where != nil {
		where = w.Literal(x.Where, true)
	}
	for _, e := range x.Of {
		m, best := measure{x.Sup, where, w.Values[e].Term}, extreme{}
		if e.Type.Kind != frontend.Clock {
			best = w.extremeValue(m)
		}
		for clock := m.value.Lo; e.Type.Kind == frontend.Clock && clock <= m.value.Hi; clock++ {
			if own := w.extremeTime(clock, x.Sup, w.Terms.And(where, w.Terms.Eq(m.value, w.Terms.Const(clock)))); own.found {
				best.raise(own.bound)
			}
		}
		value, limit := best.bound.Value(), verdict.Attained
		switch {
		case !best.found:
			return verdict.Result{Verdict: verdict.Value}
		case best.bound == dbm.Infinite:
			value, limit = 0, verdict.Unbounded
		case best.bound.Strict():
			limit = verdict.Approached
		}
		if !x.Sup {
			value = -value
		}
		r.Values, r.Limits = append(r.Values, value), append(r.Limits, limit)
	}
	if !slices.ContainsFunc(x.Of, func(e *frontend.Expr) bool { return e.Type.Kind == frontend.Clock }) {
		r.Limits = nil
	}
	return r
}

// survey calls visit with the values for which a condition holds, in a graph that keeps it and some clocks exact.
func (w *work) survey(where *term.Term, clocks []int, visit func(p *place, z dbm.Zone, best *extreme)) (best extreme) {
	c := w.condition(where)
	for {
		g := w.watching(slices.Concat(c.clocks, clocks))
		best = extreme{}
		for _, p := range g.reached {
			for _, n := range g.nodes[p.id] {
				for _, z := range w.where(c, p, n.zone) {
					visit(p, z, &best)
				}
			}
		}
		if !g.stale() {
			return best
		}
		g.restart()
	}
}

func (w *work) extremeValue(m measure) extreme {
	calls := w.callsIn(m.value)
	return w.survey(m.where, nil, func(p *place, _ dbm.Zone, best *extreme) {
		w.fill(calls, p)
		value := w.stand(p, choice{}, nil).Value(m.value)
		if !m.sup {
			value = -value
		}
		best.raise(dbm.AtMost(value))
	})
}

// extremeTime raises the bound up to which a clock is exact until that is beyond its extreme.
func (w *work) extremeTime(clock int, sup bool, where *term.Term) extreme {
	row := w.rows[clock]
	for first := true; ; first = false {
		best := w.survey(where, []int{clock}, func(_ *place, z dbm.Zone, best *extreme) {
			if sup {
				best.raise(z.At(row, 0))
			} else {
				best.raise(z.At(0, row))
			}
		})
		exact := (w.known[clock] + 1) / 2
		if !best.found || sup && best.bound <= dbm.AtMost(exact) || !sup && best.bound >= dbm.AtMost(-exact) {
			return best
		} else if sup && first && w.unbounded(row, where) {
			return extreme{dbm.Infinite, true}
		}
		w.known[clock] = max(4*w.known[clock], slices.Max(w.known), 2)
		w.closer.restart()
	}
}

// unbounded reports whether any amount of time can pass with no reset of a clock, and a condition hold after that.
func (w *work) unbounded(row int, where *term.Term) bool {
	defer func(bytes int64) { w.bytes = bytes }(w.bytes)
	g := w.graph
	runs := func(a *action) bool {
		return !slices.ContainsFunc(a.resets, func(r reset) bool { return r.row == row })
	}
	leading, _ := g.until(nil, g.setOf(g.goalOf(where).among), runs)
	return g.reach(goalIn(g.diverging(leading, runs))) != nil
}
