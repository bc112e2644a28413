package term

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// The operands of this file's functions fit in 32 bits, so that no result overflows an int.

// maxWeight keeps the weights of a Sum too small to overflow.
const maxWeight = 1 << 20

type summand struct {
	term   *Term
	weight int
}

// linear appends weight·t to a list of summands and a constant.
func linear(parts []summand, constant int, t *Term, weight int) ([]summand, int) {
	switch t.Op {
	case Const:
		return parts, constant + weight*t.Value
	case Sum:
		for i, a := range t.Args {
			parts = append(parts, summand{a, weight * t.Weights[i]})
		}
		return parts, constant + weight*t.Value
	}
	return append(parts, summand{t, weight}), constant
}

// offset returns x - y if that is a constant.
func offset(x, y *Term) (int, bool) {
	xs, cx := linear(make([]summand, 0, 4), 0, x, 1)
	ys, cy := linear(make([]summand, 0, 4), 0, y, 1)
	return cx - cy, slices.Equal(xs, ys)
}

func (b *Builder) sum(parts []summand, constant int) *Term {
	slices.SortFunc(parts, func(p, q summand) int { return int(p.term.ID - q.term.ID) })
	merged := parts[:0]
	b.parts = merged
	for _, p := range parts {
		if last := len(merged) - 1; last >= 0 && merged[last].term == p.term {
			merged[last].weight += p.weight
		} else {
			merged = append(merged, p)
		}
	}
	merged = slices.DeleteFunc(merged, func(p summand) bool { return p.weight == 0 })
	switch {
	case len(merged) == 0:
		return b.Const(constant)
	case len(merged) == 1 && merged[0].weight == 1 && constant == 0:
		return merged[0].term
	}

	b.name = binary.AppendVarint(b.name[:0], int64(constant))
	for _, p := range merged {
		b.name = binary.AppendVarint(binary.AppendUvarint(b.name, uint64(p.term.ID)), int64(p.weight))
	}
	if t := b.sums[string(b.name)]; t != nil {
		return t
	}
	t := b.add(Term{Op: Sum, Lo: constant, Hi: constant, Value: constant})
	for _, p := range merged {
		t.Args, t.Weights = append(t.Args, p.term), append(t.Weights, p.weight)
		t.Lo += min(p.weight*p.term.Lo, p.weight*p.term.Hi)
		t.Hi += max(p.weight*p.term.Lo, p.weight*p.term.Hi)
	}
	b.sums[string(b.name)] = t
	return t
}

// Add returns the sum of the terms.
func (b *Builder) Add(terms ...*Term) *Term {
	parts, constant := b.parts, 0
	for _, t := range terms {
		parts, constant = linear(parts, constant, t, 1)
	}
	return b.sum(parts, constant)
}

// Sub returns x - y.
func (b *Builder) Sub(x, y *Term) *Term {
	if x.Op == Const && y.Op == Const {
		return b.Const(x.Value - y.Value)
	}
	parts, constant := linear(b.parts, 0, x, 1)
	return b.sum(linear(parts, constant, y, -1))
}

// Neg returns -x.
func (b *Builder) Neg(x *Term) *Term { return b.Sub(b.False, x) }

// Mul returns x·y.
func (b *Builder) Mul(x, y *Term) *Term {
	if y.Op != Const && (x.Op == Const || x.ID > y.ID) {
		x, y = y, x
	}
	if y.Op == Const {
		parts, constant := linear(b.parts, 0, x, y.Value)
		heavy := func(p summand) bool { return abs(p.weight) > maxWeight }
		if abs(y.Value) <= maxWeight && !slices.ContainsFunc(parts, heavy) {
			return b.sum(parts, constant)
		}
	}
	corners := []int{x.Lo * y.Lo, x.Lo * y.Hi, x.Hi * y.Lo, x.Hi * y.Hi}
	return b.make(Mul, 0, slices.Min(corners), slices.Max(corners), x, y)
}

func abs(n int) int { return max(n, -n) }

// magnitude returns the condition x < 0, and |x| for use where that is no less than least.
func (b *Builder) magnitude(x *Term, least int) (negative, size *Term) {
	negative = b.Lt(x, b.False)
	return negative, b.Narrow(b.Ite(negative, b.Neg(x), x), least, max(least, abs(x.Lo), abs(x.Hi)))
}

// Div returns x / y, truncated, for use where y is not zero.
func (b *Builder) Div(x, y *Term) *Term {
	if x.Op == Const && y.Op == Const && y.Value != 0 {
		return b.Const(x.Value / y.Value)
	}
	xNegative, x := b.magnitude(x, 0)
	yNegative, y := b.magnitude(y, 1)
	q := x
	if !y.Is(1) {
		q = b.make(Quo, 0, x.Lo/y.Hi, x.Hi/y.Lo, x, y)
	}
	return b.Ite(b.Eq(xNegative, yNegative), q, b.Neg(q))
}

// Mod returns x % y, which has the sign of x, for use where y is not zero.
func (b *Builder) Mod(x, y *Term) *Term {
	if x.Op == Const && y.Op == Const && y.Value != 0 {
		return b.Const(x.Value % y.Value)
	}
	negative, x := b.magnitude(x, 0)
	_, y = b.magnitude(y, 1)
	var r *Term
	switch {
	case x.Hi < y.Lo:
		r = x
	case y.Op == Const && x.Lo/y.Value == x.Hi/y.Value:
		r = b.Sub(x, b.Const(x.Lo/y.Value*y.Value))
	default:
		r = b.make(Rem, 0, 0, min(x.Hi, y.Hi-1), x, y)
	}
	return b.Ite(negative, b.Neg(r), r)
}

// Min returns the smaller of x and y.
func (b *Builder) Min(x, y *Term) *Term {
	return b.Narrow(b.Ite(b.Le(x, y), x, y), min(x.Lo, y.Lo), min(x.Hi, y.Hi))
}

// Max returns the larger of x and y.
func (b *Builder) Max(x, y *Term) *Term {
	return b.Narrow(b.Ite(b.Le(x, y), y, x), max(x.Lo, y.Lo), max(x.Hi, y.Hi))
}

// Bitwise applies BitAnd, BitOr or BitXor in two's complement.
func (b *Builder) Bitwise(op Op, x, y *Term) *Term {
	if x.Op == Const && y.Op == Const {
		return b.Const(bitwise(op, x.Value, y.Value))
	}
	if x.ID > y.ID {
		x, y = y, x
	}
	span := 1 << bits.Len(uint(max(x.Hi, y.Hi, ^x.Lo, ^y.Lo)))
	lo, hi := -span, span-1
	if x.Lo >= 0 && y.Lo >= 0 {
		lo = 0
	}
	for _, t := range []*Term{x, y} {
		if op == BitAnd && t.Lo >= 0 {
			lo, hi = 0, min(hi, t.Hi)
		}
	}
	return b.make(op, 0, lo, hi, x, y)
}

func bitwise(op Op, x, y int) int {
	switch op {
	case BitAnd:
		return x & y
	case BitOr:
		return x | y
	}
	return x ^ y
}
