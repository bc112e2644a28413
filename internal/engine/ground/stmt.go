package ground

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
)

// A call is a function that is running.
type call struct {
	*frontend.Func
	since, end int // the trail's length and the first free address at its entry
	returns    []outcome
}

func (x *executor) invoke(e *frontend.Expr) []*term.Term {
	f := e.Func
	places, values := make([]place, len(f.Params)), make([][]*term.Term, len(f.Params))
	for i, p := range f.Params {
		if p.Storage == frontend.Reference {
			places[i] = x.place(e.Args[i])
		} else {
			values[i] = x.convertAll(x.value(e.Args[i]), p.Type, p.Name, e.Pos)
		}
	}

	caller, context, path, known := x.call, x.context, x.path, len(x.facts)
	c := &call{Func: f, since: len(x.trail), end: x.free}
	x.call, x.context, x.path = c, x.And(context, path), x.True
	for i, p := range f.Params {
		if x.names[p] = places[i]; p.Storage != frontend.Reference {
			x.declare(p, values[i])
		}
	}
	if x.context != x.False {
		x.run(f.Body)
	}
	if f.Result.Kind == frontend.Void {
		x.leave(nil)
	} else {
		x.fail(x.True, f.Pos, f.Name+" ends without returning a value", nil)
	}
	x.undo(c.since)
	x.call, x.context, x.path, x.facts, x.free = caller, context, path, x.facts[:known], c.end

	if len(c.returns) == 0 {
		x.path = x.False
		return x.zeros(f.Result)
	}
	return x.merge(c.returns)
}

// leave returns from the running function.
func (x *executor) leave(result []*term.Term) {
	if x.path != x.False {
		o := x.outcome(x.path, x.call.since, x.call.end)
		o.result = result
		x.call.returns, x.path = append(x.call.returns, o), x.False
	}
}

func (x *executor) run(statements ...*frontend.Stmt) {
	for _, s := range statements {
		if x.path == x.False {
			return
		}
		x.tick(1)
		x.statement(s)
	}
}

func (x *executor) statement(s *frontend.Stmt) {
	switch s.Kind {
	case frontend.StmtBlock:
		x.run(s.Body...)
	case frontend.StmtExpr:
		x.discard(s.Expr)
	case frontend.StmtDeclare:
		x.declare(s.Var, x.initialiser(s))
	case frontend.StmtIf:
		x.fork(x.condition(s.Expr), func() { x.run(s.Body[0]) }, func() { x.run(s.Body[1:]...) })
	case frontend.StmtDoWhile:
		x.run(s.Body...)
		x.loop(s, 1)
	case frontend.StmtWhile:
		x.loop(s, 0)
	case frontend.StmtRange:
		x.count(s)
	case frontend.StmtReturn:
		var result []*term.Term
		if s.Expr != nil {
			result = x.value(s.Expr)
		}
		x.leave(x.convertAll(result[:x.call.Result.Size], x.call.Result, "the result of "+x.call.Name, s.Pos))
	case frontend.StmtAssert:
		x.fail(x.Not(x.condition(s.Expr)), s.Pos, "the assertion is false", nil)
	}
}

func (x *executor) initialiser(s *frontend.Stmt) []*term.Term {
	t := s.Var.Type
	if s.Expr != nil {
		return x.convertAll(x.value(s.Expr), t, s.Var.Name, s.Pos)
	}
	terms := slices.Clone(x.zeros(t))
	for i := range terms {
		if leaf := t.Leaf(i); leaf.Lo > 0 || leaf.Hi < 0 {
			terms[i] = x.Const(leaf.Lo)
		}
	}
	return terms
}
