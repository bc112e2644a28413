package symbolic_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

func load(t testing.TB, path string, defines map[string]int, formulas ...string) *frontend.Model {
	t.Helper()
	m, err := frontend.Load([]string{path}, frontend.Options{Defines: defines, Formulas: formulas})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func postal(t testing.TB, voters int, formulas ...string) *frontend.Model {
	return load(t, "../examples/postal.mas", map[string]int{"NV": voters}, formulas...)
}

func family(t testing.TB, name string, size int) *frontend.Model {
	return load(t, "../benchmarks/families/"+name+".mas", map[string]int{"N": size})
}

func parse(t testing.TB, text string) *frontend.Model {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "test.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// last checks the last property of a model.
func last(t testing.TB, m *frontend.Model, o symbolic.Options) verdict.Result {
	t.Helper()
	for r, err := range symbolic.Check(context.Background(), m, m.Properties[len(m.Properties)-1:], o) {
		if err != nil {
			t.Fatal(err)
		}
		return r
	}
	t.Fatal("no result")
	return verdict.Result{}
}

func power(base, n int) *big.Int {
	return new(big.Int).Exp(big.NewInt(int64(base)), big.NewInt(int64(n)), nil)
}

// With a limit this low the kernel has to collect in the middle of saturation.
func TestCountSurvivesCollections(t *testing.T) {
	monitor := &symbolic.Monitor{}
	got, err := symbolic.Count(t.Context(), family(t, "permutations", 12), symbolic.Options{MaxMemory: 20 << 20, Monitor: monitor})
	if err != nil || got.Int64() != 1+479001600 {
		t.Errorf("Count = %v, %v; want 12! + 1", got, err)
	}
	if monitor.Stats().Collections == 0 {
		t.Error("the limit forced no collection")
	}
}

func TestCountMatchesTheClosedForm(t *testing.T) {
	const n = 16
	want := power(3, n)
	want.Add(want, power(6, n)).Add(want, power(22, n))
	if got, err := symbolic.Count(t.Context(), postal(t, n), symbolic.Options{}); err != nil || got.Cmp(want) != 0 {
		t.Errorf("Count = %v, %v; want %v", got, err, want)
	}
}

func TestLimitsEndTheSearch(t *testing.T) {
	for _, backend := range []bdd.Backend{bdd.Native, bdd.Rudd} {
		m := postal(t, 60)
		if _, err := symbolic.Count(t.Context(), m, symbolic.Options{Backend: backend, MaxMemory: 16 << 20}); !errors.Is(err, symbolic.ErrMemory) {
			t.Errorf("back end %d past MaxMemory: %v", backend, err)
		}
		// The shallow counterexample comes first, and the search that follows it is cancelled.
		ctx, cancel := context.WithCancel(t.Context())
		var got []string
		for r, err := range symbolic.Check(ctx, m, m.Properties, symbolic.Options{Backend: backend}) {
			cancel()
			got = append(got, fmt.Sprint(r.Verdict, " ", err))
		}
		if cancel(); !cmp.Equal(got, []string{"false <nil>", " context canceled"}) {
			t.Errorf("back end %d when cancelled: %q", backend, got)
		}
	}
}

// These traces are too deep for a breadth-first search, or come from a walk.
func TestDeepTracesReplayAndRepeat(t *testing.T) {
	for name, m := range map[string]*frontend.Model{
		"greedy":   family(t, "philosophers", 120),
		"tallies":  postal(t, 14, "EF (Authority.tally[1] == 7 && Authority.tally[2] == 7)"),
		"lasso":    postal(t, 12, "E (F Voter(3).voted && G !Voter(5).voted && F Voter(9).voted)"),
		"products": load(t, "../benchmarks/families/multiplier.mas", map[string]int{"N": 12}, "EF (Multiplier.done && product > 10000000)"),
	} {
		r := last(t, m, symbolic.Options{})
		if r.Trace == nil || len(r.Trace.Steps) < 8 {
			t.Fatalf("%s: %s with the trace %v", name, r.Verdict, r.Trace)
		}
		if err := explicit.New(m).Replay(r.Trace); err != nil {
			t.Errorf("%s: %v", name, err)
		}
		if again := last(t, m, symbolic.Options{}); !cmp.Equal(r.Trace, again.Trace) {
			t.Errorf("%s: a second run gives another trace", name)
		}
	}
}

func TestRangesAreInferred(t *testing.T) {
	m := parse(t, `
		int unused, message, bounded, counter; chan c;
		process S() { state s; init s; trans s -> s { sync c!; assign message = 900; }; }
		process R() { state s; init s; trans s -> s { guard bounded < 3; sync c?; assign bounded++, counter++, message = 0; }; }
		system S, R;`)
	slots, err := symbolic.Layout(t.Context(), m, symbolic.Options{Order: []string{"counter"}})
	if err != nil {
		t.Fatal(err)
	}
	var got []string
	for _, s := range slots {
		got = append(got, fmt.Sprint(m.Cells[s.Cell].Name, " ", s.Bits, " ", s.Assumed))
	}
	want := []string{"counter 3 true", "bounded 2 false", "unused 0 false", "message 0 false", "S 0 false", "R 0 false"}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
	if _, err := symbolic.Layout(t.Context(), m, symbolic.Options{Order: []string{"countr"}}); err == nil || !strings.Contains(err.Error(), `"counter"`) {
		t.Errorf("a misspelt name in the order gives %v", err)
	}
}

func TestVacuousVerdictsAreFlagged(t *testing.T) {
	const model = "bool x; process P() { state a, b; init a; trans a -> a { guard %s; }; } system P; %s"
	for _, c := range []struct{ guard, rest, want string }{
		{"true", "property p: AG (P.b imply x);", "never true"},
		{"true", "property p: P.b --> x;", "never true"},
		{"true", "fairness x; property p: AF x;", "no fair path"},
		{"x", "property p: AG !x;", "deadlock"},
		{"true", "property p: AG (P.a imply !x);", ""},
	} {
		r := last(t, parse(t, fmt.Sprintf(model, c.guard, c.rest)), symbolic.Options{})
		if got := fmt.Sprint(r.Warnings); r.Verdict != verdict.True || !strings.Contains(got, c.want) || c.want == "" && len(r.Warnings) > 0 {
			t.Errorf("%s is %s with the warnings %s; want true and %q", c.rest, r.Verdict, got, c.want)
		}
	}
}
