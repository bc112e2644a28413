// Package search finds the reachable states of a graph.
//
// Saturation is by far the fastest way to all states, but it shows none until it ends. So it takes
// turns with a breadth-first search for what is shallow, random walks for what is deep, and a plain
// list of the states in case they are few. Each is one file, and a schedule.Search.
package search

import (
	"math/big"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	firstTurn  = 1 << 18
	turnGrowth = 4
	sideShare  = 16 // saturation's budget over that of another search on its core
)

// An Explorer holds as much of a graph's states as its searches have found.
type Explorer struct {
	Graph *machine.Graph

	machine *machine.Machine
	dd      *bdd.Manager
	tuning  *tuning.Switches

	turns    schedule.Scheduler
	searches []schedule.Search
	watcher  *Watcher // of the race at hand; may be nil

	fronts   []*front
	many     bool // the states will not be listed, so nothing is gained by waiting for all
	complete bool
	reached  bdd.Node // once it is complete
	size     *big.Int
}

// New returns an Explorer that knows only the initial states.
func New(g *machine.Graph) *Explorer {
	e := &Explorer{Graph: g, machine: g.Machine, dd: g.Machine.BDD, tuning: g.Space.Tuning, many: !g.IsConcrete()}
	e.turns = schedule.Scheduler{Budget: e.tuning.Budget(firstTurn), Growth: turnGrowth}
	e.searches = []schedule.Search{newBreadth(e), newWalk(e), newList(e), newSaturation(e)}
	return e
}

// A Watcher looks at states as the searches find them. Both functions return true to end the race.
type Watcher struct {
	// Sees is given states that Known has.
	Sees func(set bdd.Node) bool
	// Walks, which may be nil, is called at each concrete state of a walk. Met returns the run that
	// leads there if a goal holds, or else nil.
	Walks func(met func(goal *term.Term) *transition.Run) bool
}

// Search explores the graph until it is complete or the watcher, which may be nil, has seen enough.
// No assumption fails in what a watcher is shown at the end; before that it should call Verify.
func (e *Explorer) Search(w *Watcher) {
	defer e.dd.Release(e.dd.Mark())
	if w != nil && !e.complete && !e.tuning.Take(tuning.StopEarly) {
		e.Reachable()
	}
	if !e.complete {
		if w != nil && w.Sees(e.Known()) {
			return
		}
		e.machine.Phase("search")
		e.watcher = w
		e.turns.Race(e.searches...)
	}
	if e.complete && w != nil {
		w.Sees(e.reached)
	}
}

// show hands some known states to the watcher, and reports whether that ends the race.
func (e *Explorer) show(set bdd.Node) bool {
	defer e.machine.Phase("search")
	return e.watcher.Sees(set)
}

// hasty reports whether any path to a goal will do. While the states may turn out to be few, it is
// worth waiting for all of them, and so for a shortest path.
func (e *Explorer) hasty() bool {
	const patience = 64 * firstTurn
	return e.watcher != nil && (e.many || e.turns.Budget >= e.tuning.Budget(patience))
}

// finish takes all reachable states from the search that has found them.
func (e *Explorer) finish(all bdd.Node) schedule.Report {
	if e.machine.Assumes() {
		e.Graph.Validate(all)
	}
	e.Close()
	e.reached, e.complete = e.dd.Keep(all), true
	return schedule.Decided
}

// Close lets go of the sets that were found.
func (e *Explorer) Close() {
	for _, f := range e.fronts {
		e.dd.Drop(f.all)
		e.dd.Drop(f.fresh)
	}
	e.fronts, e.searches = nil, nil
	e.machine.Replace(&e.reached, bdd.False)
}

// A front is the states that one search has found. Its nodes are kept.
type front struct {
	all   bdd.Node
	fresh bdd.Node // those whose steps are not yet followed
}

func (e *Explorer) newFront() *front {
	f := &front{e.dd.Keep(e.Graph.Initial), e.dd.Keep(e.Graph.Initial)}
	e.fronts = append(e.fronts, f)
	return f
}

// advance adds to a front what its fresh states lead to.
func (e *Explorer) advance(f *front, next bdd.Node) {
	next = e.dd.Diff(next, f.all)
	e.machine.Replace(&f.all, e.dd.Or(f.all, next))
	e.machine.Replace(&f.fresh, next)
}

// Known returns the states that were found so far. Each has a path within them from an initial one.
func (e *Explorer) Known() bdd.Node {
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

// Complete reports whether Known has all reachable states.
func (e *Explorer) Complete() bool { return e.complete }

// Reachable returns all reachable states.
func (e *Explorer) Reachable() bdd.Node {
	e.Search(nil)
	return e.reached
}

// Count returns the number of reachable states if the search is complete, or else nil.
func (e *Explorer) Count() *big.Int {
	if e.complete && e.size == nil {
		e.machine.Phase("count")
		e.size = e.Graph.Size(e.reached)
	}
	return e.size
}

// PathTo returns a run from an initial state to one of some known states.
func (e *Explorer) PathTo(goal bdd.Node) *transition.Run {
	e.machine.Phase("trace")
	defer e.dd.Release(e.dd.Mark())
	return e.Graph.Space.Path(e.Graph.Steps(), e.Graph.Initial, goal, e.Known())
}
