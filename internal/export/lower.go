package export

import (
	"math"
	"math/bits"
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
)

// safeFactor is the most that two numbers can both be for their product to fit in 32 bits.
const safeFactor = 46340

// A lowering turns the engine's terms into total expressions. A term may need more than 32 bits,
// and is unspecified where its step faults; a target has 32 bits, and may evaluate it even there.
type lowering struct {
	*builder
	cells      []*expr
	deadlock   *expr
	spellsBits bool // the target has no operators on bits

	exprs  map[*term.Term]*expr
	exacts map[*term.Term]digits
}

func isWide(t *term.Term) bool { return !fits(t.Lo, t.Hi) }

func (l *lowering) condition(t *term.Term) *expr { return l.isSet(l.lower(t)) }

// lower returns an expression that equals t wherever that is specified and fits in 32 bits.
func (l *lowering) lower(t *term.Term) *expr {
	if l.exprs[t] == nil {
		e := l.plainly(t)
		if e == nil || e.wide {
			e = l.byDigits(t)
		}
		l.exprs[t] = e
	}
	return l.exprs[t]
}

// plainly writes t with its own operators. The result is nil or wide if those may overflow.
func (l *lowering) plainly(t *term.Term) *expr {
	switch t.Op {
	case term.Const:
		return l.constant(t.Value)
	case term.Cell:
		return l.cells[t.Value]
	case term.Deadlock:
		return l.deadlock
	case term.Narrow: // what is small does no harm where it is out of range
		e := l.lower(t.Args[0])
		if max(-e.lo, e.hi) <= safeFactor {
			return e
		}
		return l.clamp(e, t.Lo, t.Hi)
	case term.Not:
		return l.not(l.lower(t.Args[0]))
	case term.And:
		return l.and(l.condition(t.Args[0]), l.condition(t.Args[1]))
	case term.Or:
		return l.or(l.condition(t.Args[0]), l.condition(t.Args[1]))
	case term.Zero, term.AtMost:
		return l.comparison(t.Args[0], t.Op == term.Zero)
	}
	if slices.ContainsFunc(t.Args, isWide) {
		return nil
	}
	switch t.Op {
	case term.Sum:
		plus, minus := l.sides(t)
		if plus == l.never {
			return l.arithmetic(opSub, l.constant(t.Value), minus)
		}
		return l.offset(l.arithmetic(opSub, plus, minus), t.Value)
	case term.Ite:
		return l.choose(l.condition(t.Args[0]), l.lower(t.Args[1]), l.lower(t.Args[2]))
	}
	x, y := l.lower(t.Args[0]), l.lower(t.Args[1])
	switch t.Op {
	case term.Mul:
		return l.arithmetic(opMul, x, y)
	case term.Quo:
		return l.arithmetic(opDiv, x, l.clamp(y, 1, math.MaxInt32))
	case term.Rem:
		return l.arithmetic(opMod, x, l.clamp(y, 1, math.MaxInt32))
	}
	return l.bitwise(opBitAnd+operator(t.Op-term.BitAnd), x, y)
}

func (l *lowering) offset(e *expr, by int) *expr {
	switch { // each round of an unrolled loop may add a constant
	case e.op == opAdd && e.args[1].op == opConst:
		return l.offset(e.args[0], by+e.args[1].value)
	case e.op == opSub && e.args[1].op == opConst:
		return l.offset(e.args[0], by-e.args[1].value)
	case by < 0:
		return l.by(opSub, e, -by)
	}
	return l.by(opAdd, e, by)
}

// sides parts the operands of a sum by the signs of their weights.
func (l *lowering) sides(t *term.Term) (plus, minus *expr) {
	plus, minus = l.never, l.never
	for i, a := range t.Args {
		if weight := t.Weights[i]; weight > 0 {
			plus = l.arithmetic(opAdd, plus, l.arithmetic(opMul, l.constant(weight), l.lower(a)))
		} else {
			minus = l.arithmetic(opAdd, minus, l.arithmetic(opMul, l.constant(-weight), l.lower(a)))
		}
	}
	return plus, minus
}

// comparison returns whether t is zero or, unless exactly, less; nil if an operand is wide.
func (l *lowering) comparison(t *term.Term, exactly bool) *expr {
	if t.Op != term.Sum {
		t = &term.Term{Args: []*term.Term{t}, Weights: []int{1}}
	}
	if slices.ContainsFunc(t.Args, isWide) {
		return nil
	}
	left, right := l.sides(t)
	compare, rest := l.less, t.Value-1
	switch {
	case exactly:
		compare, rest = l.equal, t.Value
	case t.Value == 0 && right != l.never:
		return l.not(l.less(right, left))
	}
	if rest > 0 && right != l.never {
		return compare(l.offset(left, rest), right)
	}
	return compare(left, l.offset(right, -rest))
}

// bitwise applies an operator on bits, in two's complement.
func (l *lowering) bitwise(op operator, x, y *expr) *expr {
	width := bits.Len(uint(max(x.hi, y.hi, ^x.lo, ^y.lo)))
	if !l.spellsBits {
		lo := -1 << width
		if x.lo >= 0 && y.lo >= 0 {
			lo = 0
		}
		return l.intern(expr{op: op, args: []*expr{x, y}, lo: lo, hi: 1<<width - 1})
	}
	differ := func(p, q *expr) *expr { return l.not(l.equal(p, q)) }
	combine := map[operator]func(p, q *expr) *expr{
		opBitAnd: func(p, q *expr) *expr { return l.and(p, q) }, opBitOr: func(p, q *expr) *expr { return l.or(p, q) }, opBitXor: differ,
	}[op]
	sign := func(e *expr) *expr { return l.less(e, l.never) }
	bit := func(e *expr, i int) *expr { // the bits of a negative number are those of -1 - e, flipped
		natural := l.choose(sign(e), l.arithmetic(opSub, l.constant(-1), e), e)
		return differ(l.isSet(l.by(opMod, l.by(opDiv, natural, 1<<i), 2)), sign(e))
	}
	sum := l.choose(combine(sign(x), sign(y)), l.constant(-1<<width), l.never)
	for i := range width {
		sum = l.arithmetic(opAdd, sum, l.choose(combine(bit(x, i), bit(y, i)), l.constant(1<<i), l.never))
	}
	return sum
}
