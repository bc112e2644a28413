package simulate

import (
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/symabs/symabs/internal/show/tracefile"
)

const (
	// Ever more steps must fit in before y is 1.
	zeno = `clock x, y; process P() { state a { y < 1 }; init a; trans a -> a { guard x > 0; assign x = 0; }; } system P;`
	// Each round must end a little sooner after a whole time than the one before.
	shrinking = `clock x, y; process P() { state a { y <= 1 }, b { x < 1 }; init b;
		trans a -> b { guard y == 1; assign y = 0; }, b -> a { guard y > 0; assign x = 0; }; } system P;`

	ticker = `process P() { state a; init a; trans a -> a { }; } system P;`
	// A trace of ticker fits this in ever more ways.
	tally = `int n; process P() { state a; init a; trans a -> a { select i : int[0,1]; assign n += i; }; } system P;`
)

// longRuns prepare each kind of work on a run of n steps.
var longRuns = []struct {
	name    string
	prepare func(t testing.TB, n int) (work func())
}{
	{"random", atRandom(relay)},
	{"random-timed", atRandom(kettle)},
	{"random-zeno", atRandom(zeno)},
	{"random-shrinking", atRandom(shrinking)},
	{"typed", typed(relay, "1, ")},
	{"typed-zeno", typed(zeno, "1, ")},
	{"undo", typed(kettle, "1, 1, undo, ")},
	{"replay", replayed(relay, relay)},
	{"replay-zeno", replayed(zeno, zeno)},
	{"replay-new-clocks", replayed(ticker, zeno)},
	{"replay-new-choice", replayed(ticker, tally)},
	{"save-zeno", func(t testing.TB, n int) func() {
		s := wandered(t, zeno, n)
		return func() { tracefile.File{Traces: []tracefile.Entry{{Trace: *tracefile.Name(s.model, s.Run())}}}.Encode() }
	}},
}

func wandered(t testing.TB, source string, n int) *Simulator {
	s, _ := open(t, source)
	s.Random(n)
	if err := s.machine.Replay(s.Run()); err != nil || len(s.run.Steps) != n {
		t.Fatalf("after %d steps: %v", len(s.run.Steps), err)
	}
	return s
}

func atRandom(source string) func(testing.TB, int) func() {
	return func(t testing.TB, n int) func() { return func() { wandered(t, source, n) } }
}

func typed(source, keys string) func(testing.TB, int) func() {
	return func(t testing.TB, n int) func() {
		return func() {
			if s, _ := played(t, source, strings.Repeat(keys, n)); len(s.run.Steps) != n {
				t.Fatalf("the run has %d steps, not %d", len(s.run.Steps), n)
			}
		}
	}
}

func replayed(source, edited string) func(testing.TB, int) func() {
	return func(t testing.TB, n int) func() {
		s := wandered(t, source, n)
		trace := saved(t, s, s.Run())
		return func() {
			if s, out := open(t, edited); !s.Replay(trace) {
				t.Fatal(out)
			}
		}
	}
}

func allocated(work func()) float64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return float64(after.TotalAlloc - before.TotalAlloc)
}

func TestWorkIsLinear(t *testing.T) {
	const n = 200
	for _, c := range longRuns {
		if growth := allocated(c.prepare(t, 4*n)) / allocated(c.prepare(t, n)); growth > 6 {
			t.Errorf("%s: 4 times the steps allocate %.1f times the bytes", c.name, growth)
		}
	}
}

func BenchmarkLongRuns(b *testing.B) {
	for _, c := range longRuns {
		for _, n := range []int{250, 500, 1000} {
			b.Run(fmt.Sprint(c.name, "/", n), func(b *testing.B) {
				work := c.prepare(b, n)
				for b.Loop() {
					work()
				}
			})
		}
	}
}
