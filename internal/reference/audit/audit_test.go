package audit

import (
	"context"
	"errors"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// P counts to 2 and may then start again, or overflow.
const counter = `
int[0,2] n;
process P() { state s; init s; trans s -> s { assign n++; }, s -> s { guard n == 2; assign n = 0; }; }
system P;
`

func load(t *testing.T, more string) *frontend.Model {
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(counter + more)}}, frontend.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// run gives a trace through some values of n, labelled as the counter's steps would be.
func run(m *frontend.Model, loop int, values ...int) *verdict.Trace {
	t := &verdict.Trace{Loop: loop}
	for i, n := range values {
		s := make(verdict.State, len(m.Cells))
		s[m.Globals[0].Base] = n
		if t.States = append(t.States, s); i+1 < len(values) || loop >= 0 {
			t.Steps = append(t.Steps, verdict.Step{Channel: -1, Moves: []verdict.Move{{Edge: n / 2}}})
		}
	}
	return t
}

func audited(ctx context.Context, m *frontend.Model, r verdict.Result) (all []verdict.Result, err error) {
	for r, e := range Results(ctx, m, func(yield func(verdict.Result, error) bool) { yield(r, nil) }) {
		if err = e; e == nil {
			all = append(all, r)
		}
	}
	return all, err
}

func TestOnlyTracesThatBearOutTheirVerdictsPass(t *testing.T) {
	const yes, no, fault = verdict.True, verdict.False, verdict.Error
	for _, c := range []struct {
		text    string
		verdict verdict.Verdict
		loop    int
		values  []int
		failure string
	}{
		{"AG n < 2;", no, -1, []int{0, 1, 2}, ""},
		{"AG n < 2;", no, -1, []int{0, 2}, "step 1 does not fit"},
		{"AG n < 2;", no, -1, []int{1, 2}, "initial state"},
		{"AG n < 2;", no, -1, []int{0, 1}, "bear out"},
		{"!(EF n == 1);", no, -1, []int{0, 1}, ""},
		{"EF n == 2;", yes, -1, []int{0, 1}, "bear out"},
		{"E (n == 0 U n == 2);", yes, -1, []int{0, 1, 2}, "bear out"},
		{"E (n < 2 U n == 2);", yes, -1, []int{0, 1, 2}, ""},
		{"EX n == 2;", yes, -1, []int{0, 1}, "bear out"},
		{"A F G n > 0;", no, 0, []int{0, 1, 2}, ""},
		{"A G F n == 1;", no, 0, []int{0, 1, 2}, "bear out"},
		{"A G F n == 1;", no, 1, []int{0, 1, 2}, "step 3 does not fit"},
		{"E (n < 3 W n == 3);", yes, 0, []int{0, 1, 2}, ""},
		{"E (n == 3 R n < 2);", yes, 0, []int{0, 1, 2}, "bear out"},
		{"AG (n == 1 imply AX n == 0);", no, -1, []int{0, 1, 2}, ""},
		{"EG n < 3; fairness n == 3;", yes, 0, []int{0, 1, 2}, "not fair"},
		{"AG n < 3;", fault, -1, []int{0, 1, 2}, ""},
		{"AG n < 3;", fault, -1, []int{0, 1}, "nothing faults"},
		{"AG 1 / (n - 1) < 3;", fault, -1, []int{0, 1}, ""},
	} {
		m := load(t, "property p: "+c.text)
		passed, err := audited(t.Context(), m, verdict.Result{Property: m.Properties[0], Verdict: c.verdict, Trace: run(m, c.loop, c.values...)})
		_, internal := errors.AsType[*Error](err)
		if c.failure == "" && (err != nil || len(passed) != 1) || c.failure != "" && (!internal || len(passed) > 0 || !strings.Contains(err.Error(), c.failure)) {
			t.Errorf("%s is %s by %v: %d results and the error %v; want the failure %q", c.text, c.verdict, c.values, len(passed), err, c.failure)
		}
	}
}

func TestTheFaultOfACountIsAudited(t *testing.T) {
	m := load(t, "")
	if err := Fault(t.Context(), m, &verdict.Fault{Trace: run(m, -1, 0, 1, 2)}); err != nil {
		t.Error(err)
	}
	if err := Fault(t.Context(), m, &verdict.Fault{Trace: run(m, -1, 0, 1)}); err == nil || !strings.HasPrefix(err.Error(), "internal error") {
		t.Errorf("a trace that ends too soon gives %v", err)
	}
}

func TestATraceIsNotShownUnreplayed(t *testing.T) {
	m := load(t, "property p: AG n < 3;")
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	trace := run(m, -1, 0, 1, 2)
	passed, err := audited(ctx, m, verdict.Result{Property: m.Properties[0], Verdict: verdict.Error, Trace: trace, Fault: &verdict.Fault{Trace: trace}})
	if err != nil || len(passed) != 1 {
		t.Fatalf("%d results, and %v", len(passed), err)
	}
	if r := passed[0]; r.Verdict != verdict.Error || r.Trace != nil || r.Fault.Trace != nil || r.MissingTrace == "" {
		t.Errorf("got %+v", r)
	}
}
