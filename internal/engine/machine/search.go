package machine

import (
	"math"
	"math/big"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/engine/walk"
)

// Saturation is by far the fastest way to all states, but it shows none until it ends. So it takes
// turns, on budgets that grow, with a breadth-first search for what is shallow, random walks
// for what is deep, and a plain list of the states in case they are few.
// Budgets count work, not time, so that every run gives the same answers.
const (
	firstTurn  = 1 << 18
	turnGrowth = 4
	shallow    = 64 // more work for each bit of a state, which buys the first few layers at any size
	sideShare  = 16 // saturation's budget over that of each other search
)

// search is the state of the exploration of a Graph. Its nodes are kept.
type search struct {
	reached, frontier bdd.Node // by saturation; the frontier's steps are not yet followed
	seen, layer       bdd.Node // breadth first
	complete          bool
	budget            int64
	size              *big.Int

	flood     *walk.Flood
	uncovered bool // reached was listed, so pending links are not yet built from it
}

func newSearch(g *Graph) search {
	keep := func() bdd.Node { return g.Keep(g.Initial) }
	return search{reached: keep(), frontier: keep(), seen: keep(), layer: keep(), budget: g.Tuning.Budget(firstTurn)}
}

// A Watcher looks at states as a search finds them. Both functions return true to end it.
type Watcher struct {
	// Sees is given states that Known has.
	Sees func(set bdd.Node) bool
	// Walks, which may be nil, is called at each concrete state of a walk, to ask Met.
	Walks func() bool
}

// Known returns the states that were found so far. Each has a path within them from an initial one.
func (g *Graph) Known() bdd.Node {
	if g.complete {
		return g.reached
	}
	return g.Or(g.reached, g.seen)
}

// Complete reports whether Known has all reachable states.
func (g *Graph) Complete() bool { return g.complete }

// Reachable returns all reachable states.
func (g *Graph) Reachable() bdd.Node {
	g.Search(nil)
	return g.reached
}

// States returns the number of reachable states if the search is complete, or else nil.
func (g *Graph) States() *big.Int {
	if g.complete && g.size == nil {
		g.Phase("count")
		g.size = g.Size(g.reached)
	}
	return g.size
}

// Search explores the graph until it is complete or the watcher, which may be nil, has seen enough.
// No assumption fails in what a watcher is shown at the end; before that it should call Verify.
func (g *Graph) Search(w *Watcher) {
	defer g.Release(g.Mark())
	if w != nil && !g.complete && !g.Tuning.Take(tuning.StopEarly) {
		g.Reachable()
	}
	if !g.complete && w != nil && w.Sees(g.Known()) {
		return
	}
	for !g.complete {
		g.Phase("search")
		share := g.budget/sideShare + 1
		if w != nil && g.spread(w, share+g.Tuning.Budget(shallow*int64(g.Width))) || !g.complete && g.stroll(w, share) {
			return
		}
		if g.beside(g.budget, func() { g.saturate(g.budget) }); !g.complete {
			g.Verify()
			if w != nil && g.hasty() && w.Sees(g.reached) {
				return
			}
			if w == nil && !g.Assumes() && (g != g.concrete || g.flood != nil && g.flood.Abandoned) {
				g.budget = math.MaxInt64 // nothing else is waiting for a turn
			}
			g.budget = min(g.budget, math.MaxInt64/turnGrowth) * turnGrowth
		}
	}
	if w != nil {
		w.Sees(g.reached)
	}
}

// Verify starts the work again if an assumption fails in a known state.
func (g *Graph) Verify() {
	if g.Assumes() && !g.complete {
		defer g.Release(g.Mark())
		g.speculating = g != g.concrete
		g.Validate(g.View.Concretise(g.Known()))
		g.speculating = false
	}
}

func (g *Graph) finish(all bdd.Node) {
	g.set(&g.reached, all)
	g.Verify()
	g.set(&g.seen, bdd.False)
	g.set(&g.layer, bdd.False)
	g.complete = true
}

// spread adds layers breadth first.
func (g *Graph) spread(w *Watcher, budget int64) (enough bool) {
	mark := g.Mark()
	for end := g.Work() + budget; !g.complete && g.Work() < end; g.Release(mark) {
		added := g.Try(end-g.Work(), func() {
			g.Cover(g.layer)
			layer := g.Diff(g.Image(g.layer, g.steps, bdd.True), g.seen)
			g.set(&g.seen, g.Or(g.seen, layer))
			g.set(&g.layer, layer)
		})
		if added && g.layer == bdd.False {
			g.finish(g.seen)
		} else if added && w.Sees(g.layer) {
			return true
		}
	}
	return false
}

// saturate closes the frontier under the steps. That is all, unless links are pending.
func (g *Graph) saturate(budget int64) {
	mark, start := g.Mark(), g.Work()
	for ; !g.complete && g.Work()-start < budget; g.Release(mark) {
		last := false
		closed := g.Try(budget-(g.Work()-start), func() {
			g.Cover(g.frontier)
			within := bdd.True
			if last = len(g.pending) == 0; !last && g.reached != g.Initial {
				within = g.Not(g.reached)
			}
			fresh := g.Diff(g.Closure(g.frontier, g.steps, within), g.reached)
			g.set(&g.reached, g.Or(g.reached, fresh))
			g.set(&g.frontier, fresh)
		})
		if closed && (last || g.frontier == bdd.False) {
			g.finish(g.reached)
		}
	}
}
