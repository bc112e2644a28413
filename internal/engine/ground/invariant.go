package ground

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// watch records which cells the agent's invariants read.
func (g *grounder) watch(a *frontend.Agent) {
	x := g.executorOf(nil, func(x *executor) { x.invariant(a) })
	x.invariant(a)
	for _, cell := range x.Support(x.path, x.hazards.Fault, x.hazards.Escape) {
		g.watchers[cell] = append(g.watchers[cell], a.Index)
	}
	if g.Model.Timed {
		for _, test := range x.Tests(x.path, x.hazards.Fault, x.hazards.Escape) {
			g.watchers[firstClock+test.Value] = append(g.watchers[firstClock+test.Value], a.Index)
		}
	}
	// Past a loop that was cut short it may read others, so that must happen in no reachable state.
	if x.hazards.Escape != x.False {
		x.hazards.Fault = x.False
		g.Guards = append(g.Guards, &Step{Enabled: x.False, Hazards: x.hazards})
	}
}

// concerned returns the agents whose invariants the writes may break. The others still hold.
func (x *executor) concerned() []int {
	var agents []int
	if len(x.g.watchers) > 0 && !x.g.Tuning.Take(tuning.SkipInvariants) {
		for a := range x.g.Model.Agents {
			agents = append(agents, a)
		}
	}
	for cell := range x.store {
		agents = append(agents, x.g.watchers[cell]...)
	}
	slices.Sort(agents)
	return slices.Compact(agents)
}

// invariant goes on only where the invariant of the agent's location holds.
func (x *executor) invariant(a *frontend.Agent) {
	for i, l := range a.Locations {
		if l.Invariant != nil && x.path != x.False {
			here, holds := x.Eq(x.get(a.Cell), x.Const(i)), x.True
			x.fork(here, func() { holds = x.condition(l.Invariant) }, nil)
			x.assume(x.Or(x.Not(here), holds))
		}
	}
}
