// Package search finds the reachable states of a graph.
//
// No one way is best, so several race. Saturation on bits takes turns with a breadth-first search
// for what is shallow, and random walks for what is deep. A concrete graph that these do not finish
// at once is also saturated on values, in several orders, and its states are listed one by one. Each
// is one file, and a schedule.Search.
package search

import (
	"math/big"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/schedule"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

const (
	firstTurn  = 1 << 18
	turnGrowth = 4
	sideShare  = 16 // saturation's budget over that of another search on bits
)

// An Explorer holds as much of a graph's states as its searches have found.
type Explorer struct {
	Graph *machine.Graph

	machine *machine.Machine
	program *ground.Program
	dd      *bdd.Manager
	tuning  *tuning.Switches

	turns      schedule.Scheduler
	saturation *saturation       // on bits, of a concrete graph; may be nil
	sides      []schedule.Search // the other searches that take turns with that
	searches   []schedule.Search
	watcher    *Watcher // of the race at hand; may be nil
	fronts     []*front
	field      field
	trials     []*trial
	starts     [][]int // the initial states, if they are few
	many       bool    // the states will not be listed, so nothing is gained by waiting for all

	earlyFault *Spot // that the list or a walk has come by

	complete bool
	census   census   // if it is complete, and no search on bits has won
	reached  bdd.Node // if it is complete; that of a census is made when it is needed
	size     *big.Int
}

// New returns an Explorer that knows only the initial states, unless the machine was made for
// states that are already found.
func New(g *machine.Graph) *Explorer {
	m := g.Machine
	e := &Explorer{Graph: g, machine: m, program: m.Program, dd: m.BDD, tuning: g.Space.Tuning, many: !g.IsConcrete()}
	if !g.IsConcrete() {
		e.turns = schedule.Scheduler{Budget: e.tuning.Budget(firstTurn), Growth: turnGrowth}
		e.searches = []schedule.Search{newBreadth(e), newWalk(e), newSaturation(e)}
		return e
	}
	if found, ok := m.Inherited.(census); ok {
		e.finishWith(found)
		return e
	}
	if m.Engine() != machine.Explicit {
		e.sides, e.saturation = []schedule.Search{newBreadth(e), newWalk(e)}, newSaturation(e)
	}
	return e
}

// A Watcher looks at states as the searches find them. It has Sees or Seeks. Its functions
// return true to end the race.
type Watcher struct {
	// Sees is given states that Known has.
	Sees func(set bdd.Node) bool
	// Seeks is for a concrete graph. It is given a way to look for goals among some states.
	Seeks func(find func(goal *term.Term) *Spot) bool

	// Doubts and RulesOut may go with Seeks. The first returns conditions that it would help to know
	// unreachable. The second is given a way to show that, once it is known that no step faults.
	Doubts   func() []*term.Term
	RulesOut func(never func(conditions ...*term.Term) bool) bool
}

// Search explores the graph until it is complete or the watcher, which may be nil, has seen enough.
// No assumption fails in a Spot, or in what Sees is shown at the end; before that it should call Verify.
func (e *Explorer) Search(w *Watcher) {
	defer e.dd.Release(e.dd.Mark())
	if w != nil && !e.complete && !e.tuning.Take(tuning.StopEarly) {
		e.Search(nil)
	}
	if !e.complete {
		if e.watcher = w; w != nil && e.fronts != nil && e.show(e.Known()) {
			return
		}
		e.machine.Phase("search")
		if e.searches != nil || !e.open() {
			e.turns.Race(e.searches...)
		}
	}
	switch {
	case !e.complete || w == nil:
	case w.Seeks != nil:
		w.Seeks(e.Find)
	default:
		w.Sees(e.Known())
	}
}

// show hands some known states to the watcher, and reports whether that ends the race.
func (e *Explorer) show(set bdd.Node) bool {
	if e.watcher.Seeks != nil {
		return e.offer(func(goal *term.Term) *Spot { return e.spotIn(e.machine.Where(goal, set)) })
	}
	defer e.machine.Phase("search")
	return e.watcher.Sees(set)
}

// offer lets the watcher look for its goals, if it has any, and reports whether that ends the race.
func (e *Explorer) offer(find func(goal *term.Term) *Spot) bool {
	defer e.machine.Phase("search")
	return e.watcher != nil && e.watcher.Seeks != nil && e.watcher.Seeks(find)
}

// hasty reports whether any path to a goal will do. While the states may turn out to be few, it is
// worth waiting for all of them, and so for a shortest path.
func (e *Explorer) hasty() bool {
	const patience = 16 * firstTurn
	return e.watcher != nil && (e.many || e.dd.Work() >= e.tuning.Budget(patience))
}

// finish takes all reachable states from a search on bits.
func (e *Explorer) finish(all bdd.Node) schedule.Report {
	if e.machine.Assumes() {
		e.Graph.Validate(all)
	}
	e.Close()
	e.reached, e.complete = e.dd.Keep(all), true
	return schedule.Decided
}

// finishWith takes all reachable states from another search.
func (e *Explorer) finishWith(c census) schedule.Report {
	if e.machine.Watches() || !c.safe(e) {
		e.finish(c.diagram(e))
		e.Graph.CoverLater(e.reached)
	} else {
		e.Close()
	}
	e.census, e.complete = c, true
	return schedule.Decided
}

// Close lets go of the sets that were found.
func (e *Explorer) Close() {
	for _, f := range e.fronts {
		e.dd.Drop(f.all)
		e.dd.Drop(f.fresh)
	}
	e.fronts, e.saturation, e.sides, e.searches, e.trials, e.field = nil, nil, nil, nil, nil, field{}
	e.machine.Replace(&e.reached, bdd.False)
}

// A front is the states that one search on bits has found. Its nodes are kept.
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
