package export

import (
	"math"
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
)

// A value that may need more than 32 bits, such as a product that is tested for overflow, is
// computed in digits. These are so small that no sum of their products overflows.
const (
	digitBits = 11
	base      = 1 << digitBits
)

// digits are a number, the least significant first. The last has the sign, and the others lie in [0, base).
type digits []*expr

// byDigits is lower for a term whose own operators may overflow.
func (l *lowering) byDigits(t *term.Term) *expr {
	switch t.Op {
	case term.Zero:
		var zeros []*expr
		for _, d := range l.exact(t.Args[0]) {
			zeros = append(zeros, l.not(d))
		}
		return l.and(zeros...)
	case term.AtMost:
		return l.below(l.exact(t.Args[0]), 1)
	}
	return l.clamp(l.wrapped(l.compute(t)), t.Lo, t.Hi)
}

// exact returns the whole value of t.
func (l *lowering) exact(t *term.Term) digits {
	if !isWide(t) {
		return l.split(l.lower(t))
	}
	if l.exacts[t] == nil {
		l.exacts[t] = l.compute(t)
	}
	return l.exacts[t]
}

func (l *lowering) compute(t *term.Term) digits {
	switch t.Op {
	case term.Narrow:
		return l.exact(t.Args[0])
	case term.Const, term.Sum:
		sum := l.split(l.constant(t.Value))
		for i, a := range t.Args {
			sum = l.addProduct(sum, l.split(l.constant(t.Weights[i])), l.exact(a))
		}
		return sum
	case term.Mul:
		return l.addProduct(nil, l.exact(t.Args[0]), l.exact(t.Args[1]))
	case term.Ite:
		return l.either(l.condition(t.Args[0]), l.exact(t.Args[1]), l.exact(t.Args[2]))
	}
	return l.divide(t)
}

// divide computes a Quo or a Rem. An operand is wide only where it is 2^31, the size of the least number.
func (l *lowering) divide(t *term.Term) digits {
	part := func(t *term.Term) (most, over *expr) {
		over = l.not(l.below(l.exact(t), 1<<31))
		return l.choose(over, l.constant(math.MaxInt32), l.lower(t)), over
	}
	x, xOver := part(t.Args[0])
	y, yOver := part(t.Args[1])
	y = l.clamp(y, 1, math.MaxInt32)
	rest := l.arithmetic(opAdd, l.arithmetic(opMod, x, y), xOver)
	again := l.equal(rest, y)
	if t.Op == term.Rem {
		return l.split(l.choose(yOver, l.choose(xOver, l.never, x), l.choose(again, l.never, rest)))
	}
	return l.either(yOver, digits{xOver}, l.addProduct(l.split(l.arithmetic(opDiv, x, y)), digits{again}, digits{l.always}))
}

func (l *lowering) split(e *expr) digits {
	var d digits
	for ; e.lo <= -base || e.hi >= base; e = l.by(opDiv, e, base) {
		d = append(d, l.by(opMod, e, base))
	}
	return l.carried(append(d, e), 0)
}

// carried returns at least n digits for the sum of some small numbers, each worth base times the one before.
func (l *lowering) carried(parts []*expr, n int) (d digits) {
	for carry := l.never; ; {
		e := carry
		if len(d) < len(parts) {
			e = l.arithmetic(opAdd, parts[len(d)], carry)
		}
		if len(d)+1 >= max(len(parts), n) && -base <= e.lo && e.hi <= base {
			return append(d, e)
		}
		borrow := max(base-1-e.lo, 0) / base // so that the division rounds down
		e = l.by(opAdd, e, borrow*base)
		d, carry = append(d, l.by(opMod, e, base)), l.by(opSub, l.by(opDiv, e, base), borrow)
	}
}

// addProduct returns sum + x·y.
func (l *lowering) addProduct(sum, x, y digits) digits {
	parts := slices.Repeat([]*expr{l.never}, max(len(sum), len(x)+len(y)-1))
	copy(parts, sum)
	for i := range x {
		for k := range y {
			parts[i+k] = l.arithmetic(opAdd, parts[i+k], l.arithmetic(opMul, x[i], y[k]))
		}
	}
	return l.carried(parts, 0)
}

func (l *lowering) either(c *expr, x, y digits) digits {
	n := max(len(x), len(y))
	x, y = l.carried(x, n), l.carried(y, n)
	for i := range x {
		x[i] = l.choose(c, x[i], y[i])
	}
	return x
}

// below returns whether x < n.
func (l *lowering) below(x digits, n int) *expr {
	x = l.addProduct(x, l.split(l.constant(-n)), digits{l.always})
	return l.less(x[len(x)-1], l.never)
}

// wrapped returns the last 32 bits of x, as a signed number.
func (l *lowering) wrapped(x digits) *expr {
	const half = 1 << (31 - 2*digitBits)
	x = l.carried(x, 4)
	top := l.by(opSub, l.by(opMod, l.by(opAdd, x[2], half), 2*half), half)
	return l.arithmetic(opAdd, l.by(opMul, l.arithmetic(opAdd, l.by(opMul, top, base), x[1]), base), x[0])
}
