package simulate

import (
	"strings"
	"testing"
)

func TestCompletions(t *testing.T) {
	s, _ := open(t, "chan c; int count; process P(const int[0,1] i) { int v; state a; init a; } system P;")
	for line, want := range map[string]string{
		"pr":                "|print ",
		" u":                " |undo ",
		"w":                 "|",
		"undo c":            "|",
		"p c":               "p |count",
		"p 1+(d":            "p 1+(|deadlock",
		"print count<P(1).": "print count<|P(1).a,P(1).v",
		"p P(":              "p |P(0).a,P(0).v,P(1).a,P(1).v",
		"p xc":              "|",
		"p P(0).c":          "|",
	} {
		start, words := s.completions(line)
		if got := line[:start] + "|" + strings.Join(words, ","); got != want {
			t.Errorf("%q gives %q, want %q", line, got, want)
		}
	}
}

// crowd has a broadcast with 100^6 steps, and then one other step.
const crowd = `broadcast chan c;
process S() { state a, b; init a; trans a -> b { sync c!; }; }
process R(const int[1,6] id) { state a; init a; trans a -> a { select i : int[0,99]; sync c?; }; }
process Z() { state a, b; init a; trans a -> b { }; }
system S, R, Z;`

func TestHugeBroadcastsAreCut(t *testing.T) {
	_, out := played(t, crowd, "50001")
	if !strings.Contains(out, "tries the first 50,000 steps") || !strings.Contains(out, "  1  Z     a -> b") {
		t.Errorf("the step after the broadcast was not taken:\n%s", out)
	}
}

func TestReplayFindsAnyStepOfAHugeBroadcast(t *testing.T) {
	s := wandered(t, crowd, 1)
	trace := saved(t, s, s.Run())
	trace.Steps[0].Moves[1].Select[0].Number = 99
	if s, out := open(t, crowd); !s.Replay(trace) || !strings.Contains(out.String(), "R(1) a -> a (i=99)") {
		t.Error(out)
	}
}
