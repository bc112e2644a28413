package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

func (r *resolver) block(b *syntax.Block) *Stmt {
	block := &Stmt{Kind: StmtBlock, Pos: at(b.Pos)}
	r.push()
	for _, s := range b.Stmts {
		if !r.try(func() { block.Body = append(block.Body, r.statements(s)...) }) {
			r.salvageBodies(s)
		}
	}
	r.pop()
	return block
}

// body resolves the statement under an if or a loop.
func (r *resolver) body(s *syntax.Stmt) *Stmt {
	if s.Block != nil {
		return r.block(s.Block)
	}
	block := r.block(&syntax.Block{Pos: s.Pos, Stmts: []*syntax.Stmt{s}})
	if len(block.Body) == 1 {
		return block.Body[0]
	}
	return block
}

// statements gives what s comes to, which may be none or several.
func (r *resolver) statements(s *syntax.Stmt) []*Stmt {
	out := &Stmt{Pos: at(s.Pos)}
	r.spend(out.Pos, 1)
	switch {
	case s.Block != nil:
		out = r.block(s.Block)
	case s.If != nil:
		before, cond := r.test(s.If.Cond)
		out.Kind, out.Expr, out.Body = StmtIf, cond, []*Stmt{r.body(s.If.Then)}
		if s.If.Else != nil {
			out.Body = append(out.Body, r.body(s.If.Else))
		}
		return append(before, out)
	case s.While != nil:
		return r.forLoop(out, &syntax.For{Cond: s.While.Cond, Body: s.While.Body})
	case s.Do != nil:
		body := r.body(s.Do.Body)
		before, cond := r.test(s.Do.Cond)
		out.Kind, out.Body, out.Expr = StmtDoWhile, append([]*Stmt{body}, before...), cond
	case s.For != nil:
		return r.forLoop(out, s.For)
	case s.Return:
		return r.returning(out, s.Result)
	case s.Assert == nil:
		return r.simple(s.Simple)
	case s.Assert.Cond == nil, s.Assert.Ordinary != nil && r.lookup("assert") != nil:
		return r.simple(s.Assert.Ordinary)
	default:
		out.Kind, out.Expr = StmtAssert, r.truth(s.Assert.Cond)
	}
	return []*Stmt{out}
}

func (r *resolver) simple(s *syntax.Simple) []*Stmt {
	if s.Decl != nil {
		return r.locals(s.Decl)
	}
	return r.expressions(s.Exprs)
}

// test resolves the condition of an if or a loop. What stands before its last comma runs before it.
func (r *resolver) test(list *syntax.List) (before []*Stmt, cond *Expr) {
	last := len(list.Exprs) - 1
	return r.expressions(&syntax.List{Exprs: list.Exprs[:last]}), r.truth(list.Exprs[last])
}

func (r *resolver) forLoop(loop *Stmt, s *syntax.For) []*Stmt {
	if s.Over != nil {
		name := s.Over.Name
		loop.Kind, loop.Var = StmtRange, &Var{Name: name.Text, Pos: at(name.Pos), Type: r.domain(s.Over.Type), Storage: Local}
		r.push()
		r.define(name, &symbol{value: place(loop.Var), readOnly: true})
		loop.Body = []*Stmt{r.body(s.Body)}
		r.pop()
		return []*Stmt{loop}
	}
	start := r.expressions(s.Init)
	loop.Kind, loop.Expr = StmtWhile, boolean(loop.Pos, true)
	var before []*Stmt
	if s.Cond != nil {
		before, loop.Expr = r.test(s.Cond)
	}
	loop.Body = slices.Concat([]*Stmt{r.body(s.Body)}, r.expressions(s.Step), before)
	return slices.Concat(start, before, []*Stmt{loop})
}

func (r *resolver) returning(s *Stmt, result *syntax.Expr) []*Stmt {
	s.Kind = StmtReturn
	switch f := r.function; {
	case result == nil && f.Result.Kind != Void:
		panic(failf(s.Pos, "%q must return %s", f.Name, describe(f.Result)))
	case result != nil && f.Result.Kind == Void:
		if call := r.expr(result); call.Type.Kind == Void {
			return []*Stmt{{Kind: StmtExpr, Pos: s.Pos, Expr: call}, s}
		}
		panic(failf(at(result.Start()), "%q is void, so it cannot return a value", f.Name))
	case result != nil:
		r.testing = f.Result.Kind == Bool
		s.Expr = r.valueOf(result, f.Result)
		r.testing = false
	}
	return []*Stmt{s}
}

func (r *resolver) expressions(list *syntax.List) []*Stmt {
	if list == nil {
		return nil
	}
	var out []*Stmt
	for _, e := range list.Exprs {
		pos := at(e.Start())
		if e.Kind == syntax.Call && len(e.Args) == 2 && e.Args[0].Kind == syntax.Ident && e.Args[0].Op == "assert" && r.lookup("assert") == nil {
			out = append(out, &Stmt{Kind: StmtAssert, Pos: pos, Expr: r.truth(e.Args[1])})
			continue
		}
		for _, effect := range r.effects(e) {
			out = append(out, &Stmt{Kind: StmtExpr, Pos: pos, Expr: effect})
		}
	}
	return out
}

// effects resolves an expression whose value is not used. Only a chain that sets clocks gives several.
func (r *resolver) effects(e *syntax.Expr) []*Expr {
	if r.setsClock(e) {
		return r.setClocks(e)
	}
	value := r.expr(e)
	mustNotBeClock(value)
	if holdsChannels(value.Type) {
		panic(failf(at(e.Start()), "a channel can be used only in the sync label of an edge"))
	}
	if e.Kind == syntax.Binary && e.Op == "==" {
		r.warn(at(e.Pos), `this comparison has no effect; write "=" to assign`)
	}
	return []*Expr{value}
}

func (r *resolver) locals(d *syntax.Decl) []*Stmt {
	if d.Func != nil {
		panic(failf(at(d.Func.Name.Pos), "a function cannot be declared inside another"))
	}
	var out []*Stmt
	r.declarators(d, func(v *syntax.Declarator, t declared) *symbol {
		s := &Stmt{Kind: StmtDeclare, Pos: at(v.Name.Pos)}
		if holdsChannels(t.Type) {
			panic(failf(s.Pos, "a channel cannot be declared in a function"))
		}
		if v.Init != nil {
			s.Expr = r.valueOf(&v.Init.Value, t.Type)
		}
		if t.constant && isFixed(s.Expr) {
			// One that is out of range stays a variable, to fault if it is reached.
			var values []int
			ev := &evaluator{steps: &r.steps, limit: limits.ConstantSteps}
			if r.attempt(func() { values = ev.converted(s.Expr, t.Type).scalars }) == nil {
				return r.newConstant(v.Name, t.Type, values)
			}
		}
		s.Var = &Var{Name: v.Name.Text, Pos: s.Pos, Type: t.Type, Storage: Local}
		out = append(out, s)
		return &symbol{value: place(s.Var), readOnly: t.constant}
	})
	return out
}
