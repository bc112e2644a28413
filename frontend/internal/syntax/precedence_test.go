package syntax

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend/internal/source"
)

// A binding is how operators take their operands. Of two on either side of an operand, the second
// gets it only if its left is above the right of the first.
type binding struct {
	operators   string
	left, right int // 0 where it has no operand
}

// bindings is the table of Uppaal's grammar, with the temporal operators put in. A "~" is a space.
var bindings = []binding{
	{"++ -- [i] .f (i)", 40, 0},
	{"! not - + ++ --", 0, 38},
	{"**", 36, 36},
	{"* / %", 34, 34},
	{"+ -", 32, 32},
	{"<< >>", 30, 30},
	{"<? >?", 28, 28},
	{"< <= >= >", 26, 26},
	{"== !=", 24, 24},
	{"&", 22, 22},
	{"^", 20, 20},
	{"|", 18, 18},
	{"A E X F G AG EF", 0, 16},
	{"&& and", 14, 14},
	{"|| or xor imply", 12, 12},
	{"?~m~:", 10, 7},
	{"= := += -= *= /= %= &= |= ^= <<= >>=", 8, 7},
	{"U R W", 6, 5},
	{"forall~(i:T) exists~(i:T) sum~(i:T)", 0, 4},
	{"-->", 2, 2},
	{"A[] E<> A<> E[]", 0, 1},
}

func eachOperator(visit func(op string, b binding)) {
	for _, b := range bindings {
		for op := range strings.FieldsSeq(b.operators) {
			visit(strings.ReplaceAll(op, "~", " "), b)
		}
	}
}

// shape spells a tree out, with the chains that the parser flattens nested to the left again.
func shape(e *Expr) string {
	if e.Kind == Binary && len(e.Args) > 2 {
		last := len(e.Args) - 1
		return shape(&Expr{Kind: Binary, Op: e.Op, Args: []*Expr{{Kind: Binary, Op: e.Op, Args: e.Args[:last]}, e.Args[last]}})
	}
	text := fmt.Sprint("(", e.Kind, e.Op)
	for _, arg := range e.Args {
		text += " " + shape(arg)
	}
	return text + ")"
}

// readings gives the shape of text as a formula and, unless it is temporal, as an expression.
func readings(t *testing.T, text string) []string {
	t.Helper()
	formulas, _ := Formulas(source.File("", text), false)
	q, err := formulas[0].Query(func(string) Meaning { return Undeclared })
	if err != nil {
		t.Fatalf("the formula %s: %v", text, err)
	}
	if q.Formula.Temporal {
		return []string{shape(q.Formula)}
	}
	list, err := Label[List](source.File("", text))
	if err != nil {
		t.Fatalf("the expression %s: %v", text, err)
	}
	return []string{shape(q.Formula), shape(list.Exprs[0])}
}

func TestEveryPairOfOperators(t *testing.T) {
	operand := func(name string, power int) string { return name[:min(power, 1)] }
	eachOperator(func(first string, f binding) {
		eachOperator(func(second string, s binding) {
			if f.right == 0 || s.left == 0 {
				return // they do not compete for an operand
			}
			before, after := operand("a", f.left)+" "+first+" ", " "+second+" "+operand("c", s.right)
			meant, other := "("+before+"b)"+after, before+"(b"+after+")"
			if s.left > f.right {
				meant, other = other, meant
			}
			for _, got := range readings(t, before+"b"+after) {
				if got != readings(t, meant)[0] || got == readings(t, other)[0] {
					t.Errorf("%sb%s is read as %s, not as %s", before, after, got, meant)
				}
			}
		})
	})
}

func TestAnyOperatorStandsBetweenTheHalvesOfAConditional(t *testing.T) {
	eachOperator(func(op string, b binding) {
		if b.left == 0 || b.right == 0 || op == "-->" {
			return
		}
		want := readings(t, "p ? (a "+op+" b) : c")[0]
		for _, got := range readings(t, "p ? a "+op+" b : c") {
			if got != want {
				t.Errorf("p ? a %s b : c is read as %s", op, got)
			}
		}
	})
}
