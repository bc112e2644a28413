// Package dbm holds sets of clock values as difference bound matrices (Dill, 1989).
package dbm

import "slices"

// A Bound limits a difference: 2c+1 stands for <= c, and 2c for < c. A smaller one is tighter.
type Bound int64

// The bounds that have names.
const (
	Zero     Bound = 1
	Infinite Bound = 1 << 62
)

// AtMost returns the bound <= c.
func AtMost(c int) Bound { return Bound(2*c + 1) }

// Value returns the constant of a finite bound.
func (b Bound) Value() int { return int(b >> 1) }

// Strict reports whether the constant itself is left out.
func (b Bound) Strict() bool { return b&1 == 0 }

func (b Bound) plus(c Bound) Bound {
	if b == Infinite || c == Infinite {
		return Infinite
	}
	return b + c - (b|c)&1
}

// A Constraint bounds clock I minus clock J. Clock 0 is always 0.
type Constraint struct {
	I, J  int
	Bound Bound
}

// Not returns the opposite constraint.
func (c Constraint) Not() Constraint { return Constraint{c.J, c.I, 1 - c.Bound} }

// A Zone is a convex set of clock values, with every bound as tight as the others imply. The zero
// value is the empty zone. Methods that return a Zone leave their operands as they are, and may
// return one of them. The others change it, and need one that is not empty.
type Zone struct {
	n      int
	bounds []Bound
}

// New returns the zone over so many clocks, clock 0 among them, that has the bounds which a function
// gives. They must be tight.
func New(clocks int, bound func(i, j int) Bound) Zone {
	z := Zone{clocks, make([]Bound, clocks*clocks)}
	for i := range z.bounds {
		z.bounds[i] = bound(i/clocks, i%clocks)
	}
	return z
}

// Origin returns the zone in which all clocks are 0.
func Origin(clocks int) Zone { return New(clocks, func(_, _ int) Bound { return Zero }) }

// Empty reports whether the zone has no values.
func (z Zone) Empty() bool { return z.n == 0 }

// At returns the bound on clock i minus clock j.
func (z Zone) At(i, j int) Bound { return z.bounds[i*z.n+j] }

func (z Zone) row(i int) []Bound { return z.bounds[i*z.n : (i+1)*z.n] }

// Clone returns a copy that may be changed.
func (z Zone) Clone() Zone { return Zone{z.n, slices.Clone(z.bounds)} }

// Allows reports whether some value of a zone that is not empty meets a constraint.
func (z Zone) Allows(c Constraint) bool { return z.At(c.J, c.I).plus(c.Bound) >= Zero }

// Constrain keeps the values that meet some constraints, and reports whether any do. If not, the zone is spoilt.
func (z Zone) Constrain(cs ...Constraint) bool {
	for _, c := range cs {
		if c.Bound >= z.At(c.I, c.J) {
			continue
		} else if !z.Allows(c) {
			return false
		}
		for i := range z.n {
			if through := z.At(i, c.I).plus(c.Bound); through < z.At(i, c.J) {
				z.relax(i, through, c.J)
			}
		}
	}
	return true
}

// relax tightens row i by a way to clock k.
func (z Zone) relax(i int, way Bound, k int) {
	row := z.row(i)
	for j, rest := range z.row(k) {
		if b := way + rest - (way|rest)&1; rest != Infinite && b < row[j] {
			row[j] = b
		}
	}
}

// With returns the values that meet some constraints.
func (z Zone) With(cs ...Constraint) Zone {
	if z.Empty() || slices.ContainsFunc(cs, func(c Constraint) bool { return !z.Allows(c) }) {
		return Zone{}
	}
	if slices.ContainsFunc(cs, func(c Constraint) bool { return c.Bound < z.At(c.I, c.J) }) {
		if z = z.Clone(); !z.Constrain(cs...) {
			return Zone{}
		}
	}
	return z
}

