package mdd

import (
	"math/big"
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/table"
)

// This file asks about the states of a Search that is complete.

// Order returns the cells from the top down.
func (s *Search) Order() (cells []int) {
	for i := range s.levels {
		cells = append(cells, s.levels[i].cell)
	}
	return cells
}

// Fold computes a value for each node from the bottom up, and returns that of all states. Join is
// given a cell, the values that it takes, and what was computed for the states below each.
func Fold[T any](s *Search, bottom T, join func(cell int, values []int, below []T) T) T {
	var (
		results = []T{bottom}
		values  []int
		below   []T
		visit   func(level int, n node) T
	)
	places := table.New[uint32](s.end() / headSize) // by node: where its result is
	visit = func(level int, n node) T {
		if place := places[n/headSize]; n == whole || place != 0 {
			return results[place]
		}
		l, height := &s.levels[level], len(values)
		for _, e := range s.edges(n) {
			result := visit(level+1, e.child)
			values, below = append(values, l.values[e.code]), append(below, result)
		}
		result := join(l.cell, values[height:], below[height:])
		values, below = values[:height], below[:height]
		places[n/headSize], results = uint32(len(results)), table.Append(results, result)
		return result
	}
	return visit(0, s.reached)
}

// Count returns the number of states.
func (s *Search) Count() *big.Int {
	if s.Magnitude() < 60 {
		return big.NewInt(Fold(s, 1, func(_ int, _ []int, below []int64) (sum int64) {
			for _, count := range below {
				sum += count
			}
			return sum
		}))
	}
	return Fold(s, big.NewInt(1), func(_ int, _ []int, below []*big.Int) *big.Int {
		sum := new(big.Int)
		for _, count := range below {
			sum.Add(sum, count)
		}
		return sum
	})
}

// Excludes reports whether it finds, within a budget, that none of some conditions holds in any
// state, for any inputs. They must not read Deadlock. Poll is called often.
func (s *Search) Excludes(conditions []*term.Term, budget int64, poll func(work int)) (excluded bool) {
	const stride = 1 << 14
	ended := false
	s.start(func() {
		var all []duty
		for _, c := range conditions {
			all = append(all, s.duties.of(c, nil))
			s.pace()
		}
		s.queries++
		excluded, ended = !slices.Contains(all, done) && !s.somewhere(s.byLevel(all), 0, s.reached), true
	})
	defer s.Stop()
	for ; !ended && budget > 0; budget -= stride {
		before := s.Work()
		s.Run(before + stride)
		poll(int(s.Work() - before))
	}
	return excluded
}

func nodeIf(truth bool) node {
	if truth {
		return whole
	}
	return empty
}

// somewhere reports whether one of the tests that start at a level, or below, passes in a node.
func (s *Search) somewhere(tests []*relation, level int32, n node) bool {
	if n == whole {
		return false
	}
	if result, ok := s.cache.lookup(n, s.queries, opSomewhere); ok {
		return result == whole
	}
	s.pace()
	found := tests[level] != nil && s.passes(tests[level], level, n) ||
		slices.ContainsFunc(s.edges(n), func(e edge) bool { return s.somewhere(tests, level+1, e.child) })
	return s.cache.store(n, s.queries, opSomewhere, nodeIf(found), s.nodes) == whole
}

// passes reports whether a relation that only tests lets a state of a node through.
func (s *Search) passes(r *relation, level int32, n node) bool {
	if r.stays || r.level == belowAll {
		return r.stays
	}
	if result, ok := s.recall(n, r, opPasses); ok {
		return result == whole
	}
	s.pace()
	found := slices.ContainsFunc(s.edges(n), func(e edge) bool {
		if r.level != level {
			return s.passes(r, level+1, e.child)
		}
		return slices.ContainsFunc(s.moveOf(r, e.code).arcs, func(a arc) bool { return s.passes(a.rest, level+1, e.child) })
	})
	return s.remember(n, r, opPasses, nodeIf(found)) == whole
}
