package report

import (
	"math/big"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/verdict"
)

func timedModel(t *testing.T, source string, formulas ...string) *frontend.Model {
	t.Helper()
	m, err := frontend.Parse([]frontend.File{{Name: "m.mas", Data: []byte(source)}}, frontend.Options{Formulas: formulas})
	if err != nil {
		t.Fatal(err)
	}
	return m
}

// timedRun returns the run that takes the first step after each delay but the last.
func timedRun(m *frontend.Model, delays string) *verdict.Trace {
	machine := explicit.New(m)
	run := &verdict.Trace{Loop: -1, Clocks: [][]*big.Rat{machine.Clocks()}}
	run.States, _ = machine.Initial(1)
	for text := range strings.FieldsSeq(delays) {
		delay, _ := new(big.Rat).SetString(text)
		run.Delays = append(run.Delays, delay)
	}
	for i := range len(run.Delays) - 1 {
		next, _ := machine.Leaving(run, i).Successors(run.States[i])
		run.Steps, run.States, run.Clocks = append(run.Steps, next[0].Step), append(run.States, next[0].To), append(run.Clocks, next[0].Clocks)
	}
	return run
}

func TestTimedTraces(t *testing.T) {
	const ticks = "process P() { state a; init a; trans a -> a { assign x = 0; }; } system P;"
	loop := func(run *verdict.Trace) {
		run.States, run.Delays, run.Clocks, run.Loop = run.States[:1], run.Delays[:1], run.Clocks[:1], 0
	}
	rest := func(idle bool) func(*verdict.Trace) {
		return func(run *verdict.Trace) { run.Steps, run.Loop = []verdict.Step{{Channel: -1, Idle: idle}}, 0 }
	}
	for _, c := range []struct {
		clocks, delays string
		edit           func(*verdict.Trace)
		want           string
	}{
		{"x, y", "0 1/2 2", nil, "1  P  a -> a  {x = 0}; wait 1/2  {x = 1/2, y = 1/2}; 2  P  a -> a  {x = 0}; wait 2  {x = 2, y = 5/2}"},
		{"c[9], x", "1 0", nil, "wait 1  {x = 1, 9 more}; 1  P  a -> a  {x = 0}"},
		{"x", "1 0", loop, "loop step 1 repeats for ever; wait 1  {x = 1}; 1  P  a -> a  {x = 0}"},
		{"x, y", "1 0", loop, "loop step 1 repeats for ever, perhaps with other delays; wait 1  {x = 1, y = 1}; 1  P  a -> a  {x = 0}"},
		{"x", "3", rest(true), "wait 3  {x = 3}; 1  wait for ever"},
		{"x", "0", rest(false), "1  deadlock: no agent can move, now or later"},
		{"x, y", "1 0", func(run *verdict.Trace) { run.Spurious = true }, "wait 1  {x = 1, y = 1}; 1  P  a -> a  {x = 0}"},
	} {
		m := timedModel(t, "clock "+c.clocks+";"+ticks)
		run := timedRun(m, c.delays)
		if c.edit != nil {
			c.edit(run)
		}
		var out strings.Builder
		Trace(console.New(&out, &out).Out, m, run)
		var lines []string
		for line := range strings.Lines(out.String()) {
			if !strings.Contains(line, "spurious") {
				lines = append(lines, strings.TrimSpace(line))
			}
		}
		if got := strings.Join(lines, "; "); got != c.want {
			t.Errorf("got  %s\nwant %s", got, c.want)
		}
	}
}

func TestHereWithClocks(t *testing.T) {
	const model = `clock x, c[2]; int[0,9] i = 1;
		process P() { state a, b; init a; trans a -> b { assign c[1] = 0; }, b -> a { guard x < 2; }; } system P;`
	for formula, want := range map[string]string{
		"AG x < 2":             "x is 5/2",
		"EF (P.b && c[i] > 1)": "P is at b, i is 1 and c[1] is 3/2",
		"EF (x < 2 || i == 1)": "i is 1",
		"AG x <= 2 * i":        "i is 1 and x is 5/2, so the test reads 5/2 <= 2",
		"AG !deadlock":         "no step is possible now or later, P is at b and x is 5/2",
	} {
		m := timedModel(t, model, formula)
		if got := Here(m, verdict.Result{Property: m.Properties[0], Trace: timedRun(m, "1 3/2")}); got != want {
			t.Errorf("%s: got %q, want %q", formula, got, want)
		}
	}
}

func TestExtremesOfClocks(t *testing.T) {
	m := timedModel(t, "clock x, y, z; int n; process P() { state a; init a; } system P;", "sup: n, x, y, z", "inf: n, x, y")
	limits := []verdict.Limit{verdict.Attained, verdict.Attained, verdict.Approached, verdict.Unbounded}
	for i, want := range []string{"sup n is 1, sup x is <= 7, sup y is < 7, sup z is unbounded", "inf n is 1, inf x is >= 7, inf y is > 7"} {
		n := len(m.Properties[i].Extremum.Of)
		r := verdict.Result{Property: m.Properties[i], Values: []int{1, 7, 7, 0}[:n], Limits: limits[:n]}
		if got := strings.Join(Extremes(r, " "), ", "); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
