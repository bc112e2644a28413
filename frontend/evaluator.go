package frontend

import (
	"slices"

	"github.com/symabs/symabs/internal/limits"
)

// An evaluator runs code while the model is loaded. A fault is a failure.
type evaluator struct {
	state  func(*Var) []int // the initial values; nil if the state may not be read
	locals map[*Var]slot    // one map serves all frames, since nothing recurses
	origin Pos              // of the expression that is asked for
	steps  *int
	limit  int
}

// A slot is a value or a place, with the type that a store into it obeys.
type slot struct {
	scalars []int
	typ     *Type
}

func (ev *evaluator) work(n int) {
	if *ev.steps += n; *ev.steps > ev.limit {
		panic(failf(ev.origin, "evaluating the constants takes more than the limit of %d steps", ev.limit))
	}
}

func (ev *evaluator) scalar(e *Expr) int {
	ev.work(1)
	switch e.Op {
	case OpConst:
		return e.Value
	case OpVar, OpIndex, OpField, OpCall, OpCond, OpAssign, OpPostfix, OpAt, OpDeadlock, OpFault:
		return ev.value(e).scalars[0]
	case OpNot:
		return bit(ev.scalar(e.Args[0]) == 0)
	case OpNeg:
		return apply(e.Pos, OpSub, 0, ev.scalar(e.Args[0]))
	case OpAnd, OpOr:
		for _, arg := range e.Args {
			if holds := ev.scalar(arg) != 0; holds == (e.Op == OpOr) {
				return bit(holds)
			}
		}
		return bit(e.Op == OpAnd)
	}
	if !isScalar(e.Args[0].Type) {
		left := ev.copyOf(ev.value(e.Args[0]))
		return bit(slices.Equal(left.scalars, ev.value(e.Args[1]).scalars) == (e.Op == OpEq))
	}
	result := ev.scalar(e.Args[0])
	for _, arg := range e.Args[1:] {
		result = apply(e.Pos, e.Op, result, ev.scalar(arg))
	}
	return result
}

func apply(pos Pos, op Op, a, b int) int {
	value, fault := arithmetic(op, a, b)
	if fault != "" {
		panic(failf(pos, "%s", fault))
	}
	return value
}

// value evaluates e of any type. If e is a place, the result shares its scalars.
func (ev *evaluator) value(e *Expr) slot {
	ev.work(1)
	switch e.Op {
	case OpVar:
		return ev.variable(e)
	case OpIndex:
		array, i := ev.value(e.Args[0]), ev.scalar(e.Args[1])
		checkIndex(e, i)
		return slot{array.scalars[(i-e.Args[0].Type.Lo)*e.Type.Size:][:e.Type.Size], array.typ.Elem}
	case OpField:
		whole := ev.value(e.Args[0])
		field := whole.typ.Fields[e.Value]
		return slot{whole.scalars[field.Offset:][:field.Type.Size], field.Type}
	case OpList:
		var scalars []int
		for _, arg := range e.Args {
			scalars = append(scalars, ev.value(arg).scalars...)
			ev.work(arg.Type.Size)
		}
		return slot{scalars, e.Type}
	case OpCond:
		return ev.value(e.Args[2-bit(ev.scalar(e.Args[0]) != 0)])
	case OpCall:
		return ev.call(e)
	case OpAssign, OpPostfix:
		return ev.assign(e)
	case OpAt, OpDeadlock, OpFault:
		panic(failf(e.Pos, "this is not a constant"))
	}
	return slot{[]int{ev.scalar(e)}, e.Type}
}

func (ev *evaluator) variable(e *Expr) slot {
	v := e.Var
	switch local, ok := ev.locals[v]; {
	case ok:
		return local
	case v.Storage == Constant:
		return slot{v.Values, v.Type}
	case v.Storage == State && ev.state != nil:
		return slot{ev.state(v), v.Type}
	}
	panic(failf(ev.origin, "this must be a constant, but it depends on %q", v.Name))
}

func (ev *evaluator) copyOf(s slot) slot {
	ev.work(len(s.scalars))
	return slot{slices.Clone(s.scalars), s.typ}
}

