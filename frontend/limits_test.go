package frontend_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symabs/symabs/internal/limits"
)

// chain repeats a format n times, with the numbers i and i-1.
func chain(n int, format string) string {
	var b strings.Builder
	for i := 1; i <= n; i++ {
		fmt.Fprintf(&b, format, i, i-1)
	}
	return b.String()
}

func TestPastALimit(t *testing.T) {
	deep := func(s string) string { return strings.Repeat(s, 5*limits.Nesting) }
	for name, text := range map[string]string{
		"file":         strings.Repeat(" ", limits.FileBytes) + lone,
		"tokens":       strings.Repeat(";", limits.Tokens) + lone,
		"tags":         "<nta>" + strings.Repeat("<a/>", limits.Tokens),
		"parentheses":  "int x = " + deep("(") + "1" + deep(")") + ";" + lone,
		"prefixes":     "int x = " + deep("!") + "1;" + lone,
		"differences":  "int x = 1" + deep("-1") + ";" + lone,
		"bounds":       "int x = " + deep("sum (i : int[0,") + "0" + deep("]) 0") + ";" + lone,
		"table":        "int x[1] = " + deep("{") + "1" + deep("}") + ";" + lone,
		"blocks":       "void f() " + deep("{") + deep("}") + lone,
		"ifs":          "void f() { " + deep("if (1) ") + "; }" + lone,
		"else ifs":     "void f() { " + deep("if (1) do ; while (0); else ") + "; }" + lone,
		"structs":      deep("struct { ") + "int x;" + deep("} x;") + lone,
		"dimensions":   "int x" + deep("[1]") + ";" + lone,
		"letters":      lone + "property p: " + deep("AG ") + "true;",
		"elements":     "<nta>" + deep("<a>"),
		"calls":        "void f0() { }" + chain(limits.CallDepth+1, "void f%d() { f%d(); }") + lone,
		"doubled type": "typedef int t0;" + chain(40, "typedef struct { t%[2]d a, b; } t%[1]d;") + lone,
		"array":        "int x[2147483647][2147483647][2147483647];" + lone,
		"cells":        "bool x[2000000];" + lone,
		"channels":     "chan c[2000000];" + lone,
		"instances":    "process P(int32_t i, int32_t j) { state s; init s; } system P;",
		"select":       "process P() { state s; init s; trans s -> s { select i : int, j : int; }; } system P;",
		"quantifiers":  lone + "property p: forall (i : int) forall (j : int) i != j;",
		"heads":        "int x;" + lone + "abstraction h { forall (i : int) forall (j : int) remove x; }",
		"nested heads": "int x;" + lone + "abstraction h { " + chain(limits.Nesting+1, "forall (i%d : int[%[2]d,%[2]d]) ") + "remove x; }",
		"knowledge":    lone + "property p: " + deep("K(P, ") + "true" + deep(")") + ";",
		"coalitions":   lone + "property p: " + deep("<<P>> F ") + "true;",
		"each":         "int x;" + lone + "fairness each (i : int) each (j : int) x;",
		"observations": "bool x[100000]; process P(int[1,1000] i) { state s; init s; } system P; observe P: x;",
		"loop":         "int f() { while (true) { } } int x = f();" + lone,
	} {
		if _, err := parse(text); err == nil || !strings.Contains(err.Error(), "limit of") {
			t.Errorf("%s: got %.200v", name, err)
		}
	}
}

func TestLongIsNotDeep(t *testing.T) {
	long := func(s string) string { return strings.Repeat(s, 5*limits.Nesting) }
	m := mustParse(t, "int x; void f() { "+long("if (x) x++; else { x--; } ")+"}"+lone, "x"+long(" && !x"), "x"+long(" + x"))
	for _, p := range m.Properties {
		equal(t, "operands", len(p.Formula.Expr.Args), 5*limits.Nesting+1)
	}
}

func TestErrorsAreCapped(t *testing.T) {
	for _, wrong := range []string{"int x%d = %d +;\n", "int x%d = y%d;\n"} {
		_, err := parse(chain(100, wrong) + lone)
		equal(t, wrong, len(errorsOf(t, err)), limits.Errors)
	}
}
