package bdd_test

import (
	"context"
	"errors"
	"math"
	"runtime"
	"testing"

	"github.com/symabs/symabs/bdd"
)

// halves returns two functions of some 10⁴ nodes each, whose conjunction has some 10⁷.
func halves(m *bdd.Manager) (f, g bdd.Node) {
	const width = 24
	parts := [2]bdd.Node{bdd.True, bdd.True}
	for i := range width {
		parts[i%2] = m.Diff(parts[i%2], m.Xor(m.Var(2*i), m.Var(2*(width+i))))
	}
	return parts[0], parts[1]
}

func TestOneOperationKeepsToMaxBytes(t *testing.T) {
	const limit = 32 << 20
	for name, backend := range backends {
		t.Run(name, func(t *testing.T) {
			m := bdd.New(t.Context(), 48, bdd.Options{Backend: backend, MaxBytes: limit})
			f, g := halves(m)
			if err := m.Run(func() { m.And(f, g) }); !errors.Is(err, bdd.ErrMemory) {
				t.Errorf("Run = %v", err)
			}
			var heap runtime.MemStats
			runtime.GC()
			if runtime.ReadMemStats(&heap); heap.HeapAlloc > limit {
				t.Errorf("%d bytes are in use, with a limit of %d", heap.HeapAlloc, limit)
			}
			if m.Release(0, f); m.Diff(m.Or(f, m.Var(95)), f) != m.Diff(m.Var(95), f) {
				t.Error("the manager is spoilt")
			}
		})
	}
}

func TestOneOperationHeedsTheContext(t *testing.T) {
	for name, backend := range backends {
		t.Run(name, func(t *testing.T) {
			ctx, cancel := context.WithCancel(t.Context())
			defer cancel()
			m := bdd.New(ctx, 48, bdd.Options{Backend: backend})
			f, g := halves(m)
			before := m.Work()
			cancel()
			if err := m.Run(func() { m.And(f, g) }); !errors.Is(err, context.Canceled) || m.Work()-before > 1e6 {
				t.Errorf("Run = %v after %d steps", err, m.Work()-before)
			}
		})
	}
}

func TestProgressIsALowerBoundAfterAClosureIsCutShort(t *testing.T) {
	const bits, states = 16, 12870 // 16 choose 8
	for name, backend := range backends {
		t.Run(name, func(t *testing.T) {
			try := func(budget int64) (ended bool, work int64, progress, again float64) {
				m := bdd.New(t.Context(), bits, bdd.Options{Backend: backend})
				start, steps, levels := swaps(m, bits)
				before := m.Work()
				ended = m.Try(budget, func() { m.Closure(start, steps, bdd.True) })
				return ended, m.Work() - before, m.Progress(levels), m.Progress(levels)
			}
			ended, work, progress, _ := try(1e9)
			if !ended || progress != 0 {
				t.Fatalf("with work to spare, Try = %v and Progress = %g", ended, progress)
			}
			for _, budget := range []int64{work / 4, work / 2, work * 9 / 10} {
				if ended, _, progress, again := try(budget); ended || progress <= 0 || progress > math.Log2(states) || again != 0 {
					t.Errorf("after %d of %d steps, Try = %v and Progress = %g, then %g", budget, work, ended, progress, again)
				}
			}
		})
	}
}

// With no budget, a Closure has found only the set that it starts from.
func TestProgressCountsLevelsThatAreNotTested(t *testing.T) {
	m := bdd.New(t.Context(), 16, bdd.Options{})
	_, steps, levels := swaps(m, 16)
	set := m.Xor(m.Var(0), m.Var(14))
	if m.Try(0, func() { m.Closure(set, steps, bdd.True) }) {
		t.Fatal("the Closure was not cut short")
	}
	if got := m.Progress(levels); got != 15 {
		t.Errorf("Progress = %g for half of 2^16 states", got)
	}
	if m.Closure(set, steps, bdd.True); m.Progress(levels) != 0 {
		t.Error("a Closure that has ended leaves some Progress")
	}
}
