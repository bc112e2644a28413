package bdd_test

import (
	"context"
	"errors"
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
