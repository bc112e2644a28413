package symbolic_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

// untilTrace is a context that ends as soon as a trace is looked for.
type untilTrace struct {
	context.Context
	monitor *symbolic.Monitor
}

func (c untilTrace) Err() error {
	if slices.ContainsFunc(c.monitor.Stats().Phases, func(p symbolic.PhaseTime) bool { return p.Name == "trace" }) {
		return context.DeadlineExceeded
	}
	return nil
}

const longWay = `int n; process P() { state a; init a; trans a -> a { %s assign n++; }; } system P;`

func TestAVerdictOutlivesItsTrace(t *testing.T) {
	for _, c := range []struct {
		guard, formula string
		want           verdict.Verdict
	}{
		{"", "AG n >= 0", verdict.Error},
		{"guard n < 9000;", "EF n == 9000", verdict.True},
		{"guard n < 9000;", "AF n < 0", verdict.False},
	} {
		m, monitor := parse(t, fmt.Sprintf(longWay, c.guard)+"property p: "+c.formula+";"), &symbolic.Monitor{}
		var got []string
		o := symbolic.Options{Monitor: monitor, Tuning: &tuning.Switches{}}
		o.Tuning.Off[tuning.WalkAtRandom] = true // a walk has its trace at hand
		for r, err := range symbolic.Check(untilTrace{t.Context(), monitor}, m, m.Properties, o) {
			got = append(got, fmt.Sprint(r.Verdict, r.Trace != nil, r.MissingTrace, err))
		}
		want := []string{fmt.Sprint(c.want, false, "the run ended before it was found", nil), fmt.Sprint("", false, "", context.DeadlineExceeded)}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s: %s", c.formula, diff)
		}
	}
}

func TestACountOutlivesTheTraceOfItsFault(t *testing.T) {
	monitor := &symbolic.Monitor{}
	n, err := symbolic.Count(untilTrace{t.Context(), monitor}, parse(t, fmt.Sprintf(longWay, "")), symbolic.Options{Monitor: monitor})
	if fault, ok := errors.AsType[*verdict.Fault](err); !ok || fault.Trace != nil || n.Int64() != 1<<15 {
		t.Errorf("Count = %v, %v; want 32768 and a fault with no trace", n, err)
	}
}

func TestACostlyTraceWaitsForTheOtherVerdicts(t *testing.T) {
	m := parse(t, fmt.Sprintf(longWay, "guard n < 200;")+"property deep: AF n < 0; property plain: AG EF n == 200;")
	var got []string
	for r, err := range symbolic.Check(t.Context(), m, m.Properties, symbolic.Options{Tuning: &tuning.Switches{Frugal: true}}) {
		if err != nil {
			t.Fatal(err)
		}
		got = append(got, fmt.Sprint(r.Property.Name, " ", r.Verdict, " ", r.Trace != nil))
	}
	if diff := cmp.Diff([]string{"plain true false", "deep false true"}, got); diff != "" {
		t.Error(diff)
	}
}

func TestATracePastTheLimitIsMissing(t *testing.T) {
	m := parse(t, `int[0,300000] n; process P() { state a; init a; trans a -> a { assign n++; }; } system P; property p: AG n >= 0;`)
	if r := last(t, m, symbolic.Options{}); r.Verdict != verdict.Error || r.Trace != nil || !strings.Contains(r.MissingTrace, "limit of 250000 steps") {
		t.Errorf("%s, with a trace: %t, %q", r.Verdict, r.Trace != nil, r.MissingTrace)
	}
}

func TestATraceKeepsToTheMemoryLimit(t *testing.T) {
	m := parse(t, `int[0,40000] n; bool pad[2000]; process P() { state a; init a; trans a -> a { assign n++; }; } system P; property p: AG n >= 0;`)
	if r := last(t, m, symbolic.Options{MaxMemory: 100 << 20}); r.Verdict != verdict.Error || !strings.Contains(r.MissingTrace, "fit the memory limit") {
		t.Errorf("%s, with a trace: %t, %q", r.Verdict, r.Trace != nil, r.MissingTrace)
	}
}
