package graph

import (
	"errors"
	"flag"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/internal/show/unparse"
)

var (
	networks  = flag.Uint64("networks", 100, "how many random networks to rewrite")
	firstSeed = flag.Uint64("seed", 0, "the first of them")
)

// compare writes the may-model of m, and tells how it went. It is an error if the written model
// differs from the reference in its numbers of states or steps.
func compare(m *frontend.Model) (outcome string, _ error) {
	var hides []*frontend.Hide
	for _, a := range m.Abstractions {
		hides = append(hides, a.Hides...)
	}
	want := newReference(m, hides)
	if want == nil {
		return "too large for the reference", nil
	}
	d, err := Model(m, Task{Hides: hides, Domains: want})
	if refusal, ok := errors.AsType[*frontend.Error](err); ok {
		return regexp.MustCompile(`(\S*\d\S* ?|\.\.\.,? ?)+`).ReplaceAllString(refusal.Message, "_ "), nil
	}
	text := unparse.MAS(d.Document)
	written, err := frontend.Parse([]frontend.File{{Name: "may.mas", Data: text}}, frontend.Options{})
	if err != nil {
		return "", fmt.Errorf("%w\n%s", err, text)
	}
	got, err := explicit.New(written).Explore(100_000)
	if err != nil {
		return "", fmt.Errorf("%w\n%s", err, text)
	}
	// Hidden globals that a broadcast passes on stay behind in meta variables.
	key := func(n int) string {
		s := slices.Clone(got.State(n))
		for i, c := range written.Cells {
			if c.Meta && slices.ContainsFunc(want.named[nil], func(hidden int) bool { return m.Cells[hidden].Name == c.Name }) {
				s[i] = 0
			}
		}
		return fmt.Sprint(s)
	}
	states, steps := map[string]bool{}, map[string]bool{}
	for from, next := range got.Next {
		states[key(from)] = true
		for _, to := range next {
			steps[key(from)+key(to)] = true
		}
	}
	if len(states) != len(want.states) || len(steps) != len(want.steps) {
		return "", fmt.Errorf("%d states and %d steps, want %d and %d\n%s", len(states), len(steps), len(want.states), len(want.steps), text)
	}
	return "exact", nil
}

func TestMayModelMatchesItsDefinition(t *testing.T) {
	outcomes := map[string]int{}
	for seed := *firstSeed; seed < *firstSeed+*networks; seed++ {
		n, err := randnet.New(seed)
		if err != nil {
			t.Fatal(err)
		}
		outcome, err := compare(n.Model)
		if err != nil {
			small := randnet.Shrink(n.Text, func(text string) bool {
				m, bad := randnet.Load(text)
				if bad == nil {
					if _, differs := compare(m); differs != nil {
						err = differs
						return true
					}
				}
				return false
			})
			t.Fatalf("seed %d: %v\nfrom\n%s", seed, err, small)
		}
		outcomes[outcome]++
	}
	for outcome, n := range outcomes {
		t.Logf("%6d %s", n, outcome)
	}
	if outcomes["exact"] < int(*networks)/2 {
		t.Errorf("only %d of %d are written", outcomes["exact"], *networks)
	}
}

func TestShapes(t *testing.T) {
	const pick = "state a, b, c; init a; trans a -> b { select v : int[0,1]; assign "
	for _, c := range []struct{ name, model, want, wantNot string }{
		{
			name:  "a gap in a domain is a guard",
			model: "int[0,2] g; process P() { int[0,2] x; " + pick + "x = 2 * v; }, b -> c { assign g = x; }; } system P; abstraction h { remove P.x; }",
			want:  "b -> c { select some_x : int[0,2]; guard some_x != 1; assign g = some_x; }", wantNot: " x",
		},
		{
			name:  "a joint domain is a table",
			model: "process P() { bool x, y; " + pick + "x = v, y = !v; }, b -> c { }; } system P; abstraction h { remove P.x at b; remove P.y at c; }",
			want:  "select row : int[0,1]; guard y == domain[row][1]; assign x = domain[row][0], y = false;",
		},
		{
			name: "a select that indexes is split",
			model: "process P() { bool x[2]; " + pick + "x[v] = true; }, b -> c { select i : int[0,1]; guard x[i]; }; } system P;" +
				"abstraction h { remove P.x; }",
			want: "b -> c { select some_x : int[0,1]; guard some_x; },\n    b -> c {", wantNot: "row",
		},
		{
			name: "what a function overwrites is not chosen",
			model: "process P() { bool x[2]; void set() { for (i : int[0,1]) x[i] = true; } " + pick + "x[v] = true; }, b -> c { assign set(); }; }" +
				"system P; abstraction h { remove P.x at b; }",
			want: "b -> c { assign set(); }",
		},
		{
			name: "a sender passes on a hidden global",
			model: "chan go; bool sh, got; process P() { " + pick + "got = false; }, b -> c { select v : int[0,1]; sync go!; assign sh = v; }; }" +
				"process Q() { state a; init a; trans a -> a { sync go?; assign got = sh; }; } system P, Q; abstraction h { remove sh; }",
			want: "sync go?; assign got = sh, sh = false;", wantNot: "some_sh",
		},
		{
			name:  "a merged variable is 0 where it would fault",
			model: "process P() { int[0,2] x; " + pick + "x = v; }; } system P; abstraction h { merge P.x into int[0,6] w = x == 2 || 6 / x > 1 ? 6 : 1; }",
			want:  "w = x == 2 || x != 0 ? (",
		},
		{
			name:  "liveness is left out if a deadlock may be lost",
			model: "process P() { bool x; " + pick + "x = v; }, b -> c { guard x; }; } system P; property ends: AF P.c; abstraction h { remove P.x; }",
			want:  "Left out: ends", wantNot: "property",
		},
		{
			name:  "knowledge and coalitions are left out by name",
			model: "bool g; process P() { bool x; " + pick + "x = v; }; } system P; observe P: g; property p: <<P>> F K(P, g); abstraction h { remove P.x; }",
			want:  "which has <<…>> and K,", wantNot: "observe P",
		},
		{
			name:  "liveness is left out under weak fairness",
			model: "process P() { bool x; " + pick + "x = v; }; } system P; fairness weak P; property p: AF P.b; abstraction h { remove P.x; }",
			want:  "which depends on `fairness weak`", wantNot: "property",
		},
		{
			name:  "reachability is not",
			model: "process P() { bool x; " + pick + "x = v; }; } system P; fairness weak P; property p: EF P.b; abstraction h { remove P.x; }",
			want:  "property p",
		},
		{
			name:  "unless there are constraints too",
			model: "process P() { bool x; " + pick + "x = v; }; } system P; fairness weak P; fairness P.a; property p: EF P.a; abstraction h { remove P.x; }",
			want:  "which depends on `fairness weak`", wantNot: "property",
		},
	} {
		t.Run(c.name, func(t *testing.T) {
			m, err := randnet.Load(c.model)
			if err != nil {
				t.Fatal(err)
			}
			if outcome, err := compare(m); outcome != "exact" {
				t.Fatal(outcome, err)
			}
			hides := m.Abstractions[0].Hides
			result, _ := Model(m, Task{Hides: hides, Domains: newReference(m, hides)})
			if text := string(unparse.MAS(result.Document)); !strings.Contains(text, c.want) || c.wantNot != "" && strings.Contains(text, c.wantNot) {
				t.Errorf("want %q and no %q in\n%s", c.want, c.wantNot, text)
			}
		})
	}
}
