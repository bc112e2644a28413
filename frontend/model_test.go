package frontend_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
)

func TestCells(t *testing.T) {
	m := mustParse(t, `typedef scalar[2] set; typedef bool pair[set]; clock unused;
		int plain; int[2,5] high; int[-5,-2] low; meta uint8_t scratch; pair grid[int[3,3]] = {{0, 9}};
		struct { int[0,1] a, b[1]; clock c; } s; int[0,1] open, set_ = 1, untouched;`+lone+`initially (true || open) && set_;`)
	equal(t, "cells", strings.Fields(each(m.Cells, showCell)), []string{
		"plain:-32768..32767=0", "high:2..5=2", "low:-5..-2=-5", "scratch:0..255=0m", "grid[3][0]:0..1=0", "grid[3][1]:0..1=1",
		"s.a:0..1=0", "s.b[0]:0..1=0", "open:0..1=0?", "set_:0..1=1", "untouched:0..1=0", "P:0..0=0",
	})
}

func TestInstances(t *testing.T) {
	m := mustParse(t, `int[0,9] load[2]; chan go[2];
		void bump(int[0,3] &n) { n++; }
		process W(int[0,9] &mine, chan &c, int[0,3] kept, int[0,3] assigned, int[0,3] passed) {
			state a, b; urgent a; commit b; init b;
			trans a -> b { guard kept < 1, assigned; sync c!; assign mine = kept, assigned = 0; }, -> a { assign bump(passed); };
		}
		process Grid(const int[0,1] i, bool j) { state s; init s; }
		Some(const int[0,1] k) = W(load[k], go[1 - k], k, 2, 3);
		One := Some(1);
		system Grid < One;
		progress { load[0]; }`)
	equal(t, "agents", each(m.Agents, func(a *frontend.Agent) string {
		return fmt.Sprint(a.Name, "/", a.Template, "/", a.Priority, "/", a.Cell)
	}),
		"Grid(0,0)/Grid/0/2 Grid(0,1)/Grid/0/3 Grid(1,0)/Grid/0/4 Grid(1,1)/Grid/0/5 One/W/1/6")
	equal(t, "cells", each(m.Cells[6:], showCell), "One:0..1=1 One.assigned:0..3=2 One.passed:0..3=3")
	one := m.Agents[4]
	equal(t, "edges", each(one.Edges, showEdge), "0>1{0;go[0]!;(= load[1] 1) (= assigned 0)} 0>0{_;_;bump(passed)}")
	equal(t, "marks", []bool{one.Locations[0].Urgent, one.Locations[0].Committed, one.Locations[1].Committed}, []bool{true, false, true})
}

func TestChannelPriorities(t *testing.T) {
	m := mustParse(t, `chan a, d[2]; urgent broadcast chan b[2]; chan priority a, d[0] < default < b;
		process P() { chan own; state s; init s; } system P;`)
	equal(t, "default", m.DefaultPriority, 1)
	equal(t, "channels", m.Channels, []frontend.Channel{
		{Name: "a"}, {Name: "d[0]"}, {Name: "d[1]", Priority: 1},
		{Name: "b[0]", Broadcast: true, Urgent: true, Priority: 2}, {Name: "b[1]", Broadcast: true, Urgent: true, Priority: 2},
		{Name: "P.own", Priority: 1},
	})
}

const hidingModel = `struct { int f, g; } a[2]; const int LAST = 1;
	process V(const int[0,1] id) { int x, y[2]; state s, t, u; init s; } system V;`

func cellNames(m *frontend.Model, cells []int) string {
	return each(cells, func(i int) string { return m.Cells[i].Name })
}

