package search

import (
	"cmp"
	"math"
	"slices"
)

// This file shares the cores out among the searches of a concrete graph. Each can tell how many
// states it has found, so those that are clearly losing get little. None is dropped while there is
// memory, since one that is behind may yet overtake.

const (
	cores       = 1.9      // that the shares add up to: the leader should not have to wait for the rest
	leastWeight = 1.0 / 48 // of a rival, beside the leader's
	rankDecay   = 0.6

	leastBeside = 0.15    // the share of all the rivals of a favourite, at first
	fullyBeside = 1 << 25 // its work by which that has grown to a core

	// countless is the magnitude from which states mostly come of agents that move independently. They then
	// double with each agent that a search has taken in, and their number says little of the work that is left.
	countless = 30
)

// A standing is how far a rival has come with how much work. Sizes are binary logarithms.
type standing struct {
	steady  bool    // it finds states at an even pace, and on all cores
	grace   int64   // up to this work it has a core, whatever it finds
	benefit int64   // likewise, where the states are countless
	share   float64 // of a core
	due     int64   // the work that it has been given
	history []milestone
	bytes   int64
	allowed int64 // the bytes at which it waits for the next round
	retired bool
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

// catchUp estimates the work with which a rival would come to a magnitude, if that can be told. Where
// the states are countless, the work goes with the square of the agents.
func (s *standing) catchUp(magnitude float64) float64 {
	switch now := s.last(); {
	case s.steady:
		return float64(now.work) * math.Exp2(magnitude-now.magnitude)
	case magnitude > countless && now.magnitude > 0 && now.magnitude < 0.99*magnitude:
		return float64(now.work) * (magnitude * magnitude) / (now.magnitude * now.magnitude)
	}
	return math.Inf(1)
}

// A field is the rivals of one graph.
type field struct {
	rivals   []*standing
	reserved float64 // the share that goes to other work
}

func (f *field) enter() *standing {
	f.rivals = append(f.rivals, newStanding())
	return f.rivals[len(f.rivals)-1]
}

// furthest returns the progress of the rival that has found the most.
func (f *field) furthest() milestone {
	return slices.MaxFunc(f.rivals, fewer).last()
}

func fewer(s, t *standing) int { return cmp.Compare(s.last().magnitude, t.last().magnitude) }

// ranked returns the rivals that have not retired, the leader first, and how far each is behind.
// Saturation can take long over its last states, so a rival that would soon catch up comes second at worst.
func (f *field) ranked() (live []*standing, behind map[*standing]float64) {
	live = slices.DeleteFunc(slices.Clone(f.rivals), func(s *standing) bool { return s.retired })
	behind = map[*standing]float64{}
	for _, s := range live {
		for _, other := range live {
			behind[s] = max(behind[s], s.behind(other))
		}
	}
	slices.SortStableFunc(live, func(s, t *standing) int { return cmp.Or(cmp.Compare(behind[s], behind[t]), fewer(t, s)) })
	if len(live) < 2 {
		return live, behind
	}
	promote := func(rank int, deserves func(*standing) bool) {
		if i := slices.IndexFunc(live[rank:], deserves); i >= 0 {
			s := live[rank+i]
			live, behind[s] = slices.Insert(slices.Delete(live, rank+i, rank+i+1), rank, s), 0
		}
	}
	most := f.furthest()
	chaser := slices.MinFunc(live[1:], func(s, t *standing) int { return cmp.Compare(s.catchUp(most.magnitude), t.catchUp(most.magnitude)) })
	promote(1, func(s *standing) bool { return s == chaser && s.catchUp(most.magnitude) < 2*float64(most.work) })
	for rank := range 2 {
		promote(rank, func(s *standing) bool {
			return s.last().work < s.grace || most.magnitude > countless && s.last().work < s.benefit
		})
	}
	return live, behind
}

// allot gives out the shares of the next round, and returns the number of rivals.
func (f *field) allot() int {
	live, behind := f.ranked()
	weights, total := make([]float64, len(live)), 0.0
	for rank, s := range live {
		weights[rank] = max(math.Exp2(-behind[s])*math.Pow(rankDecay, float64(rank)), leastWeight)
		total += weights[rank]
	}
	left, favoured := cores-f.reserved, len(live) > 1 && !live[0].steady && (f.furthest().magnitude > countless || live[0].last().work < live[0].grace)
	if favoured { // rivals slow it down even from another core, so they start gently
		left = min(left, 1+leastBeside+float64(live[0].last().work)/fullyBeside)
	}
	for rank, s := range live {
		if s.share = left * weights[rank] / total; favoured && rank == 0 {
			s.share = 1
		} else if !s.steady {
			s.share = min(s.share, 1)
		}
		left, total = left-s.share, total-weights[rank]
	}
	return len(live)
}

// trim retires rivals, the last first, until they take no more than some memory, and shares out the rest.
func (f *field) trim(room int64) {
	live, _ := f.ranked()
	for _, s := range live {
		if s.retired = s.bytes > max(room, 0); !s.retired {
			room -= s.bytes
		}
	}
	for _, s := range live {
		s.allowed = s.bytes + max(room, 0)/int64(len(live))
	}
}
