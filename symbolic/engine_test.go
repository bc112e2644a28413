package symbolic_test

import (
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

// without returns options under which some shortcuts are off.
func without(shortcuts ...tuning.Shortcut) symbolic.Options {
	o := symbolic.Options{Tuning: &tuning.Switches{}}
	for _, s := range shortcuts {
		o.Tuning.Off[s] = true
	}
	return o
}

// The random networks are too small to fill a batch, a page or a round, and these are not.
func TestEverySearchCountsAlike(t *testing.T) {
	for name, size := range map[string]int{"filter": 5, "queue": 9, "multiplier": 7, "permutations": 9, "leader": 11, "coherence": 12} {
		m := family(t, name, size)
		want, err := symbolic.Count(t.Context(), m, without(tuning.ListStates, tuning.SaturateValues))
		if err != nil {
			t.Fatal(err)
		}
		onValues := without(tuning.ListStates)
		onValues.Tuning.Frugal = true
		for how, o := range map[string]symbolic.Options{"the race": {}, "values": onValues, "the list": {Search: symbolic.Explicit}} {
			if got, err := symbolic.Count(t.Context(), m, o); err != nil || got.Cmp(want) != 0 {
				t.Errorf("%s: %s counts %v, %v; bits count %v", name, how, got, err, want)
			}
		}
	}
}

func TestResultsDoNotDependOnTheCores(t *testing.T) {
	m := load(t, "../benchmarks/families/permutations.mas", map[string]int{"N": 9}, "EF (row[0] == 8 && row[1] == 7 && row[2] == 6 && row[8] == 0)")
	for _, search := range []symbolic.Search{symbolic.Race, symbolic.Symbolic, symbolic.Explicit} {
		var traces []*verdict.Trace
		for _, cores := range []int{1, 2, 5} {
			before := runtime.GOMAXPROCS(cores)
			traces = append(traces, last(t, m, symbolic.Options{Search: search}).Trace)
			runtime.GOMAXPROCS(before)
		}
		if traces[0] == nil || !cmp.Equal(traces[0], traces[1]) || !cmp.Equal(traces[0], traces[2]) {
			t.Errorf("search %d: the traces differ, or there is none", search)
		}
	}
}

func TestTheListGivesShortestTraces(t *testing.T) {
	m := parse(t, `int[0,300] x, y;
		process P() { state s; init s; trans s -> s { guard x < 300; assign x++; }, s -> s { guard y < 300; assign y++; },
			s -> s { guard x < 290 && y < 290; assign x += 10, y += 10; }; }
		system P; property far: EF (x == 203 && y == 205);`)
	if r := last(t, m, symbolic.Options{Search: symbolic.Explicit}); r.Trace == nil || len(r.Trace.Steps) != 20+3+5 {
		t.Errorf("got %v; want a trace of 28 steps", r.Trace)
	}
}

func TestTheListKeepsToTheMemoryLimit(t *testing.T) {
	_, err := symbolic.Count(t.Context(), postal(t, 12), symbolic.Options{Search: symbolic.Explicit, MaxMemory: 30 << 20})
	if !errors.Is(err, symbolic.ErrMemory) {
		t.Errorf("got %v; want the memory limit", err)
	}
}

// Each receiver has two edges, but never a choice. To try every combination would take 2^40 times.
func TestTheListTriesOnlyRealChoices(t *testing.T) {
	m := parse(t, `broadcast chan tick;
		process Clock() { state s; init s; trans s -> s { sync tick!; }; }
		process R(const int[1,40] id) { int[0,4] n; state s; init s;
			trans s -> s { guard n < 4; sync tick?; assign n++; }, s -> s { guard n * n == 16; sync tick?; assign n = 0; }; }
		system Clock, R;`)
	if got, err := symbolic.Count(t.Context(), m, symbolic.Options{Search: symbolic.Explicit}); err != nil || got.Int64() != 5 {
		t.Errorf("Count = %v, %v; want 5", got, err)
	}
}

func TestAnArrayWrittenThroughAnIndexGetsFewBits(t *testing.T) {
	m := parse(t, `int[0,255] a[6], b[6]; int[0,5] i;
		process P() { state s; init s; trans s -> s { select k : int[0,5]; assign a[i] = 2, b[k] = a[(i + 1) % 6], i = k; }; }
		system P;`)
	slots, err := symbolic.Layout(t.Context(), m, symbolic.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, s := range slots {
		if name := m.Cells[s.Cell].Name; strings.Contains(name, "[") && (s.Lo != 0 || s.Hi != 2 || s.Assumed) {
			t.Errorf("%s: %+v; want 0..2, proved", name, s)
		}
	}
}

// The values of a cell of more than 8 bits are not followed one by one: it only counts which ways it moves.
func TestAWideCounterLiesOnACycleOnlyIfItIsReset(t *testing.T) {
	const rise, fall = "guard n < 600; assign n++;", "guard n > 0; assign n--;"
	for name, c := range map[string]struct {
		start       int
		count, jump string
		want        verdict.Verdict
	}{
		"rises":           {0, rise, "guard n == 300; assign n = 512;", verdict.True},
		"falls":           {600, fall, "guard n == 300; assign n = 63;", verdict.True},
		"rises and reset": {0, rise, "guard n == 300; assign n = 63;", verdict.False},
		"falls and reset": {600, fall, "guard n == 300; assign n = 512;", verdict.False},
		"rises or stays":  {0, rise, "guard n == 300; assign n = 300;", verdict.False},
	} {
		m := parse(t, fmt.Sprintf(`int[0,600] n = %d;
			process P() { state s; init s; trans s -> s { %s }, s -> s { %s }; }
			system P; property ends: AF n == %d;`, c.start, c.count, c.jump, 600-c.start))
		pruning := without()
		if got, plain := last(t, m, pruning).Verdict, last(t, m, without(tuning.PruneAcyclic)).Verdict; got != c.want || plain != c.want {
			t.Errorf("%s: %v, and %v without pruning; want %v", name, got, plain, c.want)
		}
		if c.want == verdict.True && pruning.Tuning.Taken(tuning.PruneAcyclic) == 0 {
			t.Errorf("%s: no step was pruned", name)
		}
	}
}

func TestTheListFitsATinyModelInLittleMemory(t *testing.T) {
	m := parse(t, `int[0,20] x; process P() { state s; init s; trans s -> s { guard x < 20; assign x++; }; } system P;`)
	if got, err := symbolic.Count(t.Context(), m, symbolic.Options{Search: symbolic.Explicit, MaxMemory: 4 << 20}); err != nil || got.Int64() != 21 {
		t.Errorf("got %v, %v; want 21", got, err)
	}
}
