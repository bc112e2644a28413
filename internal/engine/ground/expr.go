package ground

import (
	"math"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
)

// value evaluates an expression of any type to its scalars.
func (x *executor) value(e *frontend.Expr) []*term.Term {
	switch e.Op {
	case frontend.OpVar, frontend.OpIndex, frontend.OpField:
		p, terms := x.place(e), make([]*term.Term, e.Type.Size)
		for i := range terms {
			terms[i] = x.load(p, i)
		}
		return terms
	case frontend.OpList:
		var terms []*term.Term
		for _, a := range e.Args {
			terms = append(terms, x.value(a)...)
		}
		return terms
	case frontend.OpCond:
		return x.choice(e)
	case frontend.OpCall:
		return x.invoke(e)
	case frontend.OpAssign, frontend.OpPostfix:
		if e.Type.Size == 1 {
			return []*term.Term{x.scalarAssignment(e)}
		}
		return x.assignment(e)
	case frontend.OpFault:
		x.fail(x.True, e.Pos, "no such agent", nil)
		return x.zeros(e.Type)
	}
	return []*term.Term{x.operation(e)}
}

func (x *executor) zeros(t *frontend.Type) []*term.Term {
	return slices.Repeat([]*term.Term{x.False}, t.Size)
}

func (x *executor) scalar(e *frontend.Expr) *term.Term {
	switch {
	case e.Op == frontend.OpVar && e.Var.Storage == frontend.State:
		return x.get(e.Var.Base)
	case e.Op == frontend.OpVar:
		return x.load(x.place(e), 0)
	case e.Op == frontend.OpConst || e.Op >= frontend.OpNot:
		return x.operation(e)
	}
	return x.value(e)[0]
}

func (x *executor) condition(e *frontend.Expr) *term.Term { return x.Truth(x.scalar(e)) }

func (x *executor) choice(e *frontend.Expr) []*term.Term {
	c, yes, no := x.condition(e.Args[0]), x.zeros(e.Type), x.zeros(e.Type)
	x.fork(c, func() { copy(yes, x.value(e.Args[1])) }, func() { copy(no, x.value(e.Args[2])) })
	for i := range yes {
		yes[i] = x.Ite(c, yes[i], no[i])
	}
	return yes
}

func (x *executor) assignment(e *frontend.Expr) []*term.Term {
	p := x.place(e.Args[0])
	terms := slices.Clone(x.value(e.Args[1]))
	for i, t := range terms {
		terms[i] = x.assign(p, i, t, e.Pos)
	}
	return terms
}

func (x *executor) scalarAssignment(e *frontend.Expr) *term.Term {
	p, t := x.place(e.Args[0]), x.scalar(e.Args[1])
	if e.With == frontend.OpConst {
		return x.assign(p, 0, t, e.Pos)
	}
	old := x.load(p, 0)
	if t = x.assign(p, 0, x.binary(e.With, old, t, e.Pos), e.Pos); e.Op == frontend.OpPostfix {
		return old
	}
	return t
}

// discard evaluates an expression for its effects.
func (x *executor) discard(e *frontend.Expr) {
	if (e.Op == frontend.OpAssign || e.Op == frontend.OpPostfix) && e.Type.Size == 1 {
		x.scalarAssignment(e)
	} else {
		x.value(e)
	}
}

func (x *executor) operation(e *frontend.Expr) *term.Term {
	x.tick(1)
	switch e.Op {
	case frontend.OpConst:
		return x.Const(e.Value)
	case frontend.OpAt:
		return x.Eq(x.get(e.Agent.Cell), x.Const(e.Value))
	case frontend.OpDeadlock:
		return x.Deadlock()
	case frontend.OpTestClock:
		return x.testClock(e)
	case frontend.OpSetClock:
		x.setClock(e)
		return x.False
	case frontend.OpNot:
		return x.Not(x.condition(e.Args[0]))
	case frontend.OpNeg:
		return x.fit(x.Neg(x.scalar(e.Args[0])), e.Pos)
	case frontend.OpAnd:
		return x.shortCircuit(e.Args, func(c *term.Term) *term.Term { return c })
	case frontend.OpOr:
		return x.Not(x.shortCircuit(e.Args, x.Not))
	case frontend.OpAdd:
		return x.total(e)
	case frontend.OpEq:
		return x.equal(e)
	case frontend.OpNe:
		return x.Not(x.equal(e))
	}
	left := x.scalar(e.Args[0])
	return x.binary(e.Op, left, x.scalar(e.Args[1]), e.Pos)
}

// shortCircuit returns the condition that all operands pass, and runs each only where those
// before it did.
func (x *executor) shortCircuit(operands []*frontend.Expr, passes func(*term.Term) *term.Term) *term.Term {
	all := passes(x.condition(operands[0]))
	for _, operand := range operands[1:] {
		if all == x.False {
			break
		}
		next := x.False
		x.fork(all, func() { next = passes(x.condition(operand)) }, nil)
		all = x.And(all, next)
	}
	return all
}

// total adds all operands at once, and looks at a partial sum only if it may overflow.
func (x *executor) total(e *frontend.Expr) *term.Term {
	terms := make([]*term.Term, 0, 4)
	lo, hi := 0, 0
	for _, a := range e.Args {
		t := x.scalar(a)
		terms, lo, hi = append(terms, t), lo+t.Lo, hi+t.Hi
		if lo < math.MinInt32 || hi > math.MaxInt32 {
			t = x.fit(x.Add(terms...), e.Pos)
			terms, lo, hi = append(terms[:0], t), t.Lo, t.Hi
		}
	}
	return x.Add(terms...)
}

func (x *executor) equal(e *frontend.Expr) *term.Term {
	left, all := x.value(e.Args[0]), x.True
	for i, t := range x.value(e.Args[1]) {
		all = x.And(all, x.Eq(left[i], t))
	}
	return all
}
