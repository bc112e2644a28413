package simulate

import (
	"strings"
	"testing"

	"github.com/symabs/symabs/internal/show/tracefile"
	"github.com/symabs/symabs/verdict"
)

const kettle = `
clock x, age;
process P() { state off, on { x <= 3 }; init off; trans off -> on { assign x = 0; }, on -> off { guard x > 1; }; }
system P;`

func TestTimedReplayAfterEdits(t *testing.T) {
	s, _ := played(t, kettle, "wait 1/2, 1, wait 5/2, 1, wait 4")
	finite := saved(t, s, s.Run())
	loops := saved(t, s, s.run.lasso(0))
	s.run.Steps = append(s.run.Steps, verdict.Step{Channel: -1, Idle: true})
	s.run.Loop = 2
	idles := saved(t, s, s.Run())
	noClocks := []string{"clock x, age;", "", "{ x <= 3 }", "", "assign x = 0;", "", "guard x > 1;", ""}
	s, _ = played(t, strings.NewReplacer(noClocks...).Replace(kettle), "1, 1")
	untimed := saved(t, s, s.Run())

	for name, c := range map[string]struct {
		trace *tracefile.Trace
		edits []string
		want  string
	}{
		"none":             {finite, nil, "wait 4  {x = 13/2, age = 7}\nthe trace fits"},
		"a lost clock":     {finite, []string{"x, age", "x"}, "has lost them: age\nthe trace fits"},
		"no clocks":        {finite, noClocks, "has lost them: age and x\nthe trace fits"},
		"a new clock":      {finite, []string{"x, age", "y, x, age"}, "the trace fits"},
		"a tighter bound":  {finite, []string{"x <= 3", "x < 2"}, "the trace waits 5/2, but time can pass for less than 2, by the invariant x < 2 of P.on"},
		"a later guard":    {finite, []string{"x > 1", "x == 3"}, "step 2 does not fit: P on -> off: it needs wait == 3, but the trace waits 5/2"},
		"another reset":    {finite, []string{"x = 0", "x = 0, age = 0"}, "after it, age is 0, but the trace has 1/2"},
		"a deadline":       {finite, []string{"state off", "state off { age <= 5 }"}, "the last wait does not fit: the trace waits 4, but time can pass for at most 2"},
		"a loop":           {loops, nil, "only its first round was replayed\nthe trace fits"},
		"idling":           {idles, nil, "3  wait for ever\nthe trace fits"},
		"no more idling":   {idles, []string{"state off", "state off { age <= 9 }"}, "step 3 does not fit: wait for ever: time can pass for at most 6"},
		"the first clocks": {untimed, nil, "other delays were not tried\nthe trace fits"},
	} {
		s, out := open(t, strings.NewReplacer(c.edits...).Replace(kettle))
		if fits := s.Replay(c.trace); fits != strings.Contains(c.want, "fits") || !strings.Contains(out.String(), c.want) {
			t.Errorf("%s: fits is %v; want %q in\n%s", name, fits, c.want, out)
		}
		if err := s.machine.Replay(s.Run()); err != nil {
			t.Errorf("%s: what is left is no run: %v", name, err)
		}
	}
}

func TestRandomRunsKeepTime(t *testing.T) {
	s, _ := open(t, `clock x, y; process P() { state a { y < 3 }, b; init a;
		trans a -> a { guard x > 0 && x < 1 || x == 2; assign x = 0; }, a -> b { guard y > 2; }, b -> a { assign x = 0, y = 0; }; }
		system P;`)
	s.Random(300)
	if err := s.machine.Replay(s.Run()); err != nil || len(s.run.Steps) != 300 {
		t.Errorf("after %d steps: %v", len(s.run.Steps), err)
	}
}

func TestRandomRunWaitsForAFault(t *testing.T) {
	s, out := open(t, "clock x; int[0,1] n; process P() { state s; init s; trans s -> s { guard x >= 2; assign n = 2; }; } system P;")
	if !s.Random(10) || !strings.Contains(out.String(), "wait 2  {x = 2}\n") || !strings.Contains(out.String(), "fault: ") {
		t.Errorf("no fault after a wait:\n%s", out)
	}
}

func TestWhatStopsTime(t *testing.T) {
	for graph, want := range map[string]string{
		"state a; urgent a; init a;":                   "time cannot pass, since Q.a is urgent",
		"state a; commit a; init a;":                   "time cannot pass, since Q.a is committed",
		"state a; init a; trans a -> a { sync go!; };": "time cannot pass, since an urgent channel is ready",
		"state a { x < 2 }; init a;":                   "for less than 2, by the invariant x < 2 of Q.a",
		"state a { x <= 1 }; init a;":                  "for at most 1, by the invariant x <= 1 of Q.a",
	} {
		_, out := played(t, "clock x; urgent broadcast chan go; process P() { state a { x <= 2 }; init a; } process Q() {"+graph+"} system P, Q;", "")
		if !strings.Contains(out, want) {
			t.Errorf("want %q in\n%s", want, out)
		}
	}
}

func TestSimplest(t *testing.T) {
	for _, c := range [][3]string{{"0", "1", "1/2"}, {"1/2", "1", "2/3"}, {"0", "1/7", "1/8"}, {"3", "9", "4"}, {"157/50", "63/20", "22/7"}, {"1/3", "1/2", "2/5"}} {
		lo, _ := tracefile.ParseTime(c[0])
		hi, _ := tracefile.ParseTime(c[1])
		if got := simplest(lo, hi).RatString(); got != c[2] {
			t.Errorf("between %s and %s: %s, want %s", c[0], c[1], got, c[2])
		}
	}
}
