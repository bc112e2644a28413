package graph

// This file bounds the values of operators, to tell whether they may fault.

import (
	"math"
	"math/bits"

	"github.com/symabs/symabs/frontend"
)

// An interval holds every value that an expression can have.
type interval struct{ lo, hi int64 }

var (
	anyInt = interval{math.MinInt32, math.MaxInt32}
	truth  = interval{0, 1}
)

func exactly(v int) interval { return interval{int64(v), int64(v)} }

func rangeOf(t *frontend.Type) interval { return interval{int64(t.Lo), int64(t.Hi)} }

func (a interval) within(b interval) bool { return b.lo <= a.lo && a.hi <= b.hi }

func (a interval) join(b interval) interval { return interval{min(a.lo, b.lo), max(a.hi, b.hi)} }

// apply bounds the result of a binary operator, and tells whether it is free of faults.
func apply(op frontend.Op, a, b interval) (result interval, safe bool) {
	corners := func(f func(x, y int64) int64) interval {
		p, q, r, s := f(a.lo, b.lo), f(a.lo, b.hi), f(a.hi, b.lo), f(a.hi, b.hi)
		return interval{min(p, q, r, s), max(p, q, r, s)}
	}
	switch op {
	case frontend.OpAdd:
		result = interval{a.lo + b.lo, a.hi + b.hi}
	case frontend.OpSub:
		result = interval{a.lo - b.hi, a.hi - b.lo}
	case frontend.OpMul:
		result = corners(func(x, y int64) int64 { return x * y })
	case frontend.OpDiv, frontend.OpMod:
		if exactly(0).within(b) || a.lo == math.MinInt32 {
			return anyInt, false
		}
		largest := max(-b.lo, b.hi) - 1
		switch {
		case op == frontend.OpDiv:
			result = corners(func(x, y int64) int64 { return x / y })
		case a.lo == a.hi && b.lo == b.hi:
			result = interval{a.lo % b.lo, a.lo % b.lo}
		default:
			result = interval{max(min(a.lo, 0), -largest), min(max(a.hi, 0), largest)}
		}
	case frontend.OpMin:
		result = interval{min(a.lo, b.lo), min(a.hi, b.hi)}
	case frontend.OpMax:
		result = interval{max(a.lo, b.lo), max(a.hi, b.hi)}
	case frontend.OpBitAnd, frontend.OpBitOr, frontend.OpBitXor:
		if a.lo < 0 || b.lo < 0 {
			return anyInt, true
		}
		result = interval{0, 1<<bits.Len64(uint64(a.hi|b.hi)) - 1}
	case frontend.OpShr:
		return a.join(exactly(0)), b.lo >= 0
	case frontend.OpShl, frontend.OpPow:
		return anyInt, false
	default:
		result = truth
	}
	if !result.within(anyInt) {
		return anyInt, false
	}
	return result, true
}
