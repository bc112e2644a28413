package main

import (
	"testing"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
)

func TestJudging(t *testing.T) {
	run := func(status sweep.Status, seconds float64) sweep.Result {
		return sweep.Result{Status: status, Seconds: seconds}
	}
	one := run(sweep.Done, 1)
	for i, c := range []struct {
		judge func(a, b sweep.Result, factor float64) (string, outcome)
		a, b  sweep.Result
		ratio string
		want  outcome
	}{
		{speedUp, one, run(sweep.Done, 12), "12.0", met},
		{speedUp, one, run(sweep.Done, 9), "9.00", missed},
		{speedUp, one, run(sweep.Timeout, 12), "> 12.0", met},
		{speedUp, one, run(sweep.Memout, 9), "> 9.00", unmeasured},
		{speedUp, one, run(sweep.Failed, 12), "", unmeasured},
		{speedUp, run(sweep.Timeout, 1), run(sweep.Done, 12), "", missed},
		{slowDown, one, run(sweep.Done, 9), "9.00", met},
		{slowDown, one, run(sweep.Done, 12), "12.0", missed},
		{slowDown, one, run(sweep.Memout, 2), "> 2.00", missed},
	} {
		if ratio, got := c.judge(c.a, c.b, 10); ratio != c.ratio || got != c.want {
			t.Errorf("case %d: got %q, %s; want %q, %s", i, ratio, got, c.ratio, c.want)
		}
	}
}
