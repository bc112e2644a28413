package frontend_test

import (
	"fmt"
	"strconv"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/frontend"
)

// lone is the least that makes declarations a model.
const lone = " process P() { state s; init s; } system P;"

func parse(text string, formulas ...string) (*frontend.Model, error) {
	return frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(text)}}, frontend.Options{Formulas: formulas})
}

func mustParse(t testing.TB, text string, formulas ...string) *frontend.Model {
	t.Helper()
	m, err := parse(text, formulas...)
	if err != nil {
		t.Fatalf("%v\nwith the formulas %q", err, formulas)
	}
	return m
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func each[T any](list []T, show func(T) string) string {
	words := make([]string, len(list))
	for i, item := range list {
		words[i] = show(item)
	}
	return strings.Join(words, " ")
}

var (
	opNames = strings.Fields("const var index field list at deadlock fault call ? = post ! neg && || + - * / % ** << >> min max & | ^ xor == != < <= > >= ? :=")

	connectiveNames = strings.Fields("atom not and or imply A E X F G U R W EK DK CK can")
	stmtNames       = strings.Fields("block do var if while dowhile range return assert")
)

func showExpr(e *frontend.Expr) string {
	if e == nil {
		return "_"
	}
	head := opNames[e.Op]
	switch e.Op {
	case frontend.OpConst:
		return strconv.Itoa(e.Value)
	case frontend.OpVar:
		return e.Var.Name
	case frontend.OpAt:
		return e.Agent.Name + "@" + e.Agent.Locations[e.Value].Name
	case frontend.OpDeadlock, frontend.OpFault:
		return head
	case frontend.OpIndex:
		return showExpr(e.Args[0]) + "[" + showExpr(e.Args[1]) + "]"
	case frontend.OpField:
		return showExpr(e.Args[0]) + "." + e.Args[0].Type.Fields[e.Value].Name
	case frontend.OpCall:
		return e.Func.Name + "(" + each(e.Args, showExpr) + ")"
	}
	if e.With != frontend.OpConst {
		head = opNames[e.With] + head
	}
	return "(" + head + " " + each(e.Args, showExpr) + ")"
}

func showFormula(f *frontend.Formula) string {
	if f.Op == frontend.Atom {
		return "{" + showExpr(f.Expr) + "}"
	}
	head := connectiveNames[f.Op]
	if f.Idle {
		head += "idle"
	}
	if f.Group != nil {
		head += "[" + showAgents(f.Group) + []string{"", ":subjective", ":perfect"}[f.Information] + "]"
	}
	return "(" + head + " " + each(f.Args, showFormula) + ")"
}

func showAgents(agents []*frontend.Agent) string {
	return each(agents, func(a *frontend.Agent) string { return a.Name })
}

func showStmt(s *frontend.Stmt) string {
	words := []string{stmtNames[s.Kind]}
	if s.Var != nil {
		words = append(words, s.Var.Name)
	}
	if s.Expr != nil {
		words = append(words, showExpr(s.Expr))
	}
	if s.Body != nil {
		words = append(words, each(s.Body, showStmt))
	}
	return "<" + strings.Join(words, " ") + ">"
}

func showCell(c frontend.Cell) string {
	s := fmt.Sprintf("%s:%d..%d=%d", c.Name, c.Lo, c.Hi, c.Init)
	if c.Free {
		s += "?"
	}
	if c.Meta {
		s += "m"
	}
	return s
}

func showEdge(e *frontend.Edge) string {
	sync := showExpr(e.Channel)
	if e.Sends {
		sync += "!"
	}
	return fmt.Sprintf("%d>%d{%s;%s;%s}", e.From, e.To, showExpr(e.Guard), sync, each(e.Updates, showExpr))
}