// Includes reports whether a zone has all values of another. Neither is empty.
func (z Zone) Includes(other Zone) bool {
	for i, b := range other.bounds {
		if b > z.bounds[i] {
			return false
		}
	}
	return true
}

// Meet returns the values of both zones.
func (z Zone) Meet(other Zone) Zone {
	switch {
	case z.Empty() || other.Empty():
		return Zone{}
	case other.Includes(z):
		return z
	case z.Includes(other):
		return other
	}
	for i := range z.n {
		for j, b := range other.row(i) {
			if z.At(j, i).plus(b) < Zero {
				return Zone{}
			}
		}
	}
	z = z.Clone()
	for i := range z.n {
		for j, b := range other.row(i) {
			if b < z.At(i, j) && !z.Constrain(Constraint{i, j, b}) {
				return Zone{}
			}
		}
	}
	return z
}

// Hull returns the least zone that includes both.
func (z Zone) Hull(other Zone) Zone {
	if z.Empty() || other.Includes(z) {
		return other
	}
	z = z.Clone()
	for i, b := range other.bounds {
		z.bounds[i] = max(z.bounds[i], b)
	}
	return z
}

// Delay adds the values that time leads to.
func (z Zone) Delay() {
	for i := 1; i < z.n; i++ {
		z.row(i)[0] = Infinite
	}
}

// Past returns the values from which time leads into the zone.
func (z Zone) Past() Zone {
	z = z.Clone()
	for j := 1; j < z.n; j++ {
		z.bounds[j] = Zero
		for i := 1; i < z.n; i++ {
			z.bounds[j] = min(z.bounds[j], z.At(i, j))
		}
	}
	return z
}

// Set gives a clock a value.
func (z Zone) Set(clock, value int) {
	for i := range z.n {
		z.row(clock)[i], z.row(i)[clock] = AtMost(value).plus(z.At(0, i)), z.At(i, 0).plus(AtMost(-value))
	}
	z.row(clock)[clock] = Zero
}

// Unset undoes Set: it makes the zone that of the values from which Set leads into it. It reports as Constrain does.
func (z Zone) Unset(clock, value int) bool {
	if !z.Constrain(Constraint{clock, 0, AtMost(value)}, Constraint{0, clock, AtMost(-value)}) {
		return false
	}
	z.Free(clock)
	return true
}

// Free lets a clock have any value.
func (z Zone) Free(clock int) {
	for i := range z.n {
		z.row(clock)[i], z.row(i)[clock] = Infinite, z.At(i, 0)
	}
	z.row(clock)[clock] = Zero
}

// Extrapolate adds values that can do no more than some value of the zone can, if each clock is asked
// to pass at most its lower constant, and to stay within at most its upper one. A clock that is never
// asked has -1. This is Extra+LU of Behrmann, Bouyer, Larsen and Pelánek, 2006.
func (z Zone) Extrapolate(lower, upper []int) {
	past := func(clock, c int) bool { return z.bounds[clock] < AtMost(-c) }
	widened := false
	for i := 1; i < z.n; i++ {
		row, free := z.row(i), past(i, lower[i])
		for j, b := range row {
			if j != i && b != Infinite && (free || b > AtMost(lower[i]) || j > 0 && past(j, upper[j])) {
				row[j], widened = Infinite, true
			}
		}
	}
	for j := 1; j < z.n; j++ {
		if past(j, upper[j]) {
			z.bounds[j], widened = min(AtMost(-upper[j])-1, Zero), true
		}
	}
	for k := 0; widened && k < z.n; k++ {
		if others := z.row(k); k > 0 && slices.Min(others[:k]) == Infinite && (k+1 == z.n || slices.Min(others[k+1:]) == Infinite) {
			continue // no way leads on from it
		}
		for i := range z.n {
			if way := z.At(i, k); way != Infinite && i != k {
				z.relax(i, way, k)
			}
		}
	}
}
