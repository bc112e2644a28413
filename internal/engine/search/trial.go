package search

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/mdd"
	"github.com/symabs/symabs/internal/engine/order"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	valueWork = 2       // the work of a step of recursion on values
	stride    = 1 << 14 // steps between two looks at the limits
)

// A trial saturates a concrete graph on diagrams of values, in one order.
type trial struct {
	*standing
	explorer  *Explorer
	cells     func() []int    // from the top down
	shortcut  tuning.Shortcut // that it stands for
	search    *mdd.Search
	magnitude float64
	stops     []int64 // where it has yet to measure that, which changes its cache: so a late turn is like a timely one
}

// newTrials returns a trial for each order, and the revisions.
func newTrials(e *Explorer) (searches []schedule.Search) {
	m := e.machine
	if !e.tuning.On(tuning.SaturateValues) || !e.mayUseValues() {
		return nil
	}
	own := func() []int { return slices.Concat(m.Bits.Order...) }
	searches = append(searches, e.newTrial(tuning.SaturateValues, own))
	if m.MayReorder() && e.tuning.On(tuning.TryOrders) {
		for _, rearrange := range order.Alternatives {
			searches = append(searches, e.newTrial(tuning.TryOrders, func() []int {
				cells := own()
				rearrange(m.Program, cells)
				return cells
			}))
		}
		e.trials[0].principal, e.trials[1].principal = true, true
	}
	return append(searches, newRevisions(e)...)
}

func (e *Explorer) newTrial(shortcut tuning.Shortcut, cells func() []int) *trial {
	t := &trial{standing: e.field.enter(), explorer: e, cells: cells, shortcut: shortcut}
	e.machine.AtEnd(t.drop)
	e.trials = append(e.trials, t)
	return t
}

func (t *trial) Work(budget int64, stopped func() bool) bool {
	if t.retired {
		return false
	}
	if t.search == nil {
		t.search = mdd.New(t.explorer.machine.Program, t.cells(), t.explorer.starts)
	}
	t.grant(budget)
	s := t.search
	for t.stops = append(t.stops, t.due/valueWork); len(t.stops) > 0 && !s.Complete() && !t.full() && s.Bytes() <= t.allowed; {
		switch {
		case stopped() || t.explorer.machine.Cancelled():
			return false
		case s.Work() < t.stops[0]:
			s.Run(min(s.Work()+stride, t.stops[0]))
		default:
			t.magnitude, t.stops = s.Magnitude(), t.stops[1:]
		}
	}
	return s.Complete()
}

func (t *trial) full() bool { return t.search.Full() || t.search.Bytes() > t.explorer.room() }

func (t *trial) Turn(int64) schedule.Report {
	e, s := t.explorer, t.search
	switch {
	case s != nil && s.Complete():
		e.tuning.Take(tuning.SaturateValues)
		e.tuning.Take(t.shortcut)
		return e.finishWith(saturated{s})
	case s == nil || t.retired || t.full():
		t.drop()
		return schedule.Retired
	}
	t.bytes = s.Bytes()
	e.charge(t.note(valueWork*s.Work(), t.magnitude))
	return schedule.Open
}

func (t *trial) drop() {
	if t.retired = true; t.search != nil {
		t.search.Stop()
		t.search = nil
	}
}

// saturated is the census of a trial.
type saturated struct{ *mdd.Search }

func (s saturated) find(e *Explorer, c *term.Term) (spot *Spot, sure bool) {
	return nil, !e.program.Terms.ReadsDeadlock(c) && s.excludes(e, []*term.Term{c})
}

func (s saturated) fault(e *Explorer) (spot *Spot, sure bool) {
	return nil, s.excludes(e, e.machine.FaultTerms())
}

func (s saturated) safe(e *Explorer) bool { return s.excludes(e, e.machine.AlarmTerms()) }

// excludes gives up where bits may do better, as on a long sum.
func (s saturated) excludes(e *Explorer, conditions []*term.Term) bool {
	return len(conditions) == 0 || s.Excludes(conditions, s.Work()+1<<16, e.dd.Charge)
}

// diagram starts the work again in the order that has won, unless the machine has that.
func (s saturated) diagram(e *Explorer) bdd.Node {
	m := e.machine
	if !slices.Equal(s.Order(), slices.Concat(m.Bits.Order...)) {
		m.Reorder(s.Order(), s)
	}
	return e.dd.Scope(func() bdd.Node {
		return mdd.Fold(s.Search, bdd.True, func(cell int, values []int, below []bdd.Node) bdd.Node {
			if role := e.program.Cells[cell].Role; role == ground.Input || role == ground.Merged {
				return below[0]
			}
			return m.Bits.Cases(cell, values, below)
		})
	})
}
