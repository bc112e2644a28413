package bdd

import (
	"math"
	"slices"
)

// An Addend is a number that depends on a few neighbouring levels: no level between them is tested.
type Addend struct {
	Levels []int // ascending
	Values []int // by the levels read as a binary number, the first most significant
}

// AtMost returns the part of a set in which the sum of some addends, whose levels ascend from one
// to the next, is no more than a bound.
//
// The comparison built alone and then conjoined would carry every partial sum past every node of
// the set. This finds the extreme sums below each node first, and stops wherever they decide it.
func (m *Manager) AtMost(set Node, addends []Addend, bound int) Node {
	s := &summer{Manager: m, addends: addends, spans: newMemo[span](&m.scratch), known: map[sumKey]Node{}}
	s.tails = make([]span, len(addends)+1)
	for i, a := range slices.Backward(addends) {
		s.tails[i] = span{s.tails[i+1].least + slices.Min(a.Values), s.tails[i+1].most + slices.Max(a.Values)}
	}
	return m.roots.pin(s.part(set, 0, bound))
}

type span struct{ least, most int }

type sumKey struct {
	f            Node
	first, bound int
}

type summer struct {
	*Manager
	addends []Addend
	tails   []span // of the addends from each on, over all values
	spans   *memo[span]
	known   map[sumKey]Node
}

// first returns the first addend that does not lie wholly above a level.
func (s *summer) first(level int) int {
	i, _ := slices.BinarySearchFunc(s.addends, level, func(a Addend, level int) int { return a.Levels[len(a.Levels)-1] - level })
	return i
}

// given returns f for one value of an addend's levels.
func (s *summer) given(f Node, a Addend, code int) Node {
	for i, level := range a.Levels {
		if top, low, high := s.backend.split(f); top == level {
			f = [2]Node{low, high}[code>>(len(a.Levels)-1-i)&1]
		}
	}
	return f
}

// span returns the extreme sums of the addends from one on, over the states of f, which has some.
func (s *summer) span(f Node, from int) span {
	level, low, high := s.backend.split(f)
	i := s.first(level)
	below, ok := s.spans.get(f)
	if !ok && i < len(s.addends) {
		s.meter.charge(1)
		below = span{math.MaxInt, math.MinInt}
		include := func(g Node, from, value int) {
			if g != False {
				rest := s.span(g, from)
				below = span{min(below.least, value+rest.least), max(below.most, value+rest.most)}
			}
		}
		if a := s.addends[i]; level < a.Levels[0] {
			include(low, i, 0)
			include(high, i, 0)
		} else {
			for code, value := range a.Values {
				include(s.given(f, a, code), i+1, value)
			}
		}
		s.spans.put(f, below)
	}
	return span{below.least + s.tails[from].least - s.tails[i].least, below.most + s.tails[from].most - s.tails[i].most}
}

// part returns the states of f in which the addends from one on sum to no more than a bound.
func (s *summer) part(f Node, from, bound int) Node {
	if f == False {
		return f
	}
	if extremes := s.span(f, from); extremes.most <= bound {
		return f
	} else if extremes.least > bound {
		return False
	}
	key := sumKey{f, from, bound}
	result, ok := s.known[key]
	if ok {
		return result
	}
	a := s.addends[from]
	if level, low, high := s.backend.split(f); level < a.Levels[0] {
		result = s.backend.branch(level, s.part(low, from, bound), s.part(high, from, bound))
	} else {
		var build func(depth, code int) Node
		build = func(depth, code int) Node {
			if depth == len(a.Levels) {
				return s.part(s.given(f, a, code), from+1, bound-a.Values[code])
			}
			return s.backend.branch(a.Levels[depth], build(depth+1, 2*code), build(depth+1, 2*code+1))
		}
		result = build(0, 0)
	}
	s.known[key] = result
	return result
}
