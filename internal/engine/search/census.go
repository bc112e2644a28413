package search

import (
	"math/big"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
)

// This file answers questions about the states that were found.

// A census is all reachable states, as a search that does not work on bits holds them. It answers
// what it is sure of, and only the rest needs their diagram.
type census interface {
	Count() *big.Int
	find(e *Explorer, c *term.Term) (spot *Spot, sure bool)
	fault(e *Explorer) (spot *Spot, sure bool)
	// safe reports whether it is sure that no step raises an alarm.
	safe(e *Explorer) bool
	diagram(e *Explorer) bdd.Node
}

// A Spot is a reachable state of some kind. It needs the nodes that were pinned when it was found.
type Spot struct {
	At transition.Point
	// Path returns a run to a state of that kind, which may be another.
	Path func() *transition.Run
}

// spotIn returns one of some known states, or nil if there is none.
func (e *Explorer) spotIn(set bdd.Node) *Spot {
	if set == bdd.False {
		return nil
	}
	e.Verify()
	return &Spot{e.Graph.Space.Pick(set), func() *transition.Run { return e.PathTo(set) }}
}

// Find returns a reachable state of a concrete graph in which a condition holds, or nil.
func (e *Explorer) Find(c *term.Term) *Spot {
	if e.Search(nil); c == e.program.Terms.False {
		return nil
	}
	if e.census != nil {
		if spot, sure := e.census.find(e, c); sure {
			return spot
		}
	}
	return e.spotIn(e.machine.Where(c, e.Known()))
}

// Fault returns a state of a concrete graph in which a step faults, of those that are known; or nil.
func (e *Explorer) Fault() *Spot {
	if e.census != nil {
		if spot, sure := e.census.fault(e); sure {
			return spot
		}
	}
	if !e.complete && e.earlyFault != nil {
		return e.earlyFault
	}
	e.Verify()
	return e.spotIn(e.machine.Faults(e.Known()))
}

// EarlyFault returns a state in which a step faults, if one has turned up in a search that is long.
func (e *Explorer) EarlyFault() *Spot {
	if e.complete || !e.hasty() || !e.tracesFault() {
		return nil
	}
	return e.earlyFault
}

// tracesFault reports whether the way to a fault that has turned up can be told now.
func (e *Explorer) tracesFault() bool { return e.earlyFault != nil && e.earlyFault.Path != nil }

// Known returns the states that were found so far. Each has a path within them from an initial one.
func (e *Explorer) Known() bdd.Node {
	if e.census != nil && e.reached == bdd.False {
		e.reached = e.dd.Keep(e.census.diagram(e))
		e.Graph.CoverLater(e.reached)
	}
	known := e.reached
	for _, f := range e.fronts {
		known = e.dd.Or(known, f.all)
	}
	return known
}

// Verify starts the work again if an assumption fails in a known state.
func (e *Explorer) Verify() {
	if e.machine.Assumes() && !e.complete {
		defer e.dd.Release(e.dd.Mark())
		e.Graph.Validate(e.Known())
	}
}

// Complete reports whether all reachable states are found.
func (e *Explorer) Complete() bool { return e.complete }

// Reachable returns all reachable states.
func (e *Explorer) Reachable() bdd.Node {
	e.Search(nil)
	return e.Known()
}

// Count returns the number of reachable states if the search is complete, or else nil.
func (e *Explorer) Count() *big.Int {
	if e.complete && e.size == nil {
		e.machine.Phase("count")
		if e.census != nil && !e.Graph.HasMeta() {
			e.size = e.census.Count()
		} else {
			e.size = e.Graph.Size(e.Known())
		}
	}
	return e.size
}

// PathTo returns a run from an initial state to one of some known states.
func (e *Explorer) PathTo(goal bdd.Node) *transition.Run {
	e.machine.Phase("trace")
	defer e.dd.Release(e.dd.Mark())
	return e.Graph.Space.Path(e.Graph.Steps(), e.Graph.Initial, goal, e.Known())
}
