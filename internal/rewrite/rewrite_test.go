package rewrite

import (
	"errors"
	"flag"
	"fmt"
	"regexp"
	"slices"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/explicit"
	"github.com/symabs/symabs/internal/randnet"
	"github.com/symabs/symabs/internal/rewrite/unparse"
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
