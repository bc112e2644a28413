package explicit

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// An evaluator runs expressions on a state, in place. A fault unwinds it as a panic, up to catch.
type evaluator struct {
	machine *Machine // setting a clock puts another in its place
	state   verdict.State
	bound   []binding // select values, parameters and locals, innermost last
}

// A place is a window on the scalars of a variable, or on a temporary value.
type place struct {
	scalars []int
	typ     *frontend.Type // as declared, even when seen through a reference
	root    *frontend.Var  // for messages; nil for a temporary
}

type binding struct {
	name *frontend.Var
	place
}

func fail(pos frontend.Pos, format string, args ...any) {
	panic(&verdict.Fault{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

// catch runs f and returns the fault that ended it, if any.
func catch(f func()) (fault *verdict.Fault) {
	defer func() {
		if r := recover(); r != nil {
			var ok bool
			if fault, ok = r.(*verdict.Fault); !ok {
				panic(r)
			}
		}
	}()
	f()
	return nil
}

func (ev *evaluator) holds(e *frontend.Expr) bool { return e == nil || ev.scalar(e) != 0 }

// scalar evaluates an integer, a boolean, a channel or the place of a clock.
func (ev *evaluator) scalar(e *frontend.Expr) int {
	switch e.Op {
	case frontend.OpConst:
		return e.Value
	case frontend.OpVar, frontend.OpIndex, frontend.OpField, frontend.OpCall:
		return known(ev.place(e).scalars[0])
	case frontend.OpAssign, frontend.OpPostfix:
		return ev.assignScalar(e)
	case frontend.OpAt:
		return truth(ev.state[e.Agent.Cell] == e.Value)
	case frontend.OpDeadlock:
		return truth(ev.machine.Stuck(ev.state))
	case frontend.OpTestClock:
		return ev.testClock(e)
	case frontend.OpSetClock:
		ev.setClock(e)
		return 0
	case frontend.OpFault:
		fail(e.Pos, "this expression has no value")
	case frontend.OpCond:
		return ev.scalar(ev.branch(e))
	case frontend.OpNot:
		return truth(!ev.holds(e.Args[0]))
	case frontend.OpNeg:
		return arithmetic(e.Pos, frontend.OpSub, 0, ev.scalar(e.Args[0]))
	case frontend.OpAnd:
		return truth(!slices.ContainsFunc(e.Args, func(arg *frontend.Expr) bool { return !ev.holds(arg) }))
	case frontend.OpOr:
		return truth(slices.ContainsFunc(e.Args, ev.holds))
	case frontend.OpEq, frontend.OpNe:
		if compound(e.Args[0].Type) {
			return truth(slices.Equal(ev.value(e.Args[0]), ev.value(e.Args[1])) == (e.Op == frontend.OpEq))
		}
	}
	result := ev.scalar(e.Args[0])
	for _, arg := range e.Args[1:] {
		result = arithmetic(e.Pos, e.Op, result, ev.scalar(arg))
	}
	return result
}

// value evaluates an expression of any type to a copy of its scalars.
func (ev *evaluator) value(e *frontend.Expr) []int {
	scalars := slices.Clone(ev.place(e).scalars)
	for _, v := range scalars {
		known(v)
	}
	return scalars
}

// place evaluates an expression of any type without reading the variable that it names.
func (ev *evaluator) place(e *frontend.Expr) place {
	switch e.Op {
	case frontend.OpVar:
		return ev.variable(e.Var)
	case frontend.OpIndex:
		array, i, bounds := ev.place(e.Args[0]), ev.scalar(e.Args[1]), e.Args[0].Type
		if i < bounds.Lo || i > bounds.Hi {
			fail(e.Pos, "index %d is outside the bounds %d..%d%s", i, bounds.Lo, bounds.Hi, array.owner())
		}
		return array.part((i-bounds.Lo)*array.typ.Elem.Size, array.typ.Elem)
	case frontend.OpField:
		record := ev.place(e.Args[0])
		field := record.typ.Fields[e.Value]
		return record.part(field.Offset, field.Type)
	case frontend.OpCond:
		return ev.place(ev.branch(e))
	case frontend.OpCall:
		return place{scalars: ev.call(e), typ: e.Func.Result}
	case frontend.OpList:
		var scalars []int
		for _, arg := range e.Args {
			scalars = append(scalars, ev.value(arg)...)
		}
		return place{scalars: scalars, typ: e.Type}
	case frontend.OpAssign:
		if compound(e.Type) {
			to := ev.place(e.Args[0])
			to.store(e.Pos, ev.value(e.Args[1]))
			return place{scalars: slices.Clone(to.scalars), typ: to.typ}
		}
	}
	return place{scalars: []int{ev.scalar(e)}, typ: e.Type}
}

func (ev *evaluator) variable(v *frontend.Var) place {
	switch v.Storage {
	case frontend.State:
		return place{ev.state[v.Base : v.Base+v.Type.Size], v.Type, v}
	case frontend.Channels, frontend.Clocks:
		return place{ev.machine.indices[v.Base : v.Base+v.Type.Size], v.Type, v}
	case frontend.Constant:
		return place{v.Values, v.Type, v}
	}
	i := len(ev.bound) - 1
	for ev.bound[i].name != v {
		i--
	}
	return ev.bound[i].place
}

func (ev *evaluator) branch(cond *frontend.Expr) *frontend.Expr {
	if ev.holds(cond.Args[0]) {
		return cond.Args[1]
	}
	return cond.Args[2]
}

func (ev *evaluator) assignScalar(e *frontend.Expr) int {
	to, v := ev.place(e.Args[0]), ev.scalar(e.Args[1])
	old := to.scalars[0]
	if e.With != frontend.OpConst {
		v = arithmetic(e.Pos, e.With, old, v)
	}
	to.store(e.Pos, []int{v})
	if e.Op == frontend.OpPostfix {
		return old
	}
	return to.scalars[0]
}

func (p place) part(offset int, t *frontend.Type) place {
	return place{p.scalars[offset : offset+t.Size], t, p.root}
}

func (p place) store(pos frontend.Pos, scalars []int) {
	for i, v := range scalars {
		switch leaf := p.typ.Leaf(i); {
		case leaf.Kind == frontend.Bool:
			v = truth(v != 0)
		case leaf.Kind == frontend.Int && (v < leaf.Lo || v > leaf.Hi):
			fail(pos, "value %d is outside the range %d..%d%s", v, leaf.Lo, leaf.Hi, p.owner())
		}
		p.scalars[i] = v
	}
}

func (p place) owner() string {
	if p.root == nil {
		return ""
	}
	return " of " + p.root.Name
}

func compound(t *frontend.Type) bool { return t.Kind == frontend.Array || t.Kind == frontend.Struct }
