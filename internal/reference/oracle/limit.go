package oracle

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

func isClock(e *frontend.Expr) bool { return e.Type.Kind == frontend.Clock }

// A peak is the extreme of a clock over the regions that qualify for a sup or inf query.
type peak struct {
	halves int   // twice the value; an odd number stands for all between two whole ones
	hidden []int // the clocks whose values above their ceilings may go beyond it
}

// peak gives that of the clock which is operand i of a query. It may be another one in each state.
func (o *Oracle) peak(x *frontend.Extremum, i int) (best peak) {
	first, lowest := true, map[int]int{} // by clock that is seen above its ceiling
	for n, s := range o.States {
		values, _ := o.measure(x, n)
		if values == nil {
			continue
		}
		_, r := o.split(s)
		clock := values[i]
		halves := r[clock] / o.unit() * 2
		if o.above(r, clock) {
			halves = 2*o.ceilings[clock] + 1
			lowest[clock] = halves
		} else if !o.whole(r, clock) {
			halves++
		}
		if first || (halves > best.halves) == x.Sup {
			first, best.halves = false, halves
		}
	}
	for clock := range o.ceilings {
		if halves, seen := lowest[clock]; seen && (x.Sup || halves == best.halves) {
			best.hidden = append(best.hidden, clock)
		}
	}
	return best
}

// limits puts the extremes of clocks among the values of a query. On a grid that is exact for it,
// only a clock with no bound is still hidden.
func (o *Oracle) limits(x *frontend.Extremum, values []int) (limits []verdict.Limit) {
	if values == nil || !slices.ContainsFunc(x.Of, isClock) {
		return nil
	}
	limits = make([]verdict.Limit, len(values))
	for i, e := range x.Of {
		if !isClock(e) {
			continue
		}
		switch p := o.peak(x, i); {
		case p.hidden != nil:
			values[i], limits[i] = 0, verdict.Unbounded
		case p.halves%2 == 0:
			values[i] = p.halves / 2
		case x.Sup:
			values[i], limits[i] = p.halves/2+1, verdict.Approached
		default:
			values[i], limits[i] = p.halves/2, verdict.Approached
		}
	}
	return limits
}

// raiseForExtremes raises the ceilings that hide an extreme of a query, unless it has no bound.
func (a *atlas) raiseForExtremes(o *Oracle, x *frontend.Extremum, needed ceilings) error {
	for i, e := range x.Of {
		if !isClock(e) {
			continue
		}
		hidden := o.peak(x, i).hidden
		for _, clock := range hidden {
			if !x.Sup || o.ceilings[clock] < 0 {
				continue
			}
			dialled, err := a.on(grid{o.ceilings, clock})
			if err != nil {
				return err
			}
			if dialled.unbounded(x, i) {
				hidden = nil
				break
			}
		}
		for _, clock := range hidden {
			needed.raise(clock, o.ceilings[clock]*3/2+2)
		}
	}
	return nil
}

// unbounded tells whether the dial, as operand i of a query, has no bound. Above its ceiling it has
// not been set, so that is so just if it can go round for ever there with the query still in reach.
func (o *Oracle) unbounded(x *frontend.Extremum, i int) bool {
	atom := func(member func(n int, r region) bool) *path {
		return &path{op: frontend.Atom, states: o.where(func(n int) bool {
			_, r := o.split(o.States[n])
			return o.above(r, o.dial) && member(n, r)
		})}
	}
	always := func(f *path) *path { return join(frontend.Release, join(frontend.Or), f) }
	often := func(whole bool) *path {
		return always(join(frontend.Until, join(frontend.And), atom(func(_ int, r region) bool { return o.whole(r, o.dial) == whole })))
	}
	asked := atom(func(n int, _ region) bool {
		values, _ := o.measure(x, n)
		return values != nil && values[i] == o.dial
	})
	inReach := o.somePath(join(frontend.Until, atom(func(int, region) bool { return true }), asked), false)
	round := join(frontend.And, always(&path{op: frontend.Atom, states: inReach}), often(true), often(false))
	return slices.Contains(o.somePath(round, false), true)
}
