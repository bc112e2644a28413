package symbolic_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

const fischer = "../testdata/cases/clocks/fischer.mas"

func loadTimed(tb testing.TB, defines map[string]int, paths ...string) *frontend.Model {
	m, err := frontend.Load(paths, frontend.Options{Defines: defines})
	if err != nil {
		tb.Fatal(err)
	}
	return m
}

func resultsOf(tb testing.TB, m *frontend.Model, properties []*frontend.Property, o symbolic.Options) map[string]verdict.Result {
	results := map[string]verdict.Result{}
	for r, err := range symbolic.Check(tb.Context(), m, properties, o) {
		if err != nil {
			tb.Fatal(err)
		}
		results[r.Property.Name] = r
	}
	return results
}

func TestDiagramsDecideFischerAtAnyScale(t *testing.T) {
	for _, strict := range []int{1, 0} {
		m := loadTimed(t, map[string]int{"N": 5, "K": 2000, "STRICT": strict}, fischer)
		want := map[string]string{"mutex": "true may", "alive": "true may", "enters": "true must", "served": "false must", "writes": "true may"}
		if strict == 0 {
			want["mutex"] = "false must"
		}
		for name, r := range resultsOf(t, m, m.Properties, symbolic.Options{Search: symbolic.Symbolic}) {
			if got := fmt.Sprint(r.Verdict, " ", r.DecidedOn); want[name] != "" && got != want[name] {
				t.Errorf("STRICT = %d: %s is %s, want %s", strict, name, got, want[name])
			}
		}
	}
}

func BenchmarkFischer(b *testing.B) {
	for _, c := range []struct {
		n, k, strict int
		search       symbolic.Search
	}{{30, 2, 1, symbolic.Race}, {30, 2000, 1, symbolic.Race}, {30, 2, 0, symbolic.Race}, {8, 2, 1, symbolic.Explicit}, {8, 2000, 1, symbolic.Explicit}} {
		b.Run(fmt.Sprintf("N=%d,K=%d,STRICT=%d", c.n, c.k, c.strict), func(b *testing.B) {
			for m := loadTimed(b, map[string]int{"N": c.n, "K": c.k, "STRICT": c.strict}, fischer); b.Loop(); {
				if r := resultsOf(b, m, m.Properties[:1], symbolic.Options{Search: c.search})["mutex"]; (r.Verdict == verdict.True) != (c.strict == 1) {
					b.Errorf("mutex is %s", r.Verdict)
				}
			}
		})
	}
}

func BenchmarkFischerLiveness(b *testing.B) {
	for m := loadTimed(b, map[string]int{"N": 30}, fischer); b.Loop(); {
		if r := resultsOf(b, m, m.Properties[1:], symbolic.Options{}); r["writes"].Verdict != verdict.True || r["served"].Verdict != verdict.False {
			b.Errorf("writes is %s, and served %s", r["writes"].Verdict, r["served"].Verdict)
		}
	}
}

func BenchmarkPublishedTimedModels(b *testing.B) {
	files, _ := filepath.Glob("../../shared/goals/clocks/real/*.xml")
	for _, file := range files {
		paths, queries := []string{file}, strings.TrimSuffix(file, "xml")+"q"
		if _, err := os.Stat(queries); err == nil {
			paths = append(paths, queries)
		}
		var usual map[string]verdict.Result
		for _, factor := range []int{1, 1000} {
			b.Run(fmt.Sprintf("%s,x%d", filepath.Base(file), factor), func(b *testing.B) {
				m, err := frontend.Load(paths, frontend.Options{})
				if err != nil {
					b.Skip(err)
				}
				for stretch(m, factor); b.Loop(); {
					results := resultsOf(b, m, m.Properties, symbolic.Options{})
					sameVerdicts(b, usual, results)
					usual = results
				}
			})
		}
	}
}

func TestStretchingTimeChangesNoVerdict(t *testing.T) {
	files, _ := filepath.Glob("../testdata/cases/clocks/*.mas")
	if len(files) == 0 {
		t.Fatal("no cases")
	}
	for _, file := range files {
		m := loadTimed(t, nil, file)
		usual := resultsOf(t, m, m.Properties, symbolic.Options{})
		if stretch(m, 1000) == 0 {
			t.Errorf("%s has no bound to stretch", file)
		}
		sameVerdicts(t, usual, resultsOf(t, m, m.Properties, symbolic.Options{}))
	}
}

func sameVerdicts(tb testing.TB, want, got map[string]verdict.Result) {
	for name, r := range want {
		if got[name].Verdict != r.Verdict {
			tb.Errorf("%s: %s is %s, and was %s", r.Property.Pos, name, got[name].Verdict, r.Verdict)
		}
	}
}

// stretch multiplies all that a clock is compared with or set to, and counts those places.
func stretch(m *frontend.Model, factor int) int {
	var code []*frontend.Expr
	for _, a := range m.Agents {
		code = append(code, tree.AgentCode(a)...)
	}
	for _, p := range m.Properties {
		code = slices.Concat(code, tree.Atoms(p), p.Premises)
	}
	_, funcs := tree.Reach(code...)
	for _, f := range funcs {
		code = append(code, tree.Code(f)...)
	}
	uses := map[*frontend.Expr]bool{}
	for _, e := range code {
		tree.Walk(e, func(e *frontend.Expr) {
			if e.Op == frontend.OpTestClock || e.Op == frontend.OpSetClock {
				uses[e] = true
			}
		})
	}
	for e := range uses {
		if number := tree.Range(math.MinInt32, math.MaxInt32); factor > 1 {
			e.Args = []*frontend.Expr{e.Args[0], {Op: frontend.OpMul, Pos: e.Pos, Type: number, Args: []*frontend.Expr{e.Args[1], tree.Const(number, factor)}}}
		}
	}
	return len(uses)
}
