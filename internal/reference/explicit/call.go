package explicit

import (
	"math/bits"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/limits"
)

// call runs a function and gives the scalars of its result.
func (ev *evaluator) call(e *frontend.Expr) []int {
	// The parameters are bound only once all arguments are known: one may call the same function.
	params := make([]binding, 0, 4)
	for i, param := range e.Func.Params {
		if arg := e.Args[i]; param.Storage == frontend.Reference {
			params = append(params, binding{param, ev.place(arg)})
		} else {
			params = append(params, fresh(param))
			params[i].store(arg.Pos, ev.value(arg))
		}
	}
	outer := len(ev.bound)
	ev.bound = append(ev.bound, params...)
	var result []int
	exit := ev.run(e.Func.Body)
	switch {
	case exit != nil && exit.Expr != nil:
		result = ev.value(exit.Expr)
		place{scalars: result, typ: e.Func.Result}.store(exit.Pos, result)
	case e.Func.Result.Kind != frontend.Void:
		fail(e.Func.Pos, "%s ends without returning a value", e.Func.Name)
	}
	ev.bound = ev.bound[:outer]
	if len(result) == 0 {
		return nothing
	}
	return result
}

// nothing is the result of a void function, which nobody reads or writes.
var nothing = []int{0}

// fresh makes a variable whose scalars are 0, or else their lower bounds.
func fresh(v *frontend.Var) binding {
	scalars := make([]int, v.Type.Size)
	for i := range scalars {
		if leaf := v.Type.Leaf(i); leaf.Lo > 0 || leaf.Hi < 0 {
			scalars[i] = leaf.Lo
		}
	}
	return binding{v, place{scalars, v.Type, v}}
}

// declare binds a local. A declaration that runs again, in a loop, takes over its old binding.
func (ev *evaluator) declare(b binding) {
	for i := range ev.bound {
		if ev.bound[i].name == b.name {
			ev.bound[i] = b
			return
		}
	}
	ev.bound = append(ev.bound, b)
}

// run runs a statement, and gives the return statement at which it stopped, if any.
func (ev *evaluator) run(s *frontend.Stmt) (exit *frontend.Stmt) {
	switch s.Kind {
	case frontend.StmtBlock:
		return ev.runAll(s.Body)
	case frontend.StmtExpr:
		ev.discard(s.Expr)
	case frontend.StmtDeclare:
		local := fresh(s.Var)
		if s.Expr != nil {
			local.store(s.Pos, ev.value(s.Expr))
		}
		ev.declare(local)
	case frontend.StmtIf:
		if ev.holds(s.Expr) {
			return ev.run(s.Body[0])
		}
		return ev.runAll(s.Body[1:])
	case frontend.StmtWhile:
		return ev.loop(s, func(int) bool { return ev.holds(s.Expr) })
	case frontend.StmtDoWhile:
		return ev.loop(s, func(round int) bool { return round == 0 || ev.holds(s.Expr) })
	case frontend.StmtRange:
		counter := fresh(s.Var)
		ev.declare(counter)
		return ev.loop(s, func(round int) bool {
			counter.scalars[0] = s.Var.Type.Lo + round
			return counter.scalars[0] <= s.Var.Type.Hi
		})
	case frontend.StmtReturn:
		return s
	case frontend.StmtAssert:
		if !ev.holds(s.Expr) {
			fail(s.Pos, "the assertion fails")
		}
	}
	return nil
}

func (ev *evaluator) runAll(body []*frontend.Stmt) (exit *frontend.Stmt) {
	for _, s := range body {
		if exit := ev.run(s); exit != nil {
			return exit
		}
	}
	return nil
}

func (ev *evaluator) loop(s *frontend.Stmt, again func(round int) bool) (exit *frontend.Stmt) {
	// A loop that has the same values twice is endless, which mostly shows long before the limit.
	// Large states are compared less often, so that comparing costs no more than running.
	const long = 64
	stride := 1 << bits.Len(uint(len(ev.state)/long))
	var saved, now []int
	for round := 0; exit == nil && again(round); round++ {
		if s.Kind != frontend.StmtRange && round >= long && round%stride == 0 {
			if now = ev.appendValues(now[:0]); round&(round-1) == 0 {
				saved = slices.Clone(now)
			} else if slices.Equal(now, saved) {
				fail(s.Pos, "this loop does not end")
			}
		}
		if round == limits.Iterations {
			fail(s.Pos, limits.TooManyIterations)
		}
		exit = ev.runAll(s.Body)
	}
	return exit
}

// appendValues appends all that running code can change.
func (ev *evaluator) appendValues(all []int) []int {
	all = append(all, ev.state...)
	for _, b := range ev.bound {
		all = append(all, b.scalars...)
	}
	return all
}

// discard evaluates an expression for its effects.
func (ev *evaluator) discard(e *frontend.Expr) {
	if compound(e.Type) {
		ev.place(e)
	} else {
		ev.scalar(e)
	}
}
