package frontend_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
)

func timedModel(labels string) string {
	return `clock x, y, c[2][2]; int[0,1] i; bool b;
		void reset(clock &r) { r = 0; }
		process P(clock &mine) { state s; init s; trans s -> s { ` + labels + ` }; }
		One = P(c[1][0]); system One;`
}

func TestClockOperators(t *testing.T) {
	for labels, want := range map[string]string{
		"guard 3 < x && i + 1 >= mine;":  "(&& (>? x 3) (<=? c[1][0] (+ i 1)));_;",
		"guard x != 2 || c[i][0] == i;":  "(|| (! (==? x 2)) (==? c[i][0] i));_;",
		"guard b ? x < 1 : 2;":           "(? b (<? x 1) 1);_;",
		"guard (b ? x : y) < 1;":         "(<? (? b x y) 1);_;",
		"assign x := i, reset(c[i][1]);": "_;_;(:= x i) reset(c[i][1])",
		"assign x = c[i][0] = mine = i;": "_;_;(:= x i) (:= c[i][0] i) (:= c[1][0] i)",
		"assign x = i = 0;":              "_;_;(:= x (= i 0))",
	} {
		m := mustParse(t, timedModel(labels))
		equal(t, labels, showEdge(m.Agents[0].Edges[0]), "0>0{"+want+"}")
		equal(t, labels+" is timed", m.Timed, true)
	}
}

func TestChainEvaluatesItsValueOnce(t *testing.T) {
	update := mustParse(t, timedModel("assign x = y = i++;")).Agents[0].Edges[0].Updates[0]
	equal(t, "body", showStmt(update.Func.Body), "<block <var kept> <do (:= x (= kept (+post i 1)))> <do (:= y kept)>>")
}

func TestClockLayout(t *testing.T) {
	const text = `clock g[2]; bool b;
		void idle() { g[0] = 0; }
		process P(int[0,1] n) { clock x; state s; init s; trans s -> s { assign n = 0; }; }
		system P;
		abstraction a { remove g[1], b, P.x; }`
	names := func(vars []*frontend.Var) string { return each(vars, func(v *frontend.Var) string { return v.Name }) }

	m := mustParse(t, text, "AG b")
	equal(t, "clocks", each(m.Clocks, func(c frontend.Timer) string { return fmt.Sprint(c.Name, "@", c.Var.Base) }), "g[0]@0 g[1]@0 P(0).x@2 P(1).x@3")
	equal(t, "unused", []string{names(m.Globals), names(m.Agents[1].Vars)}, []string{"b", "n"})
	equal(t, "hides", each(m.Abstractions[0].Hides, func(h *frontend.Hide) string { return fmt.Sprint(h.Cells, h.Clocks) }), "[0] [1] [] [2] [] [3]")
	if _, err := m.Lookup("P.x"); err == nil || !strings.Contains(err.Error(), "is a clock") {
		t.Errorf("Lookup of a clock gives %v", err)
	}

	m = mustParse(t, text, "AG b", "EF P(b).x > 1", "sup: g[0]", "inf{g[1] > 2}: b")
	equal(t, "read", []string{names(m.Globals), names(m.Agents[1].Vars)}, []string{"g b", "n x"})
	equal(t, "timed", each(m.Properties, func(p *frontend.Property) string { return fmt.Sprint(p.Timed) }), "false true true true")
	equal(t, "the model is timed", m.Timed, false)
}
