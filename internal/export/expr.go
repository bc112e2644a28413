package export

import (
	"encoding/binary"
	"math"
	"slices"
)

// An operator is one that all targets have, but for those on bits.
type operator uint8

const (
	opConst operator = iota // value
	opCell                  // the cell number value
	opNot
	opAnd
	opOr
	opEq
	opLt
	opAdd
	opSub
	opMul
	opDiv
	opMod
	opBitAnd
	opBitOr
	opBitXor
	opIf
)

// An expr is an expression as a target writes it. Equal ones of one builder are the same pointer.
//
// Unless it is wide, it is total: it has a value between lo and hi in every state, and nothing on
// the way overflows 32 bits or divides by zero. So a target may evaluate its parts in any order.
type expr struct {
	op     operator
	args   []*expr
	value  int
	lo, hi int

	boolean     bool // a truth value, for targets that tell these from numbers; a constant can be either
	wide        bool
	id          int
	size, depth int // when written out as a tree
}

func fits(lo, hi int) bool { return math.MinInt32 <= lo && hi <= math.MaxInt32 }

type builder struct {
	always, never *expr
	known         map[string]*expr
}

func newBuilder() *builder {
	b := &builder{known: map[string]*expr{}}
	b.never, b.always = b.constant(0), b.constant(1)
	return b
}

func (b *builder) intern(e expr) *expr {
	key := binary.AppendVarint([]byte{byte(e.op)}, int64(e.value))
	e.size, e.wide = 1, !fits(e.lo, e.hi)
	for _, a := range e.args {
		key = binary.AppendUvarint(key, uint64(a.id))
		e.size, e.depth, e.wide = min(e.size+a.size, math.MaxInt32), max(e.depth, a.depth+1), e.wide || a.wide
	}
	if e.lo == e.hi && e.op != opConst {
		return b.constant(e.lo)
	}
	if b.known[string(key)] == nil {
		e.id = len(b.known)
		b.known[string(key)] = &e
	}
	return b.known[string(key)]
}

func (b *builder) constant(v int) *expr { return b.intern(expr{op: opConst, value: v, lo: v, hi: v}) }

func (b *builder) test(op operator, args ...*expr) *expr {
	return b.intern(expr{op: op, args: args, hi: 1, boolean: true})
}

func (b *builder) isTruth(e *expr) bool { return e.boolean || e == b.always || e == b.never }

// isSet returns whether e is not zero.
func (b *builder) isSet(e *expr) *expr {
	switch {
	case b.isTruth(e):
		return e
	case e.lo == 0 && e.hi == 1:
		return b.equal(e, b.always)
	}
	return b.not(b.equal(e, b.never))
}

// not returns whether e is zero.
func (b *builder) not(e *expr) *expr {
	switch {
	case e.op == opNot:
		return e.args[0]
	case e.boolean:
		return b.test(opNot, e)
	}
	return b.equal(e, b.never)
}

func (b *builder) and(args ...*expr) *expr { return b.join(opAnd, b.always, b.never, args) }
func (b *builder) or(args ...*expr) *expr  { return b.join(opOr, b.never, b.always, args) }

func (b *builder) join(op operator, neutral, decisive *expr, args []*expr) *expr {
	const mostFlattened = 8 // a longer operand of the same kind stays whole, so that it can be shared
	var kept []*expr
	for _, e := range args {
		switch {
		case e == decisive:
			return decisive
		case e.op == op && len(e.args) <= mostFlattened:
			kept = append(kept, e.args...)
		case e != neutral:
			kept = append(kept, e)
		}
	}
	switch len(kept) {
	case 0:
		return neutral
	case 1:
		return kept[0]
	}
	return b.test(op, kept...)
}

func (b *builder) equal(x, y *expr) *expr {
	switch {
	case x == y:
		return b.always
	case x.hi < y.lo || y.hi < x.lo:
		return b.never
	case x.boolean && y == b.always:
		return x
	case x.boolean && y == b.never:
		return b.not(x)
	}
	return b.test(opEq, x, y)
}

func (b *builder) less(x, y *expr) *expr {
	switch {
	case x.hi < y.lo:
		return b.always
	case x.lo >= y.hi:
		return b.never
	}
	return b.test(opLt, x, y)
}

