package symbolic_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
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
		b.Run(filepath.Base(file), func(b *testing.B) {
			m, err := frontend.Load(paths, frontend.Options{})
			if err != nil {
				b.Skip(err)
			}
			for b.Loop() {
				resultsOf(b, m, m.Properties, symbolic.Options{})
			}
		})
	}
}
