package frontend_test

import (
	"strconv"
	"testing"

	"github.com/symabs/symabs/frontend"
)

const logicModel = `typedef int[1,2] id_t; int x; bool p, q;
	process V(const id_t id) { int n; int next() { return n + id; } state a, b; init a; } system V;
	abstraction h { merge V.n into bool big = V.n > id; merge p, q into int[0,2] both = p + q; }`

func TestFormulas(t *testing.T) {
	for text, want := range map[string]string{
		"AG x < 3 && EF p":           "(and (A (G {(< x 3)})) (E (F {p})))",
		"A[] x < 3 && p":             "(A (G {(&& (< x 3) p)}))",
		"E <> p":                     "(E (F {p}))",
		"A<> p":                      "(Aidle (F {p}))",
		"E[] p":                      "(Eidle (G {p}))",
		"p-->q":                      "(Aidle (G (imply {p} (Aidle (F {q})))))",
		"AG (p imply q)":             "(A (G {(|| (! p) q)}))",
		"p || q U x W deadlock":      "(A (U {(|| p q)} (W {x} {deadlock})))",
		"p && q && G !p":             "(A (and {(&& p q)} (G {(! p)})))",
		"!AGF -x < 0":                "(not (A (G (F {(< (neg x) 0)}))))",
		"E (p R X q)":                "(E (R {p} (X {q})))",
		"p == EX q":                  "(or (and {p} (E (X {q}))) (and {(! p)} (not (E (X {q})))))",
		"p xor EX q":                 "(or (and {p} (not (E (X {q})))) (and {(! p)} (E (X {q}))))",
		"false && EF V(3).a || AX p": "(A (X {p}))",
		"V(2).id + V(1).next()":      "{(+ 2 next())}",
		"V(x).a":                     "{(? (== x 1) V(1)@a (? (== x 2) V(2)@a fault))}",
		"V(2).big && both":           "{(&& (> n 2) (+ p q))}",
		"exists (i : id_t) V(i+1).a": "{(|| V(2)@a fault)}",

		"forall (i : id_t) EF V(i).b":                 "(and (E (F {V(1)@b})) (E (F {V(2)@b})))",
		"forall (i : id_t) i < 2 imply EF V(i + 1).b": "(imply {1} (E (F {V(2)@b})))",
		"forall (i : id_t) V(i).a --> p":              "(Aidle (G (imply {(&& V(1)@a V(2)@a)} (Aidle (F {p})))))",
		"forall (i : int[1,1]) V(i).a --> V(i).b":     "(Aidle (G (imply {V(1)@a} (Aidle (F {V(1)@b})))))",
	} {
		equal(t, text, showFormula(mustParse(t, logicModel, text).Properties[0].Formula), want)
	}
}

func TestWordsAreNotReserved(t *testing.T) {
	const model = `typedef int fairness; fairness X, U, E[1], property, at, state; int F(int n) { return n + X; }
		process A() { state G; init G; } process R(const bool b) { state W; init W; } process G(const bool b) { state s; init s; }
		initially = A(); system A, R, G, initially; abstraction remove { remove at; }`
	for text, want := range map[string]string{
		"X X == 1":             "(A (X {(== X 1)}))",
		"X U U":                "(A (U {X} {U}))",
		"X U == 1":             "(A (X {(== U 1)}))",
		"X U (X)":              "(A (U {X} {X}))",
		"X - 1":                "{(- X 1)}",
		"X (E[0])":             "(A (X {E[0]}))",
		"F(1) U F property":    "(A (U {F(1)} (F {property})))",
		"A (A.G R R(1).W)":     "(A (R {A@G} {R(1)@W}))",
		"G (G(0).s)":           "(A (G {G(0)@s}))",
		"X R(0).W":             "(A (X {R(0)@W}))",
		"exists (W : bool) W":  "{1}",
		"A[] initially.G + at": "(A (G {(+ initially@G at)}))",
	} {
		equal(t, text, showFormula(mustParse(t, model, text).Properties[0].Formula), want)
	}
}

func TestPremises(t *testing.T) {
	for text, want := range map[string]string{
		"AG (x > 1 imply q)":                            "5:(> x 1)",
		"A[] (p imply q) && (q imply p)":                "6:p 21:q",
		"A[] forall (i : id_t) V(i).a imply p":          "23:(|| V(1)@a V(2)@a)",
		"forall (i : id_t) AG (V(i).a imply AF V(i).b)": "23:(|| V(1)@a V(2)@a)",
		"p --> q": "1:p",
		"AG !(p imply q) && (EF p imply q) && E<> p || q": "",
	} {
		got := each(mustParse(t, logicModel, text).Properties[0].Premises, func(e *frontend.Expr) string {
			return strconv.Itoa(e.Pos.Column) + ":" + showExpr(e)
		})
		equal(t, text, got, want)
	}
}
