package machine

import (
	"math"
	"slices"
	"sort"
	"sync"
	"sync/atomic"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/engine/walk"
)

// scoutingFrom is the budget from which walks look for goals, not only for escapes, and states are
// listed. What diagrams finish sooner has shortest traces, and costs nothing extra.
const scoutingFrom = turnGrowth * firstTurn

func (g *Graph) scouting() bool { return g.budget >= g.Tuning.Budget(scoutingFrom) }

// hasty reports whether any path to a goal will do. While the states may turn out to be few, it is
// worth waiting for all of them, and so for a shortest path.
func (g *Graph) hasty() bool {
	const patience = 16 * scoutingFrom
	return g != g.concrete || g.budget >= g.Tuning.Budget(patience) || g.flood != nil && g.flood.Abandoned
}

// stroll takes random walks, where they may meet an escape or a goal.
func (g *Graph) stroll(w *Watcher, budget int64) (enough bool) {
	looking := w != nil && w.Walks != nil && g.scouting() && g.hasty()
	if !looking && !g.Assumes() || !g.Tuning.Take(tuning.WalkAtRandom) {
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

// Met returns the run of the current walk if the state at its end meets a goal, or else nil.
func (m *Machine) Met(goal *term.Term) []blast.Point {
	// To find out whether a state is a deadlock is costly, so it is only done where it matters.
	var holds [2]bool
	at := &m.walker.Eval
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

// beside lists more states of the concrete graph on another core while work runs, and completes the
// graph if they run out. The list gets its whole budget unless work completes the graph, so the
// outcome does not depend on which core is faster.
func (g *Graph) beside(budget int64, work func()) {
	f := g.listing()
	if f == nil {
		work()
		return
	}
	var stop atomic.Bool
	var lister sync.WaitGroup
	lister.Go(func() {
		for budget > 0 && f.Running() && !stop.Load() && g.ctx.Err() == nil {
			budget -= int64(f.Step()) + 1
		}
	})
	waited := false
	defer func() {
		if stop.Store(true); !waited {
			lister.Wait()
			g.flood = nil
		}
	}()
	if work(); g.complete {
		return
	}
	lister.Wait()
	if waited = true; f.Escaped != nil {
		g.relax(f.Escaped, &f.Eval)
	}
	if !f.Running() && !f.Abandoned {
		g.Tuning.Take(tuning.ListStates)
		slices.Sort(f.States)
		g.finish(g.gather(f.States, g.Levels(g.State, blast.Before)))
		g.flood, g.uncovered = nil, true
	}
}

// listing returns the flood if it is its turn, or else nil.
func (g *Graph) listing() *walk.Flood {
	if g != g.concrete || g.complete || !g.scouting() || !g.Single() || !g.Tuning.On(tuning.ListStates) {
		return nil
	}
	if g.flood == nil {
		bytes := int64(math.MaxInt64)
		if g.maxMemory != 0 {
			bytes = g.maxMemory / 8
		}
		g.flood = walk.NewFlood(g.Program, g.Decode(g.Origin), g.Layout(), g.Width, bytes)
	}
	if g.flood.Abandoned {
		return nil
	}
	return g.flood
}

// gather returns the set of some packed states, which are sorted and agree above the levels.
func (m *Machine) gather(states []string, levels []int) bdd.Node {
	if len(states) == 0 {
		return bdd.False
	}
	if len(levels) == 0 {
		return bdd.True
	}
	mark := m.Mark()
	zeros := sort.Search(len(states), func(i int) bool { return walk.Bit(states[i], levels[0]/2) })
	set := m.Branch(levels[0], m.gather(states[:zeros], levels[1:]), m.gather(states[zeros:], levels[1:]))
	m.Release(mark, set)
	return set
}