// choose returns c ? x : y.
func (b *builder) choose(c, x, y *expr) *expr {
	return b.chooseWithin(c, x, y, min(x.lo, y.lo), max(x.hi, y.hi))
}

// chooseWithin is choose, with bounds that the caller knows better.
func (b *builder) chooseWithin(c, x, y *expr, lo, hi int) *expr {
	switch {
	case c == b.always || x == y:
		return x
	case c == b.never:
		return y
	}
	return b.intern(expr{op: opIf, args: []*expr{c, x, y}, lo: lo, hi: hi, boolean: b.isTruth(x) && b.isTruth(y)})
}

// clamp returns e where that lies between lo and hi, and some value between them elsewhere.
func (b *builder) clamp(e *expr, lo, hi int) *expr {
	lo, hi = max(lo, e.lo), min(hi, e.hi)
	if lo > hi {
		return b.constant(lo)
	}
	return b.chooseWithin(b.or(b.less(e, b.constant(lo)), b.less(b.constant(hi), e)), b.constant(lo), e, lo, hi)
}

// arithmetic applies an operator from opAdd to opMod. A divisor must be positive.
func (b *builder) arithmetic(op operator, x, y *expr) *expr {
	var ends []int
	switch {
	case y == b.never && op <= opSub, y == b.always && (op == opMul || op == opDiv):
		return x
	case x == b.never && op == opAdd, x == b.always && op == opMul:
		return y
	case op == opAdd:
		ends = []int{x.lo + y.lo, x.hi + y.hi}
	case op == opSub:
		ends = []int{x.lo - y.hi, x.hi - y.lo}
	case op == opMul:
		ends = []int{x.lo * y.lo, x.lo * y.hi, x.hi * y.lo, x.hi * y.hi}
	case op == opDiv:
		ends = []int{x.lo / y.lo, x.lo / y.hi, x.hi / y.lo, x.hi / y.hi}
	case x.op == opConst && y.op == opConst:
		ends = []int{x.value % y.value}
	case max(-x.lo, x.hi) < y.lo:
		return x
	default:
		ends = []int{max(min(x.lo, 0), 1-y.hi), min(max(x.hi, 0), y.hi-1)}
	}
	return b.intern(expr{op: op, args: []*expr{x, y}, lo: slices.Min(ends), hi: slices.Max(ends)})
}

// by is arithmetic with a constant.
func (b *builder) by(op operator, x *expr, n int) *expr { return b.arithmetic(op, x, b.constant(n)) }

// conjunctsOf returns expressions whose conjunction is e, none of them an And.
func conjunctsOf(e *expr) (all []*expr) {
	seen := map[*expr]bool{}
	for todo := []*expr{e}; len(todo) > 0; {
		e, todo = todo[len(todo)-1], todo[:len(todo)-1]
		switch {
		case seen[e]:
		case e.op == opAnd:
			for _, arg := range slices.Backward(e.args) {
				todo = append(todo, arg)
			}
		default:
			all = append(all, e)
		}
		seen[e] = true
	}
	return all
}

// implies reports whether some conditions are plainly part of e.
func implies(e *expr, conditions []*expr) bool {
	if e.op == opOr && !slices.ContainsFunc(e.args, func(arg *expr) bool { return !implies(arg, conditions) }) {
		return true
	}
	parts := conjunctsOf(e)
	return !slices.ContainsFunc(conditions, func(c *expr) bool { return c.op != opConst && !slices.Contains(parts, c) })
}

// given returns a condition that is the same as e where some others hold.
func (b *builder) given(e *expr, facts []*expr) *expr {
	const largest = 200 // beyond this size, more sharing would be lost than text is saved
	switch {
	case slices.Contains(facts, e):
		return b.always
	case e.size > largest || e.op < opNot || e.op > opOr:
		return e
	}
	var args []*expr
	for _, arg := range e.args {
		args = append(args, b.given(arg, facts))
	}
	switch e.op {
	case opAnd:
		return b.and(args...)
	case opOr:
		return b.or(args...)
	}
	return b.not(args[0])
}