func (ev *evaluator) store(pos Pos, into slot, scalars []int) slot {
	ev.work(len(scalars))
	for i, value := range scalars {
		t := into.typ.Leaf(i)
		stored, ok := fit(t, value)
		if !ok {
			panic(failf(pos, "%d is outside the range [%d,%d]", value, t.Lo, t.Hi))
		}
		into.scalars[i] = stored
	}
	return into
}

// converted gives the value of e in a new slot of type t.
func (ev *evaluator) converted(e *Expr, t *Type) slot {
	return ev.store(e.Pos, slot{make([]int, t.Size), t}, ev.value(e).scalars)
}

func (ev *evaluator) assign(e *Expr) slot {
	target := ev.value(e.Args[0])
	if !isScalar(e.Type) {
		return ev.copyOf(ev.store(e.Pos, target, ev.value(e.Args[1]).scalars))
	}
	value := ev.scalar(e.Args[1])
	old := target.scalars[0]
	if e.With != OpConst {
		value = apply(e.Pos, e.With, old, value)
	}
	ev.store(e.Pos, target, []int{value})
	if e.Op == OpPostfix {
		return slot{[]int{old}, e.Type}
	}
	return ev.copyOf(target)
}

func (ev *evaluator) call(e *Expr) slot {
	f := e.Func
	args := make([]slot, len(e.Args))
	for i, arg := range e.Args {
		if f.Params[i].Storage == Reference {
			args[i] = ev.value(arg)
		} else {
			args[i] = ev.converted(arg, f.Params[i].Type)
		}
	}
	if ev.locals == nil {
		ev.locals = map[*Var]slot{}
	}
	for i, param := range f.Params {
		ev.locals[param] = args[i]
	}
	result, returned := ev.run(f, f.Body)
	if !returned && f.Result.Kind != Void {
		panic(failf(f.Pos, "%q ends without returning a value", f.Name))
	}
	return result
}

// run executes statements of f in order, until one returns.
func (ev *evaluator) run(f *Func, body ...*Stmt) (result slot, returned bool) {
	for _, s := range body {
		ev.work(1)
		switch s.Kind {
		case StmtBlock:
			result, returned = ev.run(f, s.Body...)
		case StmtExpr:
			ev.value(s.Expr)
		case StmtDeclare:
			ev.declare(s)
		case StmtIf:
			if branch := bit(ev.scalar(s.Expr) == 0); branch < len(s.Body) {
				result, returned = ev.run(f, s.Body[branch])
			}
		case StmtWhile, StmtDoWhile, StmtRange:
			result, returned = ev.loop(f, s)
		case StmtReturn:
			if returned = true; s.Expr != nil {
				result = ev.converted(s.Expr, f.Result)
			}
		case StmtAssert:
			if ev.scalar(s.Expr) == 0 {
				panic(failf(s.Pos, "the assertion fails"))
			}
		}
		if returned {
			break
		}
	}
	return result, returned
}

func (ev *evaluator) declare(s *Stmt) {
	t := s.Var.Type
	if s.Expr != nil {
		ev.locals[s.Var] = ev.converted(s.Expr, t)
		return
	}
	ev.work(t.Size)
	scalars := make([]int, t.Size)
	for i := range scalars {
		scalars[i] = defaultValue(t.Leaf(i))
	}
	ev.locals[s.Var] = slot{scalars, t}
}

func (ev *evaluator) loop(f *Func, s *Stmt) (result slot, returned bool) {
	for round := 0; !returned; round++ {
		if s.Kind == StmtRange {
			if round == count(s.Var.Type) {
				break
			}
			ev.locals[s.Var] = slot{[]int{s.Var.Type.Lo + round}, s.Var.Type}
		} else if (s.Kind == StmtWhile || round > 0) && ev.scalar(s.Expr) == 0 {
			break
		}
		if round == limits.Iterations {
			panic(failf(s.Pos, "this loop does not end within the limit of %d rounds", limits.Iterations))
		}
		ev.work(1)
		result, returned = ev.run(f, s.Body...)
	}
	return result, returned
}
