// Package schedule gives out turns to searches that race for one answer.
//
// Budgets count work, not time, so every run takes the same turns and has the same winner, however
// fast its cores are.
package schedule

import (
	"cmp"
	"math"
	"slices"
	"sync/atomic"
)

// A Report is what a search says after its turn.
type Report uint8

// The reports.
const (
	Open    Report = iota // it wants another turn
	Decided               // it has the answer, which ends the race
	Retired               // it can be of no more use
)

// A Search works for its share of a round's budget, and then reports.
type Search interface {
	Turn(budget int64) Report
}

// An Aside is a search that has a core of its own. It works beside the others in a round, and its
// Turn, which only reports, comes at the end of that.
type Aside interface {
	Search
	// Work may touch nothing that another search changes. It is stopped only if the race ends, and
	// must then make up for it if it is in a later one. It reports whether Turn is sure to decide.
	Work(budget int64, stopped func() bool) (decided bool)
	// Share tells how long Work will take, beside that of others. The longest starts and reports first.
	Share() float64
}

// A Func is a Search that is one function.
type Func func(budget int64) Report

// Turn calls f.
func (f Func) Turn(budget int64) Report { return f(budget) }

// DecidedIf returns Decided or Open.
func DecidedIf(decided bool) Report {
	if decided {
		return Decided
	}
	return Open
}

// Unlimited is the budget of a search that has no rival left.
const Unlimited = math.MaxInt64

// A Scheduler holds the budget of the current round, which the next race starts from.
type Scheduler struct {
	Budget int64
	Growth float64 // from one round to the next; at least 1

	// Referee, if not nil, is called before each round.
	Referee func()
}

// Race gives turns in the order of the searches until one decides, or all have retired.
func (s *Scheduler) Race(searches ...Search) (decided bool) {
	retired := map[int]bool{}
	for len(retired) < len(searches) {
		if s.Referee != nil {
			s.Referee()
		}
		if s.round(searches, retired) {
			return true
		}
		s.Budget = int64(min(math.Ceil(float64(s.Budget)*s.Growth), Unlimited/2))
	}
	return false
}

func (s *Scheduler) round(searches []Search, retired map[int]bool) (decided bool) {
	budget := func() int64 {
		if len(retired) == len(searches)-1 {
			return Unlimited
		}
		return s.Budget
	}
	turn := func(i int) bool {
		report := searches[i].Turn(budget())
		if report == Retired {
			retired[i] = true
		}
		return report == Decided
	}

	var asides, others []int
	for i, search := range searches {
		if _, isAside := search.(Aside); isAside && !retired[i] {
			asides = append(asides, i)
		} else if !retired[i] {
			others = append(others, i)
		}
	}
	aside := func(i int) Aside { return searches[i].(Aside) }
	slices.SortStableFunc(asides, func(i, j int) int { return cmp.Compare(aside(j).Share(), aside(i).Share()) })
	share, stops := budget(), make([]atomic.Bool, len(asides))
	stopFrom := func(first int) {
		for job := first; job < len(stops); job++ {
			stops[job].Store(true)
		}
	}
	crew := hire(len(asides), len(asides), func(job int) {
		if aside(asides[job]).Work(share, stops[job].Load) {
			stopFrom(job)
		}
	})
	defer crew.finish()
	defer stopFrom(0)
	if slices.ContainsFunc(others, turn) {
		return true
	}
	crew.finish()
	return slices.ContainsFunc(asides, turn)
}
