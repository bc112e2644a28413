package bdd

import "math/big"

func (k *kernel) count(f Node, levels []int) *big.Int {
	rank := map[uint32]int{bottom: len(levels)}
	for i, level := range levels {
		rank[uint32(level)] = i
	}
	// The counts of all nodes share one slice of words, which spares an allocation for each.
	type tally struct{ start, end, rank int }
	words := []big.Word{1}
	seen := map[Node]tally{False: {0, 0, len(levels)}, True: {0, 1, len(levels)}}
	var view, low, high big.Int
	scaled := func(into *big.Int, t tally, from int) *big.Int {
		return into.Lsh(view.SetBits(words[t.start:t.end]), uint(t.rank-from))
	}

	var visit func(f Node) tally
	visit = func(f Node) tally {
		t, ok := seen[f]
		if ok {
			return t
		}
		k.meter.charge(1)
		n := k.nodes[f]
		if t.rank, ok = rank[n.level]; !ok {
			panic("bdd: Count was not given every level that the function tests")
		}
		t0, t1 := visit(n.low), visit(n.high)
		low.Add(scaled(&low, t0, t.rank+1), scaled(&high, t1, t.rank+1))
		t.start = len(words)
		words = append(words, low.Bits()...)
		t.end = len(words)
		seen[f] = t
		return t
	}
	return scaled(new(big.Int), visit(f), 0)
}
