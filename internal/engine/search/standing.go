package search

import (
	"cmp"
	"math"
	"slices"
)

// A standing is how far a rival has come with how much work. Sizes are binary logarithms.
type standing struct {
	steady    bool    // it finds states at an even pace, and on all cores
	principal bool    // it has the derived order, either way up
	grace     int64   // up to this work it has a core, whatever it finds
	benefit   int64   // likewise, where the states are countless
	share     float64 // of a core
	due       int64   // the work that it has been given
	history   []milestone
	bytes     int64
	allowed   int64 // the bytes at which it waits for the next round
	retired   bool
}

type milestone struct {
	work      int64
	magnitude float64 // of the number of states
}

func newStanding() *standing { return &standing{allowed: math.MaxInt64, history: []milestone{{}}} }

func (s *standing) last() milestone { return s.history[len(s.history)-1] }

func (s *standing) Share() float64 { return s.share }

// grant adds the share of a budget to what is due.
func (s *standing) grant(budget int64) {
	s.due += int64(min(s.share*float64(budget), 1<<52)) + 1
}

// note records the progress of a turn, and returns the work that it took.
func (s *standing) note(work int64, magnitude float64) (more int) {
	if more = int(work - s.last().work); more > 0 {
		s.history = append(s.history, milestone{work, magnitude})
	}
	return more
}

// at returns the magnitude after some work, or else the latest.
func (s *standing) at(work int64) float64 {
	i, _ := slices.BinarySearchFunc(s.history, work, func(m milestone, work int64) int { return cmp.Compare(m.work, work) })
	if i == len(s.history) {
		return s.last().magnitude
	}
	before, after := milestone{}, s.history[i]
	if i > 0 {
		before = s.history[i-1]
	}
	return before.magnitude + (after.magnitude-before.magnitude)*float64(work-before.work)/float64(max(after.work-before.work, 1))
}

// promise is the lead over a steady rival that saturation is credited with while it gathers pace.
func (s *standing) promise() float64 {
	return min(max(s.last().magnitude-s.at(s.last().work/4)-1, 0), 2)
}

// overtakes reports whether a steady rival has more states than another that is losing pace, or twice
// as many after a second or so.
func (s *standing) overtakes(other *standing) bool {
	const long = 1 << 24
	lead := s.last().magnitude - other.last().magnitude
	return s.steady && (lead > 0 && other.promise() == 0 || lead > 1 && s.last().work > long)
}

// behind tells by how much another had found more with as much work.
func (s *standing) behind(other *standing) float64 {
	const penalty = 3
	lead := other.at(s.last().work) - s.last().magnitude
	switch {
	case s.overtakes(other):
		return 0
	case s.steady && !other.steady:
		return lead + other.promise()
	case other.overtakes(s):
		return max(lead, 0) + penalty
	case other.steady && !s.steady:
		return lead - s.promise()
	}
	return lead
}
