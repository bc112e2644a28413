package machine

import (
	"math"
	"slices"
	"sort"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/walk"
	"github.com/symabs/symabs/internal/stress"
)

// scoutingFrom is the budget from which walks look for goals, not only for escapes, and states are
// listed. What diagrams finish sooner has shortest traces, and costs nothing extra.
const scoutingFrom = turnGrowth * firstTurn

func (g *Graph) scouting() bool { return g.budget >= stress.Budget(scoutingFrom) && !stress.NoScouts }

// stroll takes random walks, where they may meet an escape or a goal.
func (g *Graph) stroll(w *Watcher, budget int64) (enough bool) {
	looking := w != nil && w.Walks != nil && g.scouting()
	if !looking && !g.Assumes() || stress.NoScouts {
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

// list goes on listing the states of the concrete graph, and completes it if they run out.
func (g *Graph) list(budget int64) {
	if g != g.concrete || g.complete || !g.scouting() || !g.Single() {
		return
	}
	if g.flood == nil {
		bytes := int64(math.MaxInt64)
		if g.maxMemory != 0 {
			bytes = g.maxMemory / 8
		}
		g.flood = walk.NewFlood(g.Program, g.Decode(g.Origin), g.Layout(), g.Width, bytes)
	}
	f := g.flood
	for end := g.Work() + budget; g.Work() < end && !f.Abandoned && !f.Done(); {
		if g.Charge(f.Step()); f.Escaped != nil {
			g.relax(f.Escaped, &f.Eval)
		}
	}
	if f.Done() {
		slices.Sort(f.States)
		g.finish(g.gather(f.States, g.Levels(g.State, blast.Before)))
		g.flood, g.uncovered = nil, true
	}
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
