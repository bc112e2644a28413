package graph

// This file moves code into functions, where a removed variable can live on as a local.

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// A renaming gives the locals or parameters that stand for other variables.
type renaming map[*frontend.Var]*frontend.Var

// enclose moves code into a new function, in which each of vars is a local that starts as given,
// and returns the call of it. With a result type, code is the one expression to return.
func (r *rewriter) enclose(name string, result *frontend.Type, code []*frontend.Expr, vars []*frontend.Var, start func(cell int) *frontend.Expr) *frontend.Expr {
	f := &frontend.Func{Name: name, Result: result, Body: &frontend.Stmt{}}
	call := &frontend.Expr{Op: frontend.OpCall, Type: result, Func: f}
	names := renaming{}
	// lift also turns the select variables that it meets into parameters.
	lift := func(e *frontend.Expr, names renaming) *frontend.Expr {
		tree.Walk(e, func(e *frontend.Expr) {
			if e.Op == frontend.OpVar && e.Var.Storage == frontend.Selected && !slices.Contains(f.Params, e.Var) {
				f.Params, call.Args = append(f.Params, e.Var), append(call.Args, e)
			}
		})
		return r.lift(e, names)
	}
	for _, v := range vars {
		names[v] = &frontend.Var{Name: v.Name, Type: v.Type, Storage: frontend.Local}
		value := tree.List(v.Type, func(offset int) *frontend.Expr { return start(v.Base + offset) })
		f.Body.Body = append(f.Body.Body, &frontend.Stmt{Kind: frontend.StmtDeclare, Var: names[v], Expr: lift(value, nil)})
	}
	kind := frontend.StmtReturn
	if result == tree.Void {
		kind = frontend.StmtExpr
	}
	for _, e := range code {
		f.Body.Body = append(f.Body.Body, &frontend.Stmt{Kind: kind, Expr: lift(e, names)})
	}
	return call
}

// lift renames variables in e. A function that uses one of them is replaced by a copy that takes
// it as a reference parameter.
func (r *rewriter) lift(e *frontend.Expr, names renaming) *frontend.Expr {
	return tree.Replace(e, func(e *frontend.Expr) *frontend.Expr {
		if e.Op == frontend.OpVar && names[e.Var] != nil {
			return tree.Name(names[e.Var])
		} else if e.Op != frontend.OpCall {
			return nil
		}
		call := *e
		call.Args = nil
		for _, arg := range e.Args {
			call.Args = append(call.Args, r.lift(arg, names))
		}
		used, _ := tree.Reach(tree.Code(e.Func)...)
		used = slices.DeleteFunc(used, func(v *frontend.Var) bool { return names[v] == nil })
		for _, v := range used {
			call.Args = append(call.Args, tree.Name(names[v]))
		}
		if len(used) > 0 {
			call.Func = r.withParameters(e.Func, used)
		}
		return &call
	})
}

func (r *rewriter) withParameters(f *frontend.Func, vars []*frontend.Var) *frontend.Func {
	key := fmt.Sprintf("%p", f)
	for _, v := range vars {
		key += fmt.Sprint(" ", v.Base)
	}
	if r.lifted[key] != nil {
		return r.lifted[key]
	}
	clone, names := *f, renaming{}
	clone.Params = slices.Clone(f.Params)
	for _, v := range vars {
		names[v] = &frontend.Var{Name: v.Name, Type: v.Type, Storage: frontend.Reference}
		clone.Params = append(clone.Params, names[v])
	}
	var statement func(*frontend.Stmt) *frontend.Stmt
	statement = func(s *frontend.Stmt) *frontend.Stmt {
		out := &frontend.Stmt{Kind: s.Kind, Var: s.Var, Expr: r.lift(s.Expr, names)}
		for _, inner := range s.Body {
			out.Body = append(out.Body, statement(inner))
		}
		return out
	}
	clone.Body = statement(f.Body)
	r.lifted[key] = &clone
	return &clone
}
