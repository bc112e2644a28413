package dbm

import (
	"math/rand/v2"
	"testing"
)

// The tests draw zones over two clocks with constants up to 3, and compare them as sets of points.
// Thirds of a unit tell all regions of two clocks apart, and sixths all that a delay passes.
const (
	size  = 3
	scale = 6
	reach = 8 * scale
)

type point [size]int

func (z Zone) has(p point) bool {
	for i := range z.n {
		for j, b := range z.row(i) {
			if d := p[i] - p[j]; b != Infinite && (d > b.Value()*scale || d == b.Value()*scale && b.Strict()) {
				return false
			}
		}
	}
	return !z.Empty()
}

func (u Union) has(p point) bool {
	for _, z := range u {
		if z.has(p) {
			return true
		}
	}
	return false
}

func draw(r *rand.Rand) Zone {
	z := New(size, func(i, j int) Bound {
		if i == 0 || i == j {
			return Zero
		}
		return Infinite
	})
	for range 1 + r.IntN(4) {
		c := Constraint{r.IntN(size), r.IntN(size), Bound(r.IntN(14) - 6)}
		if c.I != c.J && z.Allows(c) {
			z = z.With(c)
		}
	}
	return z
}

func same(t *testing.T, what string, seed uint64, got Union, want func(point) bool) {
	t.Helper()
	for x := 0; x <= reach; x += 2 {
		for y := 0; y <= reach; y += 2 {
			if p := (point{0, x, y}); got.has(p) != want(p) {
				t.Fatalf("%s, seed %d: %v has the point %v/%d: %t", what, seed, got, p[1:], scale, got.has(p))
			}
		}
	}
}

func TestOperationsAgreeWithPoints(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 0))
		a, b, c := draw(r), draw(r), draw(r)
		same(t, "meet", seed, Of(a.Meet(b)), func(p point) bool { return a.has(p) && b.has(p) })
		rest := Of(a).Minus(b, c)
		outside := func(p point) bool { return a.has(p) && !b.has(p) && !c.has(p) }
		same(t, "minus", seed, rest, outside)
		same(t, "merged", seed, rest.Or(b).Merged(), func(p point) bool { return outside(p) || b.has(p) })

		avoid := Of(b).Or(c).Minus(a)
		same(t, "approach", seed, a.Approach(avoid), func(p point) bool {
			for p[1] <= 3*reach && !a.has(p) && !avoid.has(p) {
				p[1], p[2] = p[1]+1, p[2]+1
			}
			return a.has(p)
		})

		var before Union
		if z := a.Clone(); z.Unset(1, 2) {
			before = Of(z)
		}
		same(t, "unset", seed, before, func(p point) bool { return a.has(point{0, 2 * scale, p[2]}) })
	}
}

func TestExtrapolationKeepsWhatIsAsked(t *testing.T) {
	for seed := range uint64(300) {
		r := rand.New(rand.NewPCG(seed, 1))
		z := draw(r)
		lower, upper := []int{0, r.IntN(4) - 1, r.IntN(4) - 1}, []int{0, r.IntN(4) - 1, r.IntN(4) - 1}
		wide := z.Clone()
		if wide.Extrapolate(lower, upper); !wide.Includes(z) {
			t.Fatalf("seed %d: %v has lost values of %v", seed, wide, z)
		}
		for i := 1; i < size; i++ {
			late, early := Constraint{0, i, AtMost(-lower[i]) - 1}, Constraint{size - i, 0, AtMost(upper[size-i])}
			if lower[i] >= 0 && upper[size-i] >= 0 && wide.With(late, early).Empty() != z.With(late, early).Empty() {
				t.Fatalf("seed %d: %v passes a guard that %v does not", seed, wide, z)
			}
		}
	}
}
