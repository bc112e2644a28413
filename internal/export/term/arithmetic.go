package term

import "math/bits"

// Add returns x + y.
func (b *Builder) Add(x, y *Term) *Term {
	if x.Op == Const {
		x, y = y, x
	}
	if y == b.False {
		return x
	}
	return b.number(Add, x, y, x.Lo+y.Lo, x.Hi+y.Hi)
}

// Sub returns x - y.
func (b *Builder) Sub(x, y *Term) *Term {
	if y == b.False {
		return x
	}
	return b.number(Sub, x, y, x.Lo-y.Hi, x.Hi-y.Lo)
}

// Mul returns x * y.
func (b *Builder) Mul(x, y *Term) *Term {
	if x.Op == Const {
		x, y = y, x
	}
	if y == b.True {
		return x
	}
	lo, hi := ProductRange(x, y)
	return b.number(Mul, x, y, lo, hi)
}

// ProductRange returns bounds on x * y, which may need more than 32 bits.
func ProductRange(x, y *Term) (lo, hi int) {
	p, q, r, s := x.Lo*y.Lo, x.Lo*y.Hi, x.Hi*y.Lo, x.Hi*y.Hi
	return min(p, q, r, s), max(p, q, r, s)
}

// Div returns x / y, rounded towards zero.
func (b *Builder) Div(x, y *Term) *Term {
	switch {
	case y == b.True:
		return x
	case y.Lo > 0 || y.Hi < 0:
		p, q, r, s := x.Lo/y.Lo, x.Lo/y.Hi, x.Hi/y.Lo, x.Hi/y.Hi
		return b.number(Div, x, y, min(p, q, r, s), max(p, q, r, s))
	case y.Lo == 0:
		return b.number(Div, x, y, min(x.Lo, 0), max(x.Hi, 0))
	}
	return b.number(Div, x, y, -magnitude(x), magnitude(x))
}

// Mod returns x % y, which has the sign of x.
func (b *Builder) Mod(x, y *Term) *Term {
	switch {
	case x.Op == Const && y.Op == Const:
		return b.Const(x.Value % y.Value)
	case magnitude(x) < y.Lo:
		return x
	}
	most := magnitude(y) - 1
	return b.number(Mod, x, y, max(min(x.Lo, 0), -most), min(max(x.Hi, 0), most))
}

// Min returns the smaller of x and y.
func (b *Builder) Min(x, y *Term) *Term {
	return b.pick(b.Lt(x, y), x, y, min(x.Lo, y.Lo), min(x.Hi, y.Hi))
}

// Max returns the greater of x and y.
func (b *Builder) Max(x, y *Term) *Term {
	return b.pick(b.Lt(x, y), y, x, max(x.Lo, y.Lo), max(x.Hi, y.Hi))
}

// pick is If with a range that the caller knows better.
func (b *Builder) pick(c, x, y *Term, lo, hi int) *Term {
	if c.Op == Const {
		return b.If(c, x, y)
	}
	return b.intern(Term{Op: If, Args: []*Term{c, x, y}, Lo: lo, Hi: hi})
}

// Bitwise returns the BitAnd, BitOr or BitXor of x and y, in two's complement.
func (b *Builder) Bitwise(op Op, x, y *Term) *Term {
	if x.Op == Const && y.Op == Const {
		switch op {
		case BitAnd:
			return b.Const(x.Value & y.Value)
		case BitOr:
			return b.Const(x.Value | y.Value)
		}
		return b.Const(x.Value ^ y.Value)
	}
	lo, hi := 0, 1<<width(x, y)-1
	if x.Lo < 0 || y.Lo < 0 {
		lo = -hi - 1
	}
	for _, mask := range []*Term{x, y} {
		if op == BitAnd && mask.Lo >= 0 {
			lo, hi = 0, min(hi, mask.Hi)
		}
	}
	return b.number(op, x, y, lo, hi)
}

// SpellOut returns the value of a bitwise term by way of its single bits, for a target that has
// only arithmetic.
func (b *Builder) SpellOut(t *Term) *Term {
	x, y := t.Args[0], t.Args[1]
	combine := func(p, q *Term) *Term {
		switch t.Op {
		case BitAnd:
			return b.And(p, q)
		case BitOr:
			return b.Or(p, q)
		}
		return b.Not(b.Eq(p, q))
	}
	n := width(x, y)
	sum := b.If(combine(b.Lt(x, b.False), b.Lt(y, b.False)), b.Const(-1<<n), b.False)
	for i := range n {
		sum = b.Add(sum, b.If(combine(b.bit(x, i), b.bit(y, i)), b.Const(1<<i), b.False))
	}
	return sum
}

func (b *Builder) bit(t *Term, i int) *Term {
	return b.Truth(b.Mod(b.FloorDiv(t, b.Const(1<<i)), b.Const(2)))
}

// FloorDiv returns x / y rounded down, for a positive y.
func (b *Builder) FloorDiv(x, y *Term) *Term {
	minusOne := b.Const(-1)
	return b.If(b.Lt(x, b.False), b.Sub(minusOne, b.Div(b.Sub(minusOne, x), y)), b.Div(x, y))
}

func (b *Builder) number(op Op, x, y *Term, lo, hi int) *Term {
	return b.intern(Term{Op: op, Args: []*Term{x, y}, Lo: lo, Hi: hi})
}

func magnitude(t *Term) int { return max(-t.Lo, t.Hi) }

// width returns the number of bits that x and y need, the sign not counted.
func width(x, y *Term) int { return bits.Len(uint(max(x.Hi, y.Hi, ^x.Lo, ^y.Lo))) }
