package audit

import (
	"math/big"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

func TestAtomsAreReadAllThroughADelay(t *testing.T) {
	const yes, no, fault = verdict.True, verdict.False, verdict.Error
	for _, c := range []struct {
		text    string
		verdict verdict.Verdict
		halves  int64 // the delay
		stuck   bool  // the run goes on into the deadlock
		passes  bool
	}{
		{"E<> x > 1 && x < 2", yes, 3, false, true},
		{"E<> x > 1 && x < 2", yes, 2, false, false},
		{"E<> x > 1 && x < 2", yes, 4, false, false},
		{"A[] !deadlock", no, 5, false, true},
		{"A[] !deadlock", no, 4, false, false},
		{"E (x < 1 U x >= 1)", yes, 4, false, true},
		{"E (x < 1 U x > 1)", yes, 4, false, false},
		{"A<> x > 4", no, 5, true, true},
		{"A<> x == 1", no, 5, true, false},
		{"A<> x == 4", no, 5, true, false},
		{"A[] x < 3 || 1 / zero", fault, 6, false, true},
		{"A[] x < 3 || 1 / zero", fault, 5, false, false},
	} {
		text := `clock x; int zero; process P() { state a { x <= 4 }, b; init a; trans a -> b { guard x <= 2; }; } system P;`
		m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(text)}}, frontend.Options{Formulas: []string{c.text}})
		if err != nil {
			t.Fatal(err)
		}
		run := &verdict.Trace{States: []verdict.State{{0, 0}}, Loop: -1, Delays: []*big.Rat{big.NewRat(c.halves, 2)}, Clocks: [][]*big.Rat{{new(big.Rat)}}}
		if c.stuck {
			run.Steps, run.Loop = []verdict.Step{{Channel: -1}}, 0
		}
		if _, err := audited(t.Context(), m, verdict.Result{Property: m.Properties[0], Verdict: c.verdict, Trace: run}); (err == nil) != c.passes {
			t.Errorf("%s after %d/2: got %v", c.text, c.halves, err)
		}
	}
}
