package page

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"regexp"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/tree"
	"github.com/symabs/symabs/verdict"
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func parse(name, text string) *frontend.Model {
	return must(frontend.Parse([]frontend.File{{Name: name, Data: []byte(text)}}, frontend.Options{}))
}

// walk returns a run of at most n steps, each picked by its index among the possible ones.
func walk(m *frontend.Model, n int, pick func(choices int) int) *verdict.Trace {
	machine := explicit.New(m)
	t := &verdict.Trace{States: must(machine.Initial(1)), Loop: -1}
	for range n {
		next, _ := machine.Successors(t.States[len(t.States)-1])
		if len(next) == 0 {
			break
		}
		step := next[pick(len(next))]
		t.States, t.Steps = append(t.States, step.To), append(t.Steps, step.Step)
	}
	return t
}

func first(int) int { return 0 }

func seeded() func(int) int { return rand.New(rand.NewPCG(1, 2)).IntN }

func postal() Report {
	m := must(frontend.Load([]string{"../../../examples/postal.mas"}, frontend.Options{}))
	return Report{
		Title: "postal.mas", Model: m, Abstractions: []string{"A1", "A2"}, Concrete: big.NewInt(10891),
		Results: []verdict.Result{
			{Property: m.Properties[0], Verdict: verdict.True, DecidedOn: verdict.May, States: big.NewInt(838)},
			{Property: m.Properties[1], Verdict: verdict.False, DecidedOn: verdict.Must, Trace: walk(m, 14, first)},
		},
	}
}

func TestPageSaysWhatEachVerdictRestsOn(t *testing.T) {
	r := postal()
	p := r.Model.Properties[0]
	r.Stopped = "out of time"
	r.Results = append(r.Results,
		verdict.Result{Property: p, Verdict: verdict.Inconclusive, Reason: "step 2 broke", Restore: []string{"x", "y"}},
		verdict.Result{Property: p, Verdict: verdict.False, DecidedOn: verdict.Replay, Found: "abstraction found { }"},
		verdict.Result{Property: p, Verdict: verdict.Error, Fault: &verdict.Fault{Pos: frontend.Pos{File: "m", Line: 3, Column: 4}, Message: "too big"}},
		verdict.Result{
			Property: &frontend.Property{Extremum: &frontend.Extremum{Sup: true, Of: []*frontend.Expr{tree.Const(tree.Int, 0)}, Texts: []string{"n"}}},
			Verdict:  verdict.Value, DecidedOn: verdict.Concrete, Values: []int{7}, Warnings: []verdict.Warning{{Message: "no fair path"}},
		},
	)
	page := string(must(Render(r)))
	for _, want := range []string{
		"proved on the may-model of A1, A2", "13.0 times fewer than the concrete 10,891", "refuted on the must-model of A1, A2",
		"out of time", "step 2 broke", "<code>x</code>, <code>y</code>", "by replaying a path of the may-model of the abstraction found",
		"abstraction found { }", "m:3:4: too big", "sup of n is 7", "no fair path", "2 false",
	} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
	if link := regexp.MustCompile(`(src|href)=|url\(|@import`).FindString(page); link != "" {
		t.Errorf("the page loads something, by %s", link)
	}
}

func TestSaving(t *testing.T) {
	huge := new(big.Int).Exp(big.NewInt(10), big.NewInt(400), nil)
	for want, got := range map[string]string{
		"":                                saving(big.NewInt(5), nil),
		"no fewer than the concrete 6":    saving(big.NewInt(8), big.NewInt(6)),
		"25% fewer than the concrete 100": saving(big.NewInt(75), big.NewInt(100)),
		"2.50 × 10^399 times fewer than the concrete 1.00 × 10^400": saving(big.NewInt(4), huge),
	} {
		if got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestCellsNameTheirValues(t *testing.T) {
	m := parse("m.mas", "bool b; int[2,9] n; enum { yes, no } v; process P() { state on, off; init on; } system P;")
	if got, want := fmt.Sprint(networkOf(m).Cells), "[{b [false true]} {n []} {v [yes no]} {P [on off]}]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}
