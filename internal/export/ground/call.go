package ground

import (
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

// A frame holds the variables of a running function.
type frame struct {
	places map[*frontend.Var]place
	result *frontend.Var
	first  int // the slot after the result, from which its other variables lie
}

// forgets reports whether a slot no longer matters once the function has returned.
func (f *frame) forgets(slot int) bool { return slot >= f.first }

// local returns the place of a function's variable, which gets its slots when first met.
func (x *machine) local(v *frontend.Var) place {
	if p, ok := x.frame.places[v]; ok {
		return p
	}
	p := place{{when: x.True, v: v, base: x.returned + len(x.types)}}
	for k := range v.Type.Size {
		x.types = append(x.types, v.Type.Leaf(k))
	}
	for len(x.memory) < x.returned+len(x.types) {
		x.memory = append(x.memory, nil)
	}
	x.frame.places[v] = p
	return p
}

func (x *machine) call(e *frontend.Expr) []*term.Term {
	f := e.Func
	callee := &frame{
		places: map[*frontend.Var]place{},
		result: &frontend.Var{Name: "the result of " + f.Name, Type: f.Result, Storage: frontend.Local},
	}
	values := make([][]*term.Term, len(f.Params))
	for i, param := range f.Params {
		if param.Storage == frontend.Reference {
			callee.places[param] = x.place(e.Args[i])
		} else {
			values[i] = x.value(e.Args[i])
		}
	}

	caller, returned, stack := x.frame, x.memory[x.returned], len(x.types)
	x.frame = callee
	if f.Result.Kind != frontend.Void {
		x.local(callee.result)
	}
	callee.first = x.returned + len(x.types)
	x.set(x.returned, x.False)
	for i, param := range f.Params {
		if param.Storage != frontend.Reference {
			x.store(x.local(param), values[i], e.Args[i].Pos)
		}
	}
	x.unlessReturned(func() { x.run(f.Body) })
	var result []*term.Term
	if f.Result.Kind != frontend.Void {
		x.fault(x.Not(x.memory[x.returned]), f.Pos, f.Name+" ends without a result")
		result = x.load(x.local(callee.result), f.Result.Size)
	}
	for slot := stack; slot < len(x.types); slot++ {
		x.set(x.returned+slot, nil)
	}
	x.frame, x.types = caller, x.types[:stack]
	x.set(x.returned, returned)
	return result
}

func (x *machine) run(s *frontend.Stmt) {
	x.tick()
	switch s.Kind {
	case frontend.StmtBlock:
		x.block(s.Body)
	case frontend.StmtExpr:
		x.value(s.Expr)
	case frontend.StmtDeclare:
		value := x.defaults(s.Var.Type)
		if s.Expr != nil {
			value = x.value(s.Expr)
		}
		x.store(x.local(s.Var), value, s.Pos)
	case frontend.StmtIf:
		x.branch(x.truth(s.Expr), func() { x.block(s.Body[:1]) }, func() { x.block(s.Body[1:]) })
	case frontend.StmtWhile:
		x.loop(s)
	case frontend.StmtDoWhile:
		x.block(s.Body)
		x.unlessReturned(func() { x.loop(s) })
	case frontend.StmtRange:
		x.sequence(s.Var.Type.Lo, s.Var.Type.Hi, func(k int) {
			x.set(x.local(s.Var)[0].base, x.Const(k))
			x.block(s.Body)
		})
	case frontend.StmtReturn:
		if s.Expr != nil {
			value := x.value(s.Expr)
			if len(value) > 0 {
				x.store(x.local(x.frame.result), value, s.Pos)
			}
		}
		x.set(x.returned, x.True)
	case frontend.StmtAssert:
		x.fault(x.Not(x.truth(s.Expr)), s.Pos, "an assertion fails")
	}
}

func (x *machine) block(body []*frontend.Stmt) {
	x.sequence(0, len(body)-1, func(i int) { x.run(body[i]) })
}

// sequence runs the steps from first to last, each unless one before it has returned.
func (x *machine) sequence(first, last int, step func(int)) {
	for i := first; i <= last; i++ {
		if x.memory[x.returned] != x.False {
			x.unlessReturned(func() { x.sequence(i, last, step) })
			return
		}
		x.tick()
		step(i)
	}
}

func (x *machine) unlessReturned(code func()) {
	x.branch(x.Not(x.memory[x.returned]), func() {
		x.set(x.returned, x.False)
		code()
	}, func() { x.set(x.returned, x.True) })
}
