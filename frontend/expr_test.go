package frontend_test

import "testing"

func TestExpressions(t *testing.T) {
	const declarations = `const int N = 3, T[2][2] = {{1, 2}, {3, -4}}; const struct { int p; bool q; } C = {100000, 7};
		int x, y, a[N], b[int[1,3]], sum; bool p, q; struct { int f[2]; } s;
		int twice(int n) { return 2 * n; } int now() { return x; } int[0,1] narrow(int n) { return n; }`
	for text, want := range map[string]string{
		"x - y - 1":                             "(- (- x y) 1)",
		"x + y * 2 ** x + 1":                    "(+ x (* y (** 2 x)) 1)",
		"x + (y + 1)":                           "(+ x (+ y 1))",
		"-x ** 2":                               "(** (neg x) 2)",
		"x << 1 <? y < 3 == p":                  "(== (< (min (<< x 1) y) 3) p)",
		"x | y ^ x & y == 1":                    "(| x (^ y (& x (== y 1))))",
		"p || q && x xor y":                     "(xor (|| p (&& q x)) y)",
		"p and (q and x)":                       "(&& p q x)",
		"p imply q":                             "(|| (! p) q)",
		"p ? x : q ? 1 : 2":                     "(? p x (? q 1 2))",
		"x = y := 1":                            "(= x (= y 1))",
		"p ? x : y = 1":                         "(? p x (= y 1))",
		"(p ? x : y) = 1":                       "(= (? p x y) 1)",
		"x <<= y-->0":                           "(<<= x (> (-post y 1) 0))",
		"++s.f[x]":                              "(+= s.f[x] 1)",
		"a = b":                                 "(= a b)",
		"sum + sum (i : int[0,2]) a[i] * i":     "(+ sum (+ (* a[0] 0) (* a[1] 1) (* a[2] 2)))",
		"forall (i : int[1,1]) b[i]":            "(!= b[1] 0)",
		"exists (i : int[0,3]) i < N && a[i]":   "(|| (!= a[0] 0) (!= a[1] 0) (!= a[2] 0))",
		"forall (x : bool) forall (y : bool) x": "0",

		"-7 / 2 * 10 + -7 % 2":                         "-31",
		"-2147483648 >> 40":                            "-1",
		"(-1) ** 1001 + 0 ** 0":                        "0",
		"T[1][1] + C.p + C.q":                          "99997",
		"T[x][N - 2]":                                  "T[x][1]",
		"twice(N) + abs(-INT8_MAX)":                    "133",
		"(3 << 2 | 1) ^ (6 & 3) + (2 <? 5) + (2 >? 5)": "4",
		"(N > 2 ? x : y) + (N < 2 ? x : y)":            "(+ x y)",
		"false && x++":                                 "0",
		"true && x":                                    "(!= x 0)",

		// These would fault, read the state or have an effect, so they are left to run.
		"T[0][2]":       "T[0][2]",
		"N / 0":         "(/ 3 0)",
		"1 << 31":       "(<< 1 31)",
		"1 >> -1":       "(>> 1 -1)",
		"2 ** -1":       "(** 2 -1)",
		"2 ** 64":       "(** 2 64)",
		"INT32_MAX + 1": "(+ 2147483647 1)",
		"-INT32_MIN":    "(neg -2147483648)",
		"narrow(2)":     "narrow(2)",
		"now()":         "now()",
		"a[x] && false": "(&& a[x] 0)",
		"0 * a[-1]":     "(* 0 a[-1])",
	} {
		m := mustParse(t, declarations+"process P() { state l; init l; trans l -> l { assign "+text+"; }; } system P;")
		equal(t, text, showExpr(m.Agents[0].Edges[0].Updates[0]), want)
	}
}

func TestStatements(t *testing.T) {
	m := mustParse(t, `typedef int[0,1] bit;
		void f(int &r, const int by) {
			const int two = 2; bit b[two] = {0, by}; meta int i;
			for (i = 0; i < two; i++, r++) if (b[i]) return; else ;
			for (j : bit) { assert(j < r); }
			do r--; while (r);
			for (;;) { }
		}
		int x; process P() { state l; init l; trans l -> l { assign f(x, 1); }; } system P;`)
	equal(t, "body", showStmt(m.Agents[0].Edges[0].Updates[0].Func.Body),
		"<block <var b (list 0 by)> <var i> <do (= i 0)> <while (< i 2) <if b[i] <return> <block>> <do (+post i 1)> <do (+post r 1)>> "+
			"<range j <block <assert (< j r)>>> <dowhile r <do (-post r 1)>> <while 1 <block>>>")
}

func TestInitialisersRunFunctions(t *testing.T) {
	m := mustParse(t, `typedef struct { int[0,9] v[3]; bool sorted; } list;
		void swap(int[0,9] &a, int[0,9] &b) { int t = a; a = b; b = t; }
		list sort(list l) {
			for (round : int[1,2]) { int i; do { if (l.v[i] > l.v[i + 1]) swap(l.v[i], l.v[i + 1]); } while (++i < 2); }
			l.sorted = 5;
			return l;
		}
		const list raw = {{7, 2, 4}, false};
		list done = sort(raw);
		int[0,done.v[2]] least = done == raw ? 0 : done.v[0];`+lone)
	equal(t, "cells", each(m.Cells, showCell), "done.v[0]:0..9=2 done.v[1]:0..9=4 done.v[2]:0..9=7 done.sorted:0..1=1 least:0..7=2 P:0..0=0")
}

func TestAssertIsNotReserved(t *testing.T) {
	for text, want := range map[[2]string]string{
		{"", "assert (x) == 1;"}:                    "<assert (== x 1)>",
		{"", "assert x;"}:                           "<assert x>",
		{"", "assert -x < 0;"}:                      "<assert (< (neg x) 0)>",
		{"", "assert(x), x = 1;"}:                   "<assert x> <do (= x 1)>",
		{"typedef int assert;", "assert x;"}:        "<var x>",
		{"int assert;", "assert -x < 0;"}:           "<do (< (- assert x) 0)>",
		{"int assert;", "assert++;"}:                "<do (+post assert 1)>",
		{"void assert(int n) { }", "assert(x);"}:    "<do assert(x)>",
		{"void assert(int n) { }", "assert x > 0;"}: "<assert (> x 0)>",
	} {
		m := mustParse(t, text[0]+"int x; void f() { "+text[1]+" } process P() { state l; init l; trans l -> l { assign f(); }; } system P;")
		equal(t, text[0]+text[1], each(m.Agents[0].Edges[0].Updates[0].Func.Body.Body, showStmt), want)
	}
}

func TestNamedFields(t *testing.T) {
	m := mustParse(t, `typedef struct { int[0,9] a, b, c; } three;
		three mixed(int n) { three t = {b: n, ++(n = 2), a: 1}; return t; }
		struct { three one, more[1]; } s = {more: {{c: 9, a: 7, 8}}, one: mixed(2)};`+lone)
	equal(t, "cells", each(m.Cells[:6], showCell),
		"s.one.a:0..9=1 s.one.b:0..9=2 s.one.c:0..9=3 s.more[0].a:0..9=7 s.more[0].b:0..9=8 s.more[0].c:0..9=9")
}
