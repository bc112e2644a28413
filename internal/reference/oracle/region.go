package oracle

import (
	"math/big"
	"slices"
)

// A grid cuts the values of the clocks into the regions of Alur and Dill (1994). Two valuations share
// a region if, up to each clock's ceiling, they agree on whole parts and on the order of fractions.
type grid struct {
	ceilings ceilings
	// The values of this clock above its ceiling go round within one unit, and so tell whether time
	// goes by. It is -1 for none.
	dial int
}

// ceilings has for each clock the largest number that it is compared with or set to, or -1.
type ceilings []int

func (c ceilings) raise(clock, number int) { c[clock] = max(c[clock], number) }

// A region is written as one of its valuations, in ticks. Its fractions are 0, 1, 2, … ticks, and a
// clock above its ceiling shows the next whole number.
type region []int

// unit gives the ticks in a unit of time, which leave room for each clock to have its own fraction.
func (g grid) unit() int { return len(g.ceilings) + 1 }

func (g grid) above(r region, clock int) bool { return r[clock] > g.ceilings[clock]*g.unit() }

func (g grid) whole(r region, clock int) bool { return r[clock]%g.unit() == 0 }

// A fraction is a part of a unit. Its numbers are small enough to be multiplied.
type fraction struct{ num, denom int }

func (f fraction) compare(g fraction) int { return f.num*g.denom - g.num*f.denom }

// regionOf gives the region of a valuation.
func (g grid) regionOf(clocks []*big.Rat) region {
	r, fractions := make(region, len(clocks)), make([]fraction, len(clocks))
	for i, value := range clocks {
		num, denom, ceiling := int(value.Num().Int64()), int(value.Denom().Int64()), g.ceilings[i]
		switch {
		case num <= ceiling*denom:
			r[i], fractions[i] = num/denom, fraction{num % denom, denom}
		case i == g.dial && denom > 1:
			r[i], fractions[i] = ceiling, fraction{num % denom, denom}
		default:
			r[i], fractions[i] = ceiling+1, fraction{0, 1}
		}
	}
	order := append([]fraction{{0, 1}}, fractions...)
	slices.SortFunc(order, fraction.compare)
	order = slices.CompactFunc(order, func(a, b fraction) bool { return a.compare(b) == 0 })
	for i, f := range fractions {
		rank, _ := slices.BinarySearchFunc(order, f, fraction.compare)
		r[i] = r[i]*g.unit() + rank
	}
	return r
}

// valuation gives the one by which a region is written.
func (g grid) valuation(r region) []*big.Rat {
	clocks := make([]*big.Rat, len(r))
	for i, ticks := range r {
		clocks[i] = big.NewRat(int64(ticks), int64(g.unit()))
	}
	return clocks
}

// later gives the region that a delay enters next, or nil if none ever leaves r.
func (g grid) later(r region) region {
	halves := 0 // of a tick: one to leave a whole number, and else as many as reach the next
	for clock, ticks := range r {
		wait := 2 * (g.unit() - ticks%g.unit())
		if g.whole(r, clock) {
			wait = 1
		}
		if (!g.above(r, clock) || clock == g.dial) && (halves == 0 || wait < halves) {
			halves = wait
		}
	}
	if halves == 0 {
		return nil
	}
	clocks := make([]*big.Rat, len(r))
	for i, ticks := range r {
		clocks[i] = big.NewRat(int64(2*ticks+halves), int64(2*g.unit()))
	}
	return g.regionOf(clocks)
}
