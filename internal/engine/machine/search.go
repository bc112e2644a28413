package machine

import (
	"math"
	"math/big"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/walk"
	"github.com/symabs/symabs/internal/stress"
)

// Saturation is by far the fastest way to all states, but it shows none until it ends. So it takes
// turns, on budgets that grow, with a breadth-first search for what is shallow and random walks
// for what is deep. Budgets count work, not time, so that every run gives the same answers.
const (
	firstTurn   = 1 << 18
	turnGrowth  = 4
	sideShare   = 16      // saturation's budget over that of each other search
	walkingFrom = 1 << 22 // the budget from which walks look for goals, not only for escapes
)

// search is the state of the exploration of a Graph. Its nodes are kept.
type search struct {
	reached, frontier bdd.Node // by saturation; the frontier's steps are not yet followed
	seen, layer       bdd.Node // breadth first
	complete          bool
	budget            int64
	size              *big.Int
}

func newSearch(g *Graph) search {
	keep := func() bdd.Node { return g.Keep(g.Initial) }
	return search{reached: keep(), frontier: keep(), seen: keep(), layer: keep(), budget: stress.Budget(firstTurn)}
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
	if !g.Assumes() {
		g.budget = math.MaxInt64
	}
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
	if !g.complete && w != nil && w.Sees(g.Known()) {
		return
	}
	for !g.complete {
		g.Phase("search")
		share := g.budget/sideShare + 1
		if g.stroll(w, share) || w != nil && g.spread(w, share) || g.saturate(w, g.budget) {
			return
		}
		if !g.complete {
			g.Verify()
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
		g.Validate(g.View.Concretise(g.Known()))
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
func (g *Graph) saturate(w *Watcher, budget int64) (enough bool) {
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
		} else if closed && w != nil && w.Sees(g.frontier) {
			return true
		}
	}
	return false
}

// stroll takes random walks, where they may meet an escape or a goal.
func (g *Graph) stroll(w *Watcher, budget int64) (enough bool) {
	looking := w != nil && w.Walks != nil && g.budget >= stress.Budget(walkingFrom)
	if !looking && !g.Assumes() {
		return false
	}
	if g.walker == nil {
		g.walker = walk.New(g.Program, g.Decode(g.Origin))
	}
	for end := g.Work() + budget; g.Work() < end; {
		g.Charge(g.walker.Step())
		if g.walker.Escaped != nil {
			g.relax(g.walker.Escaped, &g.walker.Eval)
		}
		if looking && w.Walks() {
			return true
		}
	}
	return false
}

// walked returns the current walk, once it is clear that it rests on no failed assumption.
func (m *Machine) walked() []blast.Point {
	defer m.Release(m.Mark())
	var run []blast.Point
	visited, levels := bdd.False, m.Levels(m.State, blast.Before)
	for _, state := range m.walker.Run() {
		if run = append(run, m.Encode(state)); m.Assumes() {
			visited = m.Or(visited, m.Only(run[len(run)-1], levels))
		}
	}
	m.Validate(visited)
	return run
}

// Met returns the run of a walk if the state at its end meets a goal, or else nil.
func (m *Machine) Met(goal *term.Term) []blast.Point {
	at := &m.walker.Eval
	// To find out whether a state is a deadlock is costly, so it is only done where it matters.
	var holds [2]bool
	for i := range holds {
		at.Deadlock = i == 1
		at.At(m.walker.State())
		holds[i] = at.Holds(goal)
	}
	if holds[0] && holds[1] || holds[0] != holds[1] && holds[1] == m.Stuck(m.walker.State()) {
		return m.walked()
	}
	return nil
}
