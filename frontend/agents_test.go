package frontend_test

import (
	"testing"

	"github.com/symabs/symabs/frontend"
)

const agentsModel = `typedef int[1,2] id_t; int x; bool p, q;
	process V(const id_t id) { state a, b; init a; } process A() { state s; init s; } process T(int n) { state s; init s; }
	One = T(1); Two = T(2); system V, A, One, Two;`

func TestKnowledgeAndCoalitions(t *testing.T) {
	for text, want := range map[string]string{
		"K(A, p)":                  "(EK[A] {p})",
		"EK({A, V(2), V}, p)":      "(EK[V(1) V(2) A] {p})",
		"DK({T}, p) && q":          "(and (DK[One Two] {p}) {q})",
		"!CK({Two}, G p)":          "(not (CK[Two] (A (G {p}))))",
		"G K(A, K(One, p))":        "(A (G (EK[A] (EK[One] {p}))))",
		"K(A, p --> q)":            "(EK[A] (Aidle (G (imply {p} (Aidle (F {q}))))))",
		"p == K(A, q)":             "(or (and {p} (EK[A] {q})) (and {(! p)} (not (EK[A] {q}))))",
		"<<A, V(1)>> F x < 3 && q": "(and (can[V(1) A] (F {(< x 3)})) {q})",
		"<<A: subjective>>G p":     "(can[A:subjective] (G {p}))",
		"<<A: perfect>> (p U q)":   "(can[A:perfect] (U {p} {q}))",
		"<<A>> (X p)":              "(can[A] (X {p}))",
		"<<A>> GEF p":              "(can[A] (G (E (F {p}))))",
		"AG <<A>> F <<V>> G p":     "(A (G (can[A] (F (can[V(1) V(2)] (G {p}))))))",
		"E<><<A>> X K(A, F p)":     "(E (F (can[A] (X (EK[A] (A (F {p})))))))",
		"p U <<A>> F q":            "(A (U {p} (can[A] (F {q}))))",
		"p ? <<A>> F q : q":        "(or (and {p} (can[A] (F {q}))) (and {(! p)} {q}))",
		"p xor <<A>> F q":          "(or (and {p} (not (can[A] (F {q})))) (and {(! p)} (can[A] (F {q}))))",
		"p --> <<A>> F q":          "(Aidle (G (imply {p} (Aidle (F (can[A] (F {q})))))))",

		"forall (i : id_t) K(V(i), p)":                      "(and (EK[V(1)] {p}) (EK[V(2)] {p}))",
		"forall (i : id_t) i < 2 imply K(V(i + 1), p)":      "(imply {1} (EK[V(2)] {p}))",
		"forall (i : id_t) i < 2 ? <<V(i + 1)>> F p : true": "(can[V(2)] (F {p}))",
		"forall (i : int[2,2]) p --> K(V(i), q)":            "(Aidle (G (imply {p} (Aidle (F (EK[V(2)] {q}))))))",
	} {
		equal(t, text, showFormula(mustParse(t, agentsModel, text).Properties[0].Formula), want)
	}
}

func TestPremisesAroundKnowledge(t *testing.T) {
	m := mustParse(t, agentsModel, "(p imply K(A, q imply p)) && (K(A, x) imply <<A>> G (x > 1 imply p))")
	equal(t, "premises", each(m.Properties[0].Premises, showExpr), "p q (> x 1)")
}

func TestFairness(t *testing.T) {
	m := mustParse(t, agentsModel+`fairness weak Two, V(2); fairness weak T; fairness each (i : int[1,1]) weak V(i);
		fairness each (i : id_t) each (j : int[i,2]) V(i).a || x == j; fairness p;`)
	equal(t, "weakly fair", showAgents(m.WeaklyFair), "V(1) V(2) One Two")
	equal(t, "constraints", each(m.Fairness, showExpr), "(|| V(1)@a (== x 1)) (|| V(1)@a (== x 2)) (|| V(2)@a (== x 2)) p")
}

func observed(m *frontend.Model, agent int) string {
	return each(m.Agents[agent].Observes, func(cell int) string { return m.Cells[cell].Name })
}

