package bdd

import (
	"maps"
	"math"
	"slices"
)

// Cube returns the conjunction of the levels, which is how a set of them is passed.
func (m *Manager) Cube(levels []int) Node { return m.roots.pin(cube(m.backend, levels)) }

func cube(b backend, levels []int) Node {
	f := True
	for _, level := range slices.Backward(slices.Compact(slices.Sorted(slices.Values(levels)))) {
		f = b.branch(level, False, f)
	}
	return f
}

// walk visits each decision of f once.
func (m *Manager) walk(f Node, seen *memo[struct{}], visit func(level int)) {
	if _, ok := seen.get(f); ok || f <= True {
		return
	}
	seen.put(f, struct{}{})
	level, low, high := m.backend.split(f)
	visit(level)
	m.walk(low, seen, visit)
	m.walk(high, seen, visit)
}

// Support returns the levels that f tests, ascending.
func (m *Manager) Support(f Node) []int {
	levels := map[int]bool{}
	m.walk(f, newMemo[struct{}](&m.scratch), func(level int) { levels[level] = true })
	return slices.Sorted(maps.Keys(levels))
}

// Size returns the number of decisions in f.
func (m *Manager) Size(f Node) (size int) {
	m.walk(f, newMemo[struct{}](&m.scratch), func(int) { size++ })
	return size
}

// Holds reports whether an assignment of values to levels satisfies f.
func (m *Manager) Holds(f Node, value func(level int) bool) bool {
	for f > True {
		level, low, high := m.backend.split(f)
		if f = low; value(level) {
			f = high
		}
	}
	return f == True
}

// Nearest changes as few bits as it can so that they satisfy f, a set that is not empty.
func (m *Manager) Nearest(f Node, bits []bool) {
	const far = math.MaxInt32
	distances := newMemo[int](&m.scratch)
	distances.put(False, far)
	distances.put(True, 0)
	var distance func(f Node) int
	// choose gives the better branch of a decision, and the distance by it.
	choose := func(f Node) (bit int, flip bool, next Node, d int) {
		level, same, other := m.backend.split(f)
		if bits[level/2] {
			same, other = other, same
		}
		if d = distance(same); d > 1 && distance(other)+1 < d {
			return level / 2, true, other, distance(other) + 1
		}
		return level / 2, false, same, d
	}
	distance = func(f Node) int {
		d, ok := distances.get(f)
		if !ok {
			m.meter.charge(1)
			_, _, _, d = choose(f)
			distances.put(f, d)
		}
		return d
	}
	for f > True {
		bit, flip, next, _ := choose(f)
		bits[bit], f = bits[bit] != flip, next
	}
}

// Each calls yield with every assignment to the levels that satisfies f, in ascending order, until
// it returns false. The levels ascend and include all that f tests. The slice is reused.
func (m *Manager) Each(f Node, levels []int, yield func(values []bool) bool) {
	values := make([]bool, len(levels))
	var visit func(f Node, i int) bool
	visit = func(f Node, i int) bool {
		if f == False {
			return true
		}
		m.meter.charge(1)
		if i == len(levels) {
			return yield(values)
		}
		level, low, high := m.backend.split(f)
		if level != levels[i] {
			low, high = f, f
		}
		if values[i] = false; !visit(low, i+1) {
			return false
		}
		values[i] = true
		return visit(high, i+1)
	}
	visit(f, 0)
}
