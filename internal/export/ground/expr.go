package ground

import (
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

func (x *machine) scalar(e *frontend.Expr) *term.Term { return x.value(e)[0] }

func (x *machine) truth(e *frontend.Expr) *term.Term { return x.Truth(x.scalar(e)) }

// value evaluates an expression to the scalars of its value.
func (x *machine) value(e *frontend.Expr) []*term.Term {
	x.tick()
	switch e.Op {
	case frontend.OpVar, frontend.OpIndex, frontend.OpField:
		return x.load(x.place(e), e.Type.Size)
	case frontend.OpList:
		var all []*term.Term
		for _, arg := range e.Args {
			all = append(all, x.value(arg)...)
		}
		return all
	case frontend.OpFault:
		x.fault(x.True, e.Pos, "this has no value")
		return x.defaults(e.Type)
	case frontend.OpCall:
		return x.call(e)
	case frontend.OpCond:
		return x.choose(e)
	case frontend.OpAssign, frontend.OpPostfix:
		return x.assign(e)
	}
	return []*term.Term{x.compute(e)}
}

func (x *machine) compute(e *frontend.Expr) *term.Term {
	switch e.Op {
	case frontend.OpConst:
		return x.Const(e.Value)
	case frontend.OpAt:
		return x.isAt(e.Agent, e.Value)
	case frontend.OpDeadlock:
		return x.deadlock
	case frontend.OpNot:
		return x.Not(x.truth(e.Args[0]))
	case frontend.OpNeg:
		return x.binary(frontend.OpSub, x.False, x.scalar(e.Args[0]), e.Pos)
	case frontend.OpAnd, frontend.OpOr:
		return x.shortCircuit(e)
	case frontend.OpEq:
		return x.equal(e)
	case frontend.OpNe:
		return x.Not(x.equal(e))
	}
	t := x.scalar(e.Args[0])
	for _, arg := range e.Args[1:] {
		t = x.binary(e.Op, t, x.scalar(arg), e.Pos)
	}
	return t
}

func (x *machine) isAt(a *frontend.Agent, location int) *term.Term {
	return x.Eq(x.memory[a.Cell], x.Const(location))
}

// defaults returns the value of a variable that has no initialiser.
func (x *machine) defaults(t *frontend.Type) []*term.Term {
	value := make([]*term.Term, t.Size)
	for k := range value {
		value[k] = x.False
		if leaf := t.Leaf(k); leaf.Lo > 0 || leaf.Hi < 0 {
			value[k] = x.Const(leaf.Lo)
		}
	}
	return value
}

func (x *machine) equal(e *frontend.Expr) *term.Term {
	left, right := x.value(e.Args[0]), x.value(e.Args[1])
	same := make([]*term.Term, len(left))
	for k := range same {
		same[k] = x.Eq(left[k], right[k])
	}
	return x.And(same...)
}

func (x *machine) shortCircuit(e *frontend.Expr) *term.Term {
	join, decides := x.And, x.False
	if e.Op == frontend.OpOr {
		join, decides = x.Or, x.True
	}
	var operands []*term.Term
	for _, arg := range e.Args {
		var t *term.Term
		// Few operands have an effect, and only those need the condition for reaching them.
		if does := x.try(x.True, func() { t = x.truth(arg) }); len(does.writes)+len(does.faults) > 0 {
			x.join(x.Not(x.Eq(join(operands...), decides)), does, effect{})
		}
		if t == decides {
			return decides
		}
		operands = append(operands, t)
	}
	return join(operands...)
}

func (x *machine) choose(e *frontend.Expr) []*term.Term {
	c := x.truth(e.Args[0])
	var then, otherwise []*term.Term
	x.branch(c, func() { then = x.value(e.Args[1]) }, func() { otherwise = x.value(e.Args[2]) })
	switch c {
	case x.True:
		return then
	case x.False:
		return otherwise
	}
	value := make([]*term.Term, min(len(then), len(otherwise)))
	for k := range value {
		value[k] = x.If(c, then[k], otherwise[k])
	}
	return value
}

func (x *machine) assign(e *frontend.Expr) []*term.Term {
	p := x.place(e.Args[0])
	right := x.value(e.Args[1])
	if e.With == frontend.OpConst {
		return x.store(p, right, e.Pos)
	}
	old := x.load(p, 1)
	stored := x.store(p, []*term.Term{x.binary(e.With, old[0], right[0], e.Pos)}, e.Pos)
	if e.Op == frontend.OpPostfix {
		return old
	}
	return stored
}
