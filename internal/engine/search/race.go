package search

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/transition"
)

// This file sets up the race for the states of a concrete graph, and keeps it within the memory.

const (
	// With rivals on other cores the turns are shorter, since a winner waits for the end of its round.
	firstRound  = 1 << 16
	roundGrowth = 1.2

	longestOpening = 1 << 20
)

var _ = []schedule.Aside{&list{}, &trial{}, &revision{}, &outliner{}}

// open lets the searches on bits start alone, which finishes a small concrete graph. They go on so
// while saturation is the favourite, until it has cost far more than to set rivals up. It reports
// whether that ends the race, and else calls in the rivals. Where time ticks, the zones are rival enough.
func (e *Explorer) open() bool {
	const wide, perBit = 512, 256 // to set the rivals up for many agents costs as much
	var sides []schedule.Search
	bits := e.saturation
	if bits != nil {
		setUp := perBit * int64(max(e.machine.Bits.Width-wide, 0))
		budget, longest := firstRound+setUp, longestOpening+4*setUp
		for spent := int64(0); spent == 0 || e.program.Ticks || spent < longest && bits.favourite(); budget *= 2 {
			turn := func(s schedule.Search) bool {
				return s.Turn(e.tuning.Budget(max(budget, firstTurn))) == schedule.Decided
			}
			own := e.tuning.Budget(budget)
			if e.program.Ticks { // so it must end in some turn, however frugal the run
				own = budget
			}
			if slices.ContainsFunc(e.sides, turn) || bits.Turn(own) == schedule.Decided {
				return true
			}
			spent += budget
		}
		for _, s := range e.sides {
			sides = append(sides, schedule.Func(func(budget int64) schedule.Report { return s.Turn(1 + budget/2/bitWork) }))
		}
	}
	e.turns = schedule.Scheduler{Budget: e.tuning.Budget(firstRound), Growth: roundGrowth, Referee: e.referee}
	e.searches = slices.Concat(newList(e), newTrials(e), newOutliner(e), sides)
	if bits != nil {
		bits.enter()
		e.searches = append(e.searches, bits)
	}
	return false
}

// referee starts each round on a concrete graph.
func (e *Explorer) referee() {
	e.machine.Found(e.field.furthest().magnitude)
	if e.machine.Engine() == machine.Explicit {
		e.field.allot()
		return
	}
	e.field.trim(e.room() - 2*e.dd.Stats().PeakBytes)
	if rivals := e.field.allot(); rivals == 1 {
		e.turns.Growth = turnGrowth
	}
}

// room returns the memory for the searches that do not work on bits. A table that grows takes
// three times its size for a moment.
func (e *Explorer) room() int64 {
	if e.machine.Memory() == 0 {
		return 1 << 50
	}
	return e.machine.Memory() / 8 * 5
}

// charge counts work that was done beside the searches on bits, so that budgets govern it too.
func (e *Explorer) charge(work int) { e.dd.Charge(work / (2 * bitWork)) }

// mayUseValues reports whether a search may saturate on diagrams of values.
func (e *Explorer) mayUseValues() bool {
	return e.machine.MayUseValues() && e.machine.Engine() != machine.Explicit && e.findStarts()
}

// stateOf returns a copy of some values without their inputs.
func (e *Explorer) stateOf(values []int) []int {
	state := e.program.Start()
	for _, cell := range e.machine.State {
		state[cell] = values[cell]
	}
	return state
}

// findStarts lists the initial states, and reports whether they are few enough for that.
func (e *Explorer) findStarts() bool {
	most := 1 + 1<<18/len(e.program.Cells)
	if m := e.machine; e.starts == nil {
		m.Bits.List(m.Initial, m.State, func(values []int, _ transition.Point) bool {
			e.starts = append(e.starts, e.stateOf(values))
			return len(e.starts) <= most
		})
	}
	return len(e.starts) <= most
}