func TestAbstractions(t *testing.T) {
	m := mustParse(t, hidingModel+`abstraction h {
		remove V.y[id], V.x at u, V.s;
		remove a[1], V(0).y[1];
		merge V(1).x, V(1).y[0] into bool some = x + y[0] at t; }`)
	equal(t, "hides", showHides(m), []string{
		"true V(0).x V(0).y[0] [0 2]", "true V(1).x V(1).y[1] [0 2]", "false a[1].f a[1].g []", "true V(0).y[1] []",
		"true V(1).x V(1).y[0] [1] some (!= (+ x y[0]) 0) x + y[0]",
	})
}

func TestHeads(t *testing.T) {
	for item, want := range map[string][]string{
		"forall (i : int[0,1]) forall (j : int[i,1]) remove V(i).y[j] at V(i).t;": {
			"true V(0).y[0] [1]", "true V(0).y[1] [1]", "true V(1).y[1] [1]"},
		"forall (id : int[1,1]) forall (LAST : int[0,0]) remove V.y[id], a[LAST].f;": {
			"true V(0).y[1] []", "true V(1).y[1] []", "false a[0].f []"},
		"forall (f : int[0,1]) merge a[f].f into int[0,f] w = a[f].f > f;": {
			"false a[0].f [] w_0 (> a[0].f 0) a[0].f > 0", "false a[1].f [] w_1 (> a[1].f 1) a[1].f > 1"},
		"forall (x : int[10,10]) forall (k : int[-2,-2]) merge V(1).x into int w = x * V.x-k;": {
			"true V(1).x [] w_10_m2 (- (* 10 x) -2) 10 * V.x-(-2)"},
		"forall (i : int[1,1]) merge V(i).y into int w = i * sum (i : int[0,i]) y[i];": {
			"true V(1).y[0] V(1).y[1] [] w_1 (* 1 (+ y[0] y[1])) 1 * sum (i : int[0,1]) y[i]"},
	} {
		equal(t, item, showHides(mustParse(t, hidingModel+"abstraction h { "+item+" }")), want)
	}
}

func TestHeadsMayDifferInTheirNames(t *testing.T) {
	mustParse(t, hidingModel+`
		abstraction one { forall (i : int[0,1]) merge a[i] into bool w = a[i].f > i; }
		abstraction two { forall (j : int[0,1]) merge a[j] into bool w = a[j].f > j; }`, "w_0 && w_1")
}

func TestFuses(t *testing.T) {
	m := mustParse(t, hidingModel+"abstraction h { fuse V.u, V.s into ends; }", "V(1).ends", "V(1).s || V(1).u")
	var got []string
	for _, f := range m.Abstractions[0].Fuses {
		got = append(got, fmt.Sprint(f.Agent.Name, " ", f.Name, " ", f.Parts))
	}
	equal(t, "fuses", got, []string{"V(0) ends [0 2]", "V(1) ends [0 2]"})
	equal(t, "test", showExpr(m.Properties[0].Formula.Expr), showExpr(m.Properties[1].Formula.Expr))
}

func showHides(m *frontend.Model) (got []string) {
	for _, h := range m.Abstractions[0].Hides {
		line := fmt.Sprint(h.Agent != nil, " ", cellNames(m, h.Cells), " ", h.Scope)
		if h.Into != nil {
			line += " " + h.Into.Name + " " + showExpr(h.Into.Value) + " " + h.Into.Text
		}
		got = append(got, line)
	}
	return got
}

func TestLookup(t *testing.T) {
	m := mustParse(t, hidingModel)
	for path, want := range map[string]string{
		"V.x": "V(0).x V(1).x", "V(1).y": "V(1).y[0] V(1).y[1]", "a[LAST].f": "a[1].f",
		"V.xx":  `no variable "xx" in V(0); did you mean "x"?`,
		"x":     `no variable "x"; did you mean "V(0).x"?`,
		"a[2]":  "the index 2 is outside the bounds [0,1]",
		"V.x +": `"V.x +" is not a variable such as x, a[2].f, Voter.x or Voter(2).x`,
	} {
		cells, err := m.Lookup(path)
		got := cellNames(m, cells)
		if err != nil {
			got = err.Error()
		}
		equal(t, path, got, want)
	}
}
