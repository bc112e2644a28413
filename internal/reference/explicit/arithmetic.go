package explicit

import (
	"math"

	"github.com/symabs/symabs/frontend"
)

// arithmetic applies a binary operator to two 32-bit values.
func arithmetic(pos frontend.Pos, op frontend.Op, a, b int) int {
	switch {
	case b == 0 && (op == frontend.OpDiv || op == frontend.OpMod):
		fail(pos, "division by zero")
	case b < 0 && (op == frontend.OpShl || op == frontend.OpShr):
		fail(pos, "the shift count %d is negative", b)
	case b < 0 && op == frontend.OpPow:
		fail(pos, "the exponent %d is negative", b)
	}
	result := apply(op, a, b)
	if !fits(result) {
		fail(pos, "the result does not fit in 32 bits")
	}
	return result
}

// apply is exact wherever the result fits in 32 bits, and elsewhere gives one that does not fit.
func apply(op frontend.Op, a, b int) int {
	switch op {
	case frontend.OpAdd:
		return a + b
	case frontend.OpSub:
		return a - b
	case frontend.OpMul:
		return a * b
	case frontend.OpDiv:
		return a / b
	case frontend.OpMod:
		return a % b
	case frontend.OpPow:
		return power(a, b)
	case frontend.OpShl:
		return a << min(b, 32)
	case frontend.OpShr:
		return a >> b
	case frontend.OpMin:
		return min(a, b)
	case frontend.OpMax:
		return max(a, b)
	case frontend.OpBitAnd:
		return a & b
	case frontend.OpBitOr:
		return a | b
	case frontend.OpBitXor:
		return a ^ b
	case frontend.OpXor:
		return truth((a != 0) != (b != 0))
	case frontend.OpEq:
		return truth(a == b)
	case frontend.OpNe:
		return truth(a != b)
	case frontend.OpLt:
		return truth(a < b)
	case frontend.OpLe:
		return truth(a <= b)
	case frontend.OpGt:
		return truth(a > b)
	case frontend.OpGe:
		return truth(a >= b)
	}
	panic("explicit: not a binary operator")
}

func power(base, exponent int) int {
	// Past 32 factors only -1, 0 and 1 still fit, and for them only the parity matters.
	exponent = min(exponent, 32+exponent%2)
	result := 1
	for ; exponent > 0 && fits(result); exponent-- {
		result *= base
	}
	return result
}

func fits(v int) bool { return math.MinInt32 <= v && v <= math.MaxInt32 }

func truth(b bool) int {
	if b {
		return 1
	}
	return 0
}
