package unparse

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// isPredefined tells whether f is the language's own abs, all of which lies at the place of its call.
func isPredefined(f *frontend.Func) bool {
	return f.Name == "abs" && len(f.Params) == 1 && f.Params[0].Pos == f.Pos
}

// locals returns the parameters and the variables of a function.
func locals(f *frontend.Func) []*frontend.Var {
	vars := slices.Clone(f.Params)
	tree.WalkStmt(f.Body, func(s *frontend.Stmt) {
		if s.Var != nil {
			vars = append(vars, s.Var)
		}
	})
	return vars
}

func (p *printer) function(f *frontend.Func) string {
	p.bind(locals(f), tree.Code(f))
	params := make([]string, len(f.Params))
	for i, v := range f.Params {
		switch {
		case v.Storage != frontend.Reference:
			params[i] = p.typed(v.Type, p.names[v])
		case tree.Changes(f, v) || v.Type.Leaf(0).Kind == frontend.Chan || v.Type.Leaf(0).Kind == frontend.Clock:
			params[i] = p.typed(v.Type, "&"+p.names[v])
		default: // its argument may be a constant
			params[i] = "const " + p.typed(v.Type, "&"+p.names[v])
		}
	}
	return fmt.Sprintf("%s %s(%s) %s\n", p.typeName(f.Result), p.names[f], strings.Join(params, ", "), p.block(f.Body))
}

// block prints statements in braces.
func (p *printer) block(body ...*frontend.Stmt) string {
	for len(body) == 1 && body[0].Kind == frontend.StmtBlock {
		body = body[0].Body
	}
	var b strings.Builder
	for i, s := range body {
		if i > 0 && s.Kind == frontend.StmtDeclare && body[i-1].Kind != frontend.StmtDeclare {
			b.WriteString(p.block(body[i:]...) + "\n") // declarations come first in a block
			break
		}
		b.WriteString(p.statement(s) + "\n")
	}
	return "{\n" + indent(b.String()) + "}"
}

func (p *printer) statement(s *frontend.Stmt) string {
	e := p.expr(s.Expr)
	switch s.Kind {
	case frontend.StmtExpr:
		return e + ";"
	case frontend.StmtDeclare:
		if s.Expr == nil { // Uppaal would start it at 0, even out of range
			t := s.Var.Type
			start := make([]int, t.Size)
			for i := range start {
				if leaf := t.Leaf(i); leaf.Lo > 0 || leaf.Hi < 0 {
					start[i] = leaf.Lo
				}
			}
			e = p.values(t, start)
		}
		return p.typed(s.Var.Type, p.names[s.Var]) + " = " + e + ";"
	case frontend.StmtIf:
		text := "if (" + e + ") " + p.block(s.Body[0])
		if len(s.Body) > 1 && s.Body[1].Kind == frontend.StmtIf {
			return text + " else " + p.statement(s.Body[1])
		} else if len(s.Body) > 1 {
			return text + " else " + p.block(s.Body[1])
		}
		return text
	case frontend.StmtWhile:
		return "while (" + e + ") " + p.block(s.Body...)
	case frontend.StmtDoWhile:
		return "do " + p.block(s.Body...) + " while (" + e + ");"
	case frontend.StmtRange:
		return "for (" + p.names[s.Var] + " : " + p.bounded(s.Var.Type) + ") " + p.block(s.Body...)
	case frontend.StmtReturn:
		return strings.TrimSpace("return "+e) + ";"
	case frontend.StmtAssert:
		return "assert(" + e + ");"
	}
	return p.block(s.Body...)
}
