package ground

import (
	"math"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
)

const overflow = "the result does not fit in 32 bits"

// fit faults unless t fits in 32 bits.
func (x *executor) fit(t *term.Term, pos frontend.Pos) *term.Term {
	return x.confine(t, math.MinInt32, math.MaxInt32, pos, func() string { return overflow })
}

func (x *executor) natural(t *term.Term, what string, pos frontend.Pos) *term.Term {
	return x.confine(t, 0, math.MaxInt32, pos, func() string { return "the " + what + " %d is negative" })
}

func (x *executor) binary(op frontend.Op, a, b *term.Term, pos frontend.Pos) *term.Term {
	switch op {
	case frontend.OpAdd:
		return x.fit(x.Add(a, b), pos)
	case frontend.OpSub:
		return x.fit(x.Sub(a, b), pos)
	case frontend.OpMul:
		return x.fit(x.Mul(a, b), pos)
	case frontend.OpDiv, frontend.OpMod:
		x.fail(x.Eq(b, x.False), pos, "division by zero", nil)
		if op == frontend.OpMod {
			return x.Mod(a, b)
		}
		return x.fit(x.Div(a, b), pos)
	case frontend.OpPow:
		return x.power(a, x.natural(b, "exponent", pos), pos)
	case frontend.OpShl:
		count := x.natural(b, "shift count", pos)
		x.fail(x.And(x.Truth(a), x.Lt(x.Const(31), count)), pos, overflow, nil)
		return x.shift(count, func(scale *term.Term) *term.Term { return x.Mul(a, scale) }, pos)
	case frontend.OpShr:
		return x.shift(x.natural(b, "shift count", pos), func(scale *term.Term) *term.Term { return x.floor(a, scale) }, pos)
	case frontend.OpMin:
		return x.Min(a, b)
	case frontend.OpMax:
		return x.Max(a, b)
	case frontend.OpBitAnd:
		return x.Bitwise(term.BitAnd, a, b)
	case frontend.OpBitOr:
		return x.Bitwise(term.BitOr, a, b)
	case frontend.OpBitXor:
		return x.Bitwise(term.BitXor, a, b)
	case frontend.OpXor:
		return x.Not(x.Eq(x.Truth(a), x.Truth(b)))
	case frontend.OpLt:
		return x.Lt(a, b)
	case frontend.OpLe:
		return x.Le(a, b)
	case frontend.OpGt:
		return x.Lt(b, a)
	case frontend.OpGe:
		return x.Le(b, a)
	}
	panic("ground: not a binary operator")
}

// shift applies by to 2^count. A count beyond 31 acts as that does, unless it overflows.
func (x *executor) shift(count *term.Term, by func(scale *term.Term) *term.Term, pos frontend.Pos) *term.Term {
	last := min(count.Hi, 31)
	t := by(x.Const(1 << last))
	for n := last - 1; n >= count.Lo; n-- {
		t = x.Ite(x.Eq(count, x.Const(n)), by(x.Const(1<<n)), t)
	}
	return x.fit(t, pos)
}

// floor divides by a positive constant, rounding down.
func (x *executor) floor(a, by *term.Term) *term.Term {
	flip := func(t *term.Term) *term.Term { return x.Sub(x.Const(-1), t) }
	quotient := func(t *term.Term) *term.Term { return x.Div(x.Narrow(t, 0, math.MaxInt32), by) }
	return x.Ite(x.Lt(a, x.False), flip(quotient(flip(a))), quotient(a))
}

func (x *executor) power(base, exponent *term.Term, pos frontend.Pos) *term.Term {
	// Past 32 factors only -1, 0 and 1 have not overflowed, and for them parity is enough.
	limit := x.Const(32)
	exponent = x.Narrow(x.Ite(x.Le(exponent, limit), exponent, x.Add(limit, x.Mod(exponent, x.Const(2)))), 0, 33)
	t := x.True
	for n := range exponent.Hi {
		t = x.fit(x.Ite(x.Lt(x.Const(n), exponent), x.Mul(t, base), t), pos)
	}
	return t
}
