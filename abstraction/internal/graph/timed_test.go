package graph

import (
	"math/big"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/unparse"
	"github.com/symabs/symabs/internal/tree"
)

// timeless gives the domains of a copy of the model in which every test of a clock holds.
type timeless struct{ *reference }

func (d timeless) Size(a *frontend.Agent, location int, cells []int) *big.Int {
	return d.reference.Size(d.model.Agents[a.Index], location, cells)
}

func (d timeless) Rows(a *frontend.Agent, location int, cells []int) [][]int {
	return d.reference.Rows(d.model.Agents[a.Index], location, cells)
}

func withoutTime(m *frontend.Model) timeless {
	free := func(e *frontend.Expr) *frontend.Expr {
		if e.Op == frontend.OpTestClock || e.Op == frontend.OpSetClock {
			return tree.Const(tree.Bool, 1)
		}
		return nil
	}
	for _, a := range m.Agents {
		for _, l := range a.Locations {
			l.Invariant = tree.Replace(l.Invariant, free)
		}
		for _, e := range a.Edges {
			e.Guard = tree.Replace(e.Guard, free)
			for i, u := range e.Updates {
				e.Updates[i] = tree.Replace(u, free)
			}
		}
	}
	m.Timed = false
	return timeless{newReference(m, m.Abstractions[0].Hides)}
}

// writeTimed returns the written model, or the reason why there is none.
func writeTimed(t *testing.T, text string, task Task) string {
	t.Helper()
	load := func(text string) *frontend.Model {
		m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(text)}}, frontend.Options{})
		if err != nil {
			t.Fatalf("%v\n%s", err, text)
		}
		return m
	}
	m := load(text)
	task.Hides, task.Domains = m.Abstractions[0].Hides, withoutTime(load(text))
	result, err := Model(m, task)
	if err != nil {
		return err.Error()
	}
	written := string(unparse.MAS(result.Document))
	load(written)
	return written
}

func TestTimedModels(t *testing.T) {
	const (
		picks  = "a -> b { select i : int[2,5]; assign h = i; }"
		sets   = "a -> b { assign h = 3; }"
		same   = "same answer"
		reach  = "Left out: live (m.mas:6:12), which is not plain reachability"
		proves = "If this is true here"
	)
	for _, c := range []struct {
		name, invariant, edges, removed string
		may, must                       []string // what the text has; after a !, what it has not
	}{
		{
			"a certain bound", "x <= h + v", sets + ", b -> a { guard x > h; assign x = h, h = 0; }", "P.h",
			[]string{"x <= 3 + v", "guard x > 3; assign x = 3;", same, "!Left out"},
			[]string{"x <= 3 + v", "guard x > 3; assign x = 3;", same},
		},
		{
			"an open bound", "x < h && (h != 2 || y <= 1)", picks, "P.h",
			[]string{"b { x < 5 }", proves, reach},
			[]string{"b { x < 2 && y <= 1 }", reach},
		},
		{
			"no loosest value", "x <= h && y <= 7 - h", picks, "P.h",
			[]string{"m.mas:3:16: ", "no one value allows the most"},
			[]string{"b { x <= 2 && y <= 2 }"},
		},
		{"a bound on visible data too", "x <= h + v", picks, "P.h", []string{"and on the visible v"}, []string{"and on the visible v"}},
		{"a bound that turns values away", "v || h == 3 && x < 1", picks, "P.h", []string{"data alone may break it"}, nil},
		{
			"a bound that another agent moves", "x <= g", "a -> b { }", "g",
			[]string{"b { x <= 4 }"},
			[]string{"b { x <= 1 }"},
		},
		{
			"a guard and an update that choose", "true", picks + ", b -> a { guard x > h; assign y = h; }", "P.h",
			[]string{"guard x > some_h; assign y = some_h;"},
			[]string{"!b -> a"},
		},
		{
			"an urgent edge", "x <= 9", picks + ", b -> a { guard h == 2; sync now!; }", "P.h",
			[]string{"whether this urgent edge stops time depends on the hidden P.h"},
			[]string{"loses this urgent edge"},
		},
		{
			"a removed clock", "x <= 1 && y <= 2", "a -> b { guard v || y > 1; assign x = y = 0; }", "y",
			[]string{"b { x <= 1 }", "guard v || true; assign x = 0;", "!clock y", reach, "which reads a removed clock"},
			[]string{"a must-model cannot tell"},
		},
		{"a negated test", "true", "a -> b { guard y != 1; }", "y", []string{"removed clock y, under a negation"}, nil},
		{"a receiver's test", "true", "a -> b { guard y > 1; sync all?; }", "y", []string{"joins a broadcast depends on the removed clock y"}, nil},
		{"a test of either clock", "true", "a -> b { guard (v ? x : y) > 1; }", "y", []string{"or else one that stays"}, nil},
		{
			"only a property reads a clock", "true", picks + ", b -> a { guard h == 2; sync now!; }", "P.h",
			[]string{"Left out: late", "It must read no clock either"},
			nil,
		},
	} {
		text := "clock x, y; bool v; int[1,4] g; urgent broadcast chan now; broadcast chan all;\n" +
			"process P() { int[0,5] h;\n  state a, b { " + c.invariant + " }; init a; trans " + c.edges + "; }\n" +
			"process Q() { state s; init s; trans s -> s { sync all!; assign v = true, g = 4; }; } system P, Q;\n" +
			"  property safe: A[] P.a; property late: E<> y > 1;\n  property live: A<> P.b; abstraction h { remove " + c.removed + "; }"
		for must, wants := range map[bool][]string{false: c.may, true: c.must} {
			got := writeTimed(t, text, Task{Must: must})
			for _, want := range wants {
				if part, absent := strings.CutPrefix(want, "!"); strings.Contains(got, part) == absent {
					t.Errorf("%s, must %v: want %q in\n%s", c.name, must, want, got)
				}
			}
		}
	}
}
