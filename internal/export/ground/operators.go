package ground

import (
	"math"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

const overflow = "a result does not fit in 32 bits"

// binary applies an operator. Where it would fault, an operand is replaced by a harmless one, and
// the tests for that stay within 32 bits themselves.
func (x *machine) binary(op frontend.Op, a, b *term.Term, pos frontend.Pos) *term.Term {
	least, most := x.Const(math.MinInt32), x.Const(math.MaxInt32)
	switch op {
	case frontend.OpAdd:
		if !fits(a.Lo+b.Lo, a.Hi+b.Hi) {
			bad := x.Or(x.Lt(x.Sub(most, x.Max(b, x.False)), a), x.Lt(a, x.Sub(least, x.Min(b, x.False))))
			b = x.unless(bad, b, 0, pos, overflow)
		}
		return x.Add(a, b)
	case frontend.OpSub:
		if !fits(a.Lo-b.Hi, a.Hi-b.Lo) {
			bad := x.Or(x.Lt(x.Add(most, x.Min(b, x.False)), a), x.Lt(a, x.Add(least, x.Max(b, x.False))))
			b = x.unless(bad, b, 0, pos, overflow)
		}
		return x.Sub(a, b)
	case frontend.OpMul:
		return x.multiply(a, b, pos)
	case frontend.OpDiv, frontend.OpMod:
		b = x.unless(x.Eq(b, x.False), b, 1, pos, "division by zero")
		tooLarge := x.And(x.Eq(a, least), x.Eq(b, x.Const(-1)))
		if op == frontend.OpMod {
			return x.Mod(a, x.If(tooLarge, x.True, b))
		}
		return x.Div(a, x.unless(tooLarge, b, 1, pos, overflow))
	case frontend.OpPow:
		return x.power(a, b, pos)
	case frontend.OpShl, frontend.OpShr:
		return x.shift(op, a, b, pos)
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
		return x.Not(x.Lt(b, a))
	case frontend.OpGt:
		return x.Lt(b, a)
	case frontend.OpGe:
		return x.Not(x.Lt(a, b))
	}
	refuse(pos, "cannot export this operator")
	return nil
}

func fits(lo, hi int) bool { return math.MinInt32 <= lo && hi <= math.MaxInt32 }

// unless returns t, but where bad holds it faults and returns harmless.
func (x *machine) unless(bad, t *term.Term, harmless int, pos frontend.Pos, message string) *term.Term {
	x.fault(bad, pos, message)
	return x.If(bad, x.Const(harmless), t)
}

func (x *machine) multiply(a, b *term.Term, pos frontend.Pos) *term.Term {
	if fits(term.ProductRange(a, b)) {
		return x.Mul(a, b)
	}
	if a.Op == term.Const {
		a, b = b, a
	}
	least, most := x.Const(math.MinInt32), x.Const(math.MaxInt32)
	up, down := x.Max(b, x.True), x.Min(b, x.Const(-2))
	bad := x.Or(
		x.Lt(x.Div(most, up), a), x.Lt(a, x.Div(least, up)),
		x.And(x.Eq(b, x.Const(-1)), x.Eq(a, least)),
		x.And(x.Lt(b, x.Const(-1)), x.Or(x.Lt(a, x.Div(most, down)), x.Lt(x.Div(least, down), a))))
	return x.Mul(a, x.unless(bad, b, 0, pos, overflow))
}

func (x *machine) power(a, n *term.Term, pos frontend.Pos) *term.Term {
	x.fault(x.Lt(n, x.False), pos, "an exponent is negative")
	const highest = 32 // only -1, 0 and 1 have powers from here on
	product := x.True
	for k := range min(n.Hi, highest) {
		product = x.multiply(product, x.If(x.Lt(x.Const(k), n), a, x.True), pos)
	}
	odd := x.And(x.Lt(x.Const(highest), n), x.Truth(x.Mod(n, x.Const(2))))
	return x.multiply(product, x.If(odd, a, x.True), pos)
}

func (x *machine) shift(op frontend.Op, a, n *term.Term, pos frontend.Pos) *term.Term {
	x.fault(x.Lt(n, x.False), pos, "a shift count is negative")
	const highest = 30 // the last power of two that fits
	top := min(max(n.Hi, 0), highest)
	scale := x.Const(1 << top)
	for k := top - 1; k >= max(n.Lo, 0); k-- {
		scale = x.If(x.Eq(n, x.Const(k)), x.Const(1<<k), scale)
	}
	// Two more doublings or halvings leave nothing that a third could change.
	for _, factor := range []*term.Term{
		scale,
		x.If(x.Lt(x.Const(highest), n), x.Const(2), x.True),
		x.If(x.Lt(x.Const(highest+1), n), x.Const(2), x.True),
	} {
		if op == frontend.OpShl {
			a = x.multiply(a, factor, pos)
		} else if factor != x.True {
			a = x.FloorDiv(a, factor)
		}
	}
	return a
}
