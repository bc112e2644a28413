package ground

// This file runs code on clocks. A clock is no cell: a step tests it by a term.Test, and sets it by
// one of its Resets.

import (
	"math"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
)

// running is what the address of a clock holds until the step sets it.
const running = -1

func (x *executor) testClock(e *frontend.Expr) *term.Term {
	p := x.clock(e.Args[0])
	closed := x.Mul(x.scalar(e.Args[1]), x.Const(2))
	open, some := x.Sub(closed, x.True), x.False
	for _, s := range p {
		var c *term.Term
		switch address := s.base + s.offset; e.With {
		case frontend.OpLt:
			c = x.notPast(address, open)
		case frontend.OpLe:
			c = x.notPast(address, closed)
		case frontend.OpGt:
			c = x.Not(x.notPast(address, closed))
		case frontend.OpGe:
			c = x.Not(x.notPast(address, open))
		default:
			c = x.And(x.notPast(address, closed), x.Not(x.notPast(address, open)))
		}
		some = x.Or(some, x.And(s.when, c))
	}
	x.tick(len(p))
	return some
}

func (x *executor) notPast(address int, bound *term.Term) *term.Term {
	value := x.held(address)
	runs := x.Lt(value, x.False)
	return x.Or(x.And(runs, x.Test(address-firstClock, bound)), x.And(x.Not(runs), x.Le(x.Add(value, value), bound)))
}

func (x *executor) setClock(e *frontend.Expr) {
	p := x.clock(e.Args[0])
	value := x.scalar(e.Args[1])
	for _, s := range p {
		address := s.base + s.offset
		if value.Lo < 0 {
			x.fail(x.And(s.when, x.Lt(value, x.False)), e.Pos, "the clock "+x.g.Model.Clocks[address-firstClock].Name+" is set to %d, which is negative", value)
		}
		x.set(address, x.Ite(s.when, x.Narrow(value, 0, math.MaxInt32), x.held(address)))
	}
	x.tick(len(p))
}

// clock returns the place of a clock, without the spots that follow a fault.
func (x *executor) clock(e *frontend.Expr) place {
	return slices.DeleteFunc(slices.Clone(x.place(e)), func(s spot) bool { return s.owner == nil })
}

// asked evaluates an expression of a property. The value of a clock's place is its number.
func (x *executor) asked(e *frontend.Expr) *term.Term {
	if e.Type.Kind != frontend.Clock {
		return x.scalar(e)
	}
	number := x.False
	for i, s := range x.clock(e) {
		if own := x.Const(s.base + s.offset - firstClock); i == 0 {
			number = own
		} else {
			number = x.Ite(s.when, own, number)
		}
	}
	return number
}
