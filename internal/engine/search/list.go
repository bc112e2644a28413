package search

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/listing"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// listWork is how much of a list's work makes one unit of a round's budget.
const listWork = 40

// list lists the concrete states one by one.
type list struct {
	*standing
	explorer *Explorer
	states   *listing.List
}

// newList returns the list, if it is wanted.
func newList(e *Explorer) []schedule.Search {
	m := e.machine
	if m.Engine() != machine.Explicit && (m.Engine() == machine.Symbolic || !e.tuning.On(tuning.ListStates) || !e.findStarts()) {
		e.many = true
		return nil
	}
	givesUp := func(work int64) bool { // its rivals should not wait for a round of seconds
		return m.Cancelled() || work > 1<<30 && m.Engine() != machine.Explicit
	}
	l := &list{e.field.enter(), e, listing.New(m.Program, e.room(), givesUp)}
	l.steady = true
	m.Bits.List(m.Initial, m.State, func(state []int, _ transition.Point) bool { return l.states.Start(state) })
	return []schedule.Search{l}
}

func (l *list) Work(budget int64, stopped func() bool) bool {
	if l.retired {
		return false
	}
	budget = min(budget, l.explorer.turns.Budget) // even alone it shows the watcher what it has
	for l.grant(budget); l.states.Work()/listWork < l.due && l.states.Running() && l.states.Bytes() <= l.allowed && !stopped() && !l.explorer.machine.Cancelled(); {
		l.states.Round()
	}
	return l.states.Waiting() == 0 && !l.states.Full()
}

func (l *list) Turn(int64) schedule.Report {
	e, m := l.explorer, l.explorer.machine
	if m.Engine() == machine.Explicit && l.states.Full() {
		m.Stop(cmp.Or(m.Err(), bdd.ErrMemory))
	}
	if l.retired || l.states.Full() {
		l.retired, l.states, e.many = true, nil, true
		return schedule.Retired
	}
	if at := l.states.Escape(); at != nil {
		m.RelaxAt(l.point(at.Values))
	}
	l.bytes = l.states.Bytes()
	e.charge(l.note(l.states.Work()/listWork, math.Log2(float64(l.states.Len()))))
	if !l.states.Running() {
		e.tuning.Take(tuning.ListStates)
		return e.finishWith(l)
	}
	if m.Watches() { // only diagrams can tell whether its assumptions hold
		return schedule.Open
	}
	if fault := l.spot(l.states.Fault()); fault != nil && !e.tracesFault() {
		e.earlyFault = fault
		defer func() { fault.Path = nil }() // after its turn the list grows on another core
	}
	return schedule.DecidedIf(e.offer(func(goal *term.Term) *Spot { return l.spot(l.states.First(goal)) }))
}

func (l *list) point(values []int) transition.Point {
	return l.explorer.machine.Bits.Encode(l.explorer.stateOf(values))
}

func (l *list) spot(at *listing.Sighting) *Spot {
	if at == nil {
		return nil
	}
	states, space := l.states, l.explorer.Graph.Space
	return &Spot{l.point(at.Values), func() *transition.Run {
		run := &transition.Run{Loop: -1}
		for state := range states.Back(at) {
			run.Points = append(run.Points, l.point(state))
			space.LimitPath(len(run.Points))
		}
		slices.Reverse(run.Points)
		return run
	}}
}

// The rest makes the list a census.

func (l *list) Count() *big.Int { return big.NewInt(int64(l.states.Len())) }

func (l *list) find(_ *Explorer, c *term.Term) (*Spot, bool) { return l.spot(l.states.First(c)), true }

func (l *list) fault(*Explorer) (*Spot, bool) { return l.spot(l.states.Fault()), true }

func (l *list) safe(*Explorer) bool { return true }

func (l *list) diagram(e *Explorer) bdd.Node {
	var bits []listing.Bit
	for _, cell := range e.machine.State {
		for place, bit := range e.machine.Bits.Layout()[cell] {
			bits = append(bits, listing.Bit{Cell: cell, Place: place, Level: 2 * bit})
		}
	}
	slices.SortFunc(bits, func(a, b listing.Bit) int { return a.Level - b.Level })
	return l.states.Diagram(e.dd, bits)
}
