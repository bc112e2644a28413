package frontend_test

import (
	"strings"
	"testing"
	"time"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/limits"
)

// chains gives models with one chain of n links each.
func chains(n int) map[string]string {
	const model = "int x, a[2]; bool p; process P() { state s, t; init s; } system P;"
	times := func(s string) string { return strings.Repeat(s, n) }
	property := func(formula string) string { return model + "property f: " + formula + ";" }
	function := func(body string) string { return model + "void f() { " + body + "; }" }
	return map[string]string{
		"W":              property("p" + times(" W P.s")),
		"xor":            property("EF p" + times(" xor EF P.s")),
		"xor of paths":   property(times("p xor X (") + "F p" + times(")")),
		"xor on a right": property(times("p xor (") + "EF p" + times(")")),
		"==":             property("(EF p)" + times(" == (EF P.s)")),
		"!=":             property("(EF p)" + times(" != p")),
		"imply":          property("EF p" + times(" imply p")),
		"imply in atom":  property("AG (" + times("p imply (") + "p" + times(")") + ")"),
		"conditions":     property(times("(") + "EF p" + times(" ? p : EF P.t)")),
		"else formulas":  property(times("EF p ? p : ") + "p"),
		"leads to":       property("p" + times(" --> p")),
		"quantifiers":    property(chain(n, "forall (i%d : int[%[2]d,%[2]d]) ") + "p imply x > i1"),
		"into leads to":  property(chain(n, "forall (i%d : int[%[2]d,%[2]d]) ") + "p --> " + chain(n, "x != i%d - %d && ") + "p"),
		"else if":        function(times("if (x++, p) x = 1; else ")),
		"?:":             function("x = " + times("p ? x : ") + "1"),
		"assigning ?:":   function(times("p ? x = 1 : ") + "x"),
		"++":             function(times("++") + "a[x]"),
		"assignments":    function(times("(") + "a[x]" + times(" = 1)")),
		"indices":        function(times("a[") + "x" + times("]")),
		"assertions":     function(times("assert (p) || p; ")),
	}
}

func size(f *frontend.Formula, seen map[*frontend.Formula]bool) int {
	if seen[f] {
		return 0
	}
	seen[f] = true
	n := 1 + len(f.Args)
	for _, arg := range f.Args {
		n += size(arg, seen)
	}
	return n
}

func TestChainsStaySmall(t *testing.T) {
	const links = limits.Nesting / 4
	for name, text := range chains(links) {
		began := time.Now()
		m, err := parse(text)
		if took := time.Since(began); err != nil || took > 5*time.Second {
			t.Fatalf("%s: %.200v after %v", name, err, took)
		}
		for _, p := range m.Properties {
			if n := size(p.Formula, map[*frontend.Formula]bool{}); n > 30*links {
				t.Errorf("%s: %d links make %d formulas and operands", name, links, n)
			}
		}
	}
}

func BenchmarkChains(b *testing.B) {
	for name, text := range chains(limits.Nesting / 4) {
		b.Run(name, func(b *testing.B) {
			for b.Loop() {
				mustParse(b, text)
			}
		})
	}
}
