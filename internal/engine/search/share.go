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
	cores       = 1.6      // that the shares add up to: the leader should not have to wait for the rest
	leastWeight = 1.0 / 48 // of a rival, beside the leader's
	rankDecay   = 0.6
	longRun     = 1 << 24 // about a second's work
	clearLead   = 0.25    // in magnitude

	// Among countless states a search can seem far behind until it ends, so the likeliest get no less than this.
	principalWeight = 0.5

	leastBeside = 0.15    // the share of all the rivals of a favourite, at first
	fullyBeside = 1 << 24 // its work by which that has grown to a core

	// countless is the magnitude from which states mostly come of agents that move independently. They then
	// double with each agent that a search has taken in, and their number says little of the work that is left.
	countless = 30
)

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

// countless reports whether the states are too many for their number to say much of the work that is left.
func (f *field) countless() bool { return f.furthest().magnitude > countless }

// favours reports whether a rival has a core, whatever it has found.
func (f *field) favours(s *standing) bool {
	return s.last().work < s.grace || f.countless() && s.last().work < s.benefit
}

// ranked returns the rivals that have not retired, the leader first, and how far each is behind.
func (f *field) ranked() (live []*standing, behind map[*standing]float64) {
	live = slices.DeleteFunc(slices.Clone(f.rivals), func(s *standing) bool { return s.retired })
	behind = map[*standing]float64{}
	for _, s := range live {
		for _, other := range live {
			behind[s] = max(behind[s], s.behind(other))
		}
	}
	slices.SortStableFunc(live, func(s, t *standing) int { return cmp.Or(cmp.Compare(behind[s], behind[t]), fewer(t, s)) })
	promote := func(rank int, deserves func(*standing) bool) {
		if i := slices.IndexFunc(live, deserves); i >= rank {
			s := live[i]
			live, behind[s] = slices.Insert(slices.Delete(live, i, i+1), rank, s), 0
		}
	}
	// Saturation can take long over its last states, so a list that would soon catch up comes second at worst.
	most := f.furthest()
	promote(1, func(s *standing) bool {
		return s.steady && float64(s.last().work)*math.Exp2(most.magnitude-s.last().magnitude) < 2*float64(most.work)
	})
	// An order that has come further than the leader had with as much work gets its chance, however late.
	if len(live) > 0 && !live[0].steady && most.work > longRun {
		leader := live[0]
		promote(1, func(s *standing) bool {
			return s != leader && !s.steady && s.last().magnitude > leader.at(s.last().work)+clearLead
		})
	}
	promote(0, f.favours)
	return live, behind
}

// allot gives out the shares of the next round, and returns the number of rivals.
func (f *field) allot() int {
	live, behind := f.ranked()
	weights, total := make([]float64, len(live)), 0.0
	for rank, s := range live {
		weights[rank] = max(math.Exp2(-behind[s])*math.Pow(rankDecay, float64(rank)), leastWeight)
		if s.principal && f.countless() {
			weights[rank] = max(weights[rank], principalWeight)
		}
		total += weights[rank]
	}
	left := max(cores-f.reserved, 1+leastBeside)
	if f.furthest().work > longRun { // a better order is then worth more than an undisturbed leader
		left = max(2-f.reserved, cores)
	}
	if len(live) > 1 && !live[0].steady && (f.countless() || f.favours(live[0])) { // rivals slow it down even from another core, so they start gently
		left = min(left, 1+leastBeside+float64(live[0].last().work)/fullyBeside)
	}
	for rank, s := range live {
		switch s.share = left * weights[rank] / total; {
		case s.steady:
		case rank == 0 || s.share > 1:
			s.share = 1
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
