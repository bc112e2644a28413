package disguise_test

import (
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/benchmarks/internal/catalog"
	"github.com/symabs/symabs/benchmarks/internal/disguise"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/verdict"
)

func explore(t *testing.T, text string) *oracle.Oracle {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "model.mas", Data: []byte(text)}}, frontend.Options{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	o, err := oracle.New(m, 20_000)
	if err != nil {
		t.Fatal(err)
	}
	return o
}

func verdicts(o *oracle.Oracle) map[string]verdict.Verdict {
	all := map[string]verdict.Verdict{}
	for _, p := range o.Model.Properties {
		all[p.Name] = o.Check(p).Verdict
	}
	return all
}

func must(t *testing.T) func(string, error) string {
	return func(text string, err error) string {
		if err != nil {
			t.Fatal(err)
		}
		return text
	}
}

func TestCountsAndVerdictsStay(t *testing.T) {
	for _, f := range catalog.All {
		t.Run(f.Name, func(t *testing.T) {
			text := must(t)(f.Text(f.Sizes[0], 0))
			plain := explore(t, text)
			want := verdicts(plain)
			if want[f.Invariant] != verdict.True {
				t.Errorf("%s is %s", f.Invariant, want[f.Invariant])
			}
			for seed := uint64(1); seed <= 4; seed++ {
				o := explore(t, must(t)(disguise.Text(text, seed)))
				if o.Graph.Len() != plain.Graph.Len() || len(o.Model.Abstractions) != len(plain.Model.Abstractions) {
					t.Errorf("seed %d: %d states, want %d", seed, o.Graph.Len(), plain.Graph.Len())
				}
				for name, got := range verdicts(o) {
					if got != want[name] {
						t.Errorf("seed %d: %s is %s, want %s", seed, name, got, want[name])
					}
				}
			}
		})
	}
}

func TestNothingIsLeftInPlace(t *testing.T) {
	found, err := catalog.Find("philosophers")
	text := must(t)(found[0].Text(5, 0))
	shuffled := must(t)(disguise.Text(text, 1))
	if err != nil || shuffled != must(t)(disguise.Text(text, 1)) || shuffled == must(t)(disguise.Text(text, 2)) {
		t.Error("the seed alone must decide the result")
	}
	if name := regexp.MustCompile(`Philosopher|taken|seat_t|hungry|\bN\b`).FindString(shuffled); name != "" {
		t.Errorf("%s is not renamed", name)
	}
	if n := strings.Count(shuffled, "const int "); n != 4 {
		t.Errorf("%d constants, want N and tables for the cells, the roles and the instances", n)
	}

	// Which fork an agent takes first: in the plain model, the one with its own number.
	firstForks := func(o *oracle.Oracle) []int {
		forks := make([]int, 5)
		base := o.Model.Globals[0].Base
		for _, s := range o.States {
			var away []int
			for i, a := range o.Model.Agents {
				if s[a.Cell] != o.Model.Cells[a.Cell].Init {
					away = append(away, i)
				}
			}
			if n, _ := o.Graph.Number(s); o.Graph.Depth[n] == 2 && len(away) == 1 {
				forks[away[0]] = slices.Index(s[base:base+5], 1)
			}
		}
		return forks
	}
	if before, after := firstForks(explore(t, text)), firstForks(explore(t, shuffled)); !slices.IsSorted(before) || slices.IsSorted(after) {
		t.Errorf("first forks %v became %v", before, after)
	}
}
