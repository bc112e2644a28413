package search

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/mdd"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	firstOutline = 1 << 21 // the budget of a round
	outlineShare = 0.15

	leastTestBits, mostTestBits = 8, 128
)

// An outliner saturates ever finer outlines of a program. It finds no state, but can rule out goals
// and faults that do not depend on the data which makes the states so many.
type outliner struct {
	explorer *Explorer
	testBits int
	outline  *ground.Outline
	search   *mdd.Search
	due      int64
	absurd   map[*term.Term]bool // conditions, by whether no values in range meet them
}

func newOutliner(e *Explorer) []schedule.Search {
	m := e.machine
	if !e.tuning.On(tuning.ProveOnOutline) || m.Watches() || !e.mayUseValues() {
		return nil
	}
	o := &outliner{explorer: e, testBits: e.tuning.Threshold(leastTestBits, 1), absurd: map[*term.Term]bool{}}
	m.AtEnd(o.drop)
	return []schedule.Search{o}
}

func (*outliner) Share() float64 { return outlineShare }

func (o *outliner) Work(budget int64, stopped func() bool) bool {
	if s := o.search; s != nil {
		o.due += int64(min(outlineShare*float64(budget), 1<<52))/valueWork + 1
		for s.Work() < o.due && !s.Complete() && !o.full() && !stopped() && !o.explorer.machine.Cancelled() {
			s.Run(min(s.Work()+stride, o.due))
		}
	}
	return false
}

func (o *outliner) full() bool { return o.search.Full() || o.search.Bytes() > o.explorer.room()/8 }

func (o *outliner) Turn(budget int64) schedule.Report {
	e := o.explorer
	if e.watcher == nil || e.watcher.Doubts == nil || o.search != nil && o.full() {
		o.drop()
		return schedule.Retired
	}
	if budget < e.tuning.Budget(firstOutline) || o.search != nil && !o.search.Complete() {
		return schedule.Open
	}
	hazards := slices.Concat(e.machine.FaultTerms(), e.machine.AlarmTerms())
	if o.search != nil && o.never(hazards...) && e.watcher.RulesOut(o.never) {
		return schedule.Decided
	}
	o.drop()
	if doubts := e.watcher.Doubts(); doubts == nil || !o.refine(append(hazards, doubts...)) {
		return schedule.Retired
	}
	return schedule.Open
}

// refine starts on the next outline, and reports whether there is one that leaves anything out.
func (o *outliner) refine(conditions []*term.Term) bool {
	e, coarser := o.explorer, o.outline
	all := slices.Concat(e.machine.Bits.Order...)
	for ; o.testBits <= mostTestBits; o.testBits *= 2 {
		o.outline = e.program.Outline(conditions, o.testBits)
		cells := slices.DeleteFunc(slices.Clone(all), func(cell int) bool { return !o.outline.Keeps[cell] })
		if len(cells) == len(all) {
			break
		}
		if len(cells) > 0 && (coarser == nil || !slices.Equal(coarser.Keeps, o.outline.Keeps)) {
			o.search, o.due = mdd.New(o.outline.Program, cells, e.starts), 0
			return true
		}
	}
	return false
}

// never reports whether it can tell that no reachable state meets any of some conditions.
func (o *outliner) never(conditions ...*term.Term) bool {
	e, s := o.explorer, saturated{o.search}
	var weakened []*term.Term
	for _, c := range conditions {
		for _, way := range e.program.Terms.Disjuncts(c) {
			if weaker := o.outline.Weakened(way); weaker == way || !o.isAbsurd(way) {
				weakened = append(weakened, weaker)
			}
		}
	}
	return s.excludes(e, weakened)
}

func (o *outliner) isAbsurd(c *term.Term) bool {
	const budget = 1 << 12
	absurd, known := o.absurd[c]
	if m := o.explorer.machine; !known && !m.Program.Terms.ReadsDeadlock(c) {
		defer m.BDD.Release(m.BDD.Mark())
		m.BDD.Try(budget, func() { absurd = m.Where(c, m.Bits.Valid(m.Program.Terms.Support(c), blast.Before)) == bdd.False })
		o.absurd[c] = absurd
	}
	return absurd
}

func (o *outliner) drop() {
	if o.search != nil {
		o.search.Stop()
		o.search = nil
	}
}