func TestObservations(t *testing.T) {
	const model = `typedef int[0,1] id_t; bool g[id_t]; struct { bool a, b; } s;
		process V(const id_t id) { const int other = 1 - id; bool vote; chan c; state s; init s; }
		process Box(bool &shared) { bool seen[id_t]; state s; init s; }
		B = Box(s.b); system V, B;`
	for items, want := range map[string]string{
		"":                                       "V(1) V(1).vote",
		"observe V(0): g;":                       "V(1) V(1).vote",
		"observe V: g[other], vote, s.a;":        "g[0] s.a V(1) V(1).vote",
		"observe V(1): s; observe V: s.b, g[1];": "g[1] s.a s.b V(1) V(1).vote",
		"observe V: V.vote;":                     "V(0).vote V(1) V(1).vote",
		"observe V: V(other).vote, B.seen[id];":  "V(0).vote V(1) V(1).vote B.seen[1]",
		"observe V: V, Box;":                     "V(0) V(1) V(1).vote B",
		"observe V: V(1 - id), B.location;":      "V(0) V(1) V(1).vote B",
		"observe V: V.location, Box.shared;":     "s.b V(0) V(1) V(1).vote",

		"observe V: each (i : int[id,1]) each (j : int[0,i]) B.seen[j], g[id];": "g[1] V(1) V(1).vote B.seen[0] B.seen[1]",
		"observe V: each (id : int[0,0]) g[id];":                                "g[0] V(1) V(1).vote",
	} {
		equal(t, items, observed(mustParse(t, model+items), 1), want)
	}
	equal(t, "a reference", observed(mustParse(t, model+"observe Box: shared;"), 2), "s.b B B.seen[0] B.seen[1]")
}

func TestAThousandObserveAThousand(t *testing.T) {
	m := mustParse(t, `const int N = 1000; bool a[N], b[N]; process P(const int[0,N-1] id) { state s; init s; } system P;
		observe P: a, P, each (d : int[1,N-1]) b[(id + d) % N];`)
	equal(t, "cells", len(m.Agents[7].Observes), 2999)
}

func TestBesideAnUppaalModel(t *testing.T) {
	const model = `<nta><declaration>bool p; typedef int observe;</declaration>
		<template><name>P</name><location id="s"/><init ref="s"/></template><system>observe n; system P;</system>
		<queries><query><formula>&lt;&lt;P&gt;&gt; F K(P, p)</formula></query></queries></nta>`
	files := []frontend.File{{Name: "m.xml", Data: []byte(model)}, {Name: "m.mas", Data: []byte("observe P: n; fairness weak P;")}}
	for _, queries := range [][]frontend.File{nil, {{Name: "m.q", Data: []byte("<<P>> F EK({P}, p)\n")}}} {
		m, err := frontend.Parse(append(queries, files...), frontend.Options{})
		if err != nil {
			t.Fatal(err)
		}
		equal(t, "the query", showFormula(m.Properties[0].Formula), "(can[P] (F (EK[P] {p})))")
		equal(t, "observed", observed(m, 0), "n P")
		equal(t, "weakly fair", showAgents(m.WeaklyFair), "P")
	}
}

func TestWordsOfKnowledgeAreNotReserved(t *testing.T) {
	const model = `int x, y, z, X, F, DK, observe, weak, perfect, subjective;
		int K(int a, int b) { return a + x; } int each(int n) { return n + x; }
		process CK(const bool b) { state s; init s; } system CK;`
	for text, want := range map[string]string{
		"K(x, y)":                     "{K(x y)}",
		"x << y >> z":                 "{(>> (<< x y) z)}",
		"X << y >> F":                 "{(>> (<< X y) F)}",
		"X (<<CK(0)>> F -x < F)":      "(A (X (can[CK(0)] (F {(< (neg x) F)}))))",
		"CK(1).s":                     "{CK(1)@s}",
		"CK({CK(1)}, CK(0).s)":        "(CK[CK(1)] {CK(0)@s})",
		"DK({CK(0)}, DK)":             "(DK[CK(0)] {DK})",
		"observe U weak":              "(A (U {observe} {weak}))",
		"observe xor perfect":         "{(xor observe perfect)}",
		"x ? subjective : perfect":    "{(? x subjective perfect)}",
		"<<CK(0): perfect>> X weak":   "(can[CK(0):perfect] (X {weak}))",
		"EK({CK(0)}, K(1, each(2)))":  "(EK[CK(0)] {K(1 each(2))})",
		"exists (EK : bool) EK && !x": "{(! x)}",
	} {
		equal(t, text, showFormula(mustParse(t, model+"property p: "+text+";").Properties[0].Formula), want)
	}

	m := mustParse(t, model+"fairness weak; fairness weak xor x; fairness weak - 1; fairness each(1); fairness each(x ? y : z);")
	equal(t, "constraints", each(m.Fairness, showExpr), "weak (xor weak x) (- weak 1) each(1) each((? x y z))")
	equal(t, "weakly fair", len(m.WeaklyFair), 0)

	m = mustParse(t, `typedef bool observe; observe each[2], seen := true; observe f(observe b) { return b; }
		process weak() { observe b; state s; init s; } process observe(const bool b) { state s; init s; } xor = weak();
		system weak, observe, xor; observe observe(0): each[1], weak.b; fairness weak weak; fairness weak xor;`)
	equal(t, "observed", observed(m, 1), "each[1] weak.b observe(0)")
	equal(t, "weakly fair", showAgents(m.WeaklyFair), "weak xor")

	mustParse(t, "process P(bool b) { state s; init s; } observe(const bool b) = P(b); system observe;")
}
