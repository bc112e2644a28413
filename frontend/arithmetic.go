package frontend

import "math"

const overflow = "the result does not fit in 32 bits"

// arithmetic applies a binary operator that evaluates both operands, or else names the fault.
func arithmetic(op Op, a, b int) (value int, fault string) {
	switch {
	case (op == OpDiv || op == OpMod) && b == 0:
		return 0, "division by zero"
	case (op == OpShl || op == OpShr) && b < 0:
		return 0, "the shift count is negative"
	case op == OpPow && b < 0:
		return 0, "the exponent is negative"
	}
	if value = exact(op, a, b); value < math.MinInt32 || value > math.MaxInt32 {
		return 0, overflow
	}
	return value, ""
}

// exact gives the true result if that fits in 32 bits, and else some value that does not.
func exact(op Op, a, b int) int {
	switch op {
	case OpAdd:
		return a + b
	case OpSub:
		return a - b
	case OpMul:
		return a * b
	case OpDiv:
		return a / b
	case OpMod:
		return a % b
	case OpPow:
		return power(a, b)
	case OpShl:
		return a << min(b, 32)
	case OpShr:
		return a >> b
	case OpMin:
		return min(a, b)
	case OpMax:
		return max(a, b)
	case OpBitAnd:
		return a & b
	case OpBitOr:
		return a | b
	case OpBitXor:
		return a ^ b
	case OpXor:
		return bit((a != 0) != (b != 0))
	case OpEq:
		return bit(a == b)
	case OpNe:
		return bit(a != b)
	case OpLt:
		return bit(a < b)
	case OpLe:
		return bit(a <= b)
	case OpGt:
		return bit(a > b)
	}
	return bit(a >= b)
}

func power(base, exponent int) int {
	result := 1
	// Past 32, only the parity of the exponent matters.
	for range min(exponent, 32+exponent%2) {
		if result *= base; result < math.MinInt32 || result > math.MaxInt32 {
			break
		}
	}
	return result
}

// fit gives value as the scalar type t stores it, and tells whether it is in range.
func fit(t *Type, value int) (int, bool) {
	if t.Kind == Bool {
		return bit(value != 0), true
	}
	return value, t.Lo <= value && value <= t.Hi
}
