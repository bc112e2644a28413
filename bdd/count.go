package bdd

import (
	"math"
	"math/big"
	"slices"
)

func (k *kernel) count(f Node, levels []int) *big.Int {
	// The counts of all nodes share one slice of words, which spares an allocation for each.
	type tally struct{ start, end, rank uint32 }
	words, end := []big.Word{1}, uint32(len(levels))
	seen := newMemo[tally](k.scratch)
	seen.put(False, tally{0, 0, end})
	seen.put(True, tally{0, 1, end})
	var view, low, high big.Int
	scaled := func(into *big.Int, t tally, from uint32) *big.Int {
		return into.Lsh(view.SetBits(words[t.start:t.end]), uint(t.rank-from))
	}

	var visit func(f Node) tally
	visit = func(f Node) tally {
		t, ok := seen.get(f)
		if ok {
			return t
		}
		k.meter.charge(1)
		n := k.nodes[f]
		rank, ok := slices.BinarySearch(levels, int(n.level))
		if !ok {
			panic("bdd: Count was not given every level that the function tests")
		}
		t0, t1 := visit(n.low), visit(n.high)
		if t.rank = uint32(rank); n.low == False && t1.rank == t.rank+1 {
			t.start, t.end = t1.start, t1.end
		} else if n.high == False && t0.rank == t.rank+1 {
			t.start, t.end = t0.start, t0.end
		} else {
			low.Add(scaled(&low, t0, t.rank+1), scaled(&high, t1, t.rank+1))
			t.start = uint32(len(words))
			words = append(words, low.Bits()...)
			t.end = uint32(len(words))
		}
		seen.put(f, t)
		return t
	}
	return scaled(new(big.Int), visit(f), 0)
}

// Progress tells how far a Closure had come, if it is the first call after the Try that cut that
// short: it has found at least 2^Progress assignments to the levels, which ascend. Else it is 0.
func (m *Manager) Progress(levels []int) (most float64) {
	type tally struct {
		rank      int32
		magnitude float32
	}
	seen := newMemo[tally](&m.scratch)
	seen.put(False, tally{int32(len(levels)), float32(math.Inf(-1))})
	seen.put(True, tally{int32(len(levels)), 0})
	var visit func(f Node) tally
	visit = func(f Node) tally {
		t, ok := seen.get(f)
		if !ok {
			level, low, high := m.backend.split(f)
			rank, _ := slices.BinarySearch(levels, level)
			below := func(t tally) float64 { return float64(t.magnitude) + float64(int(t.rank)-rank-1) }
			a, b := below(visit(low)), below(visit(high))
			t = tally{int32(rank), float32(max(a, b))}
			if low != False && high != False {
				t.magnitude += float32(math.Log2(1 + math.Exp2(-math.Abs(a-b))))
			}
			seen.put(f, t)
		}
		return t
	}
	for _, f := range m.roots.partial {
		most = max(most, float64(visit(f).magnitude))
	}
	m.roots.partial = nil
	return most
}
