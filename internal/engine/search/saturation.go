package search

import (
	"math"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/schedule"
)

const (
	bitWork    = 3       // the work of a step of recursion on bits, which mostly waits for memory
	mostGrace  = 1 << 26 // for building relations
	manyAgents = 20      // whose states may be countless, so that the relations are worth waiting for
)

// saturation closes a front under the steps. That is all, unless links are pending: those are then
// built from the fresh states, and it goes on from these.
type saturation struct {
	explorer *Explorer
	front    *front

	*standing       // if it has rivals
	longest   int64 // turn
	magnitude float64
}

func newSaturation(e *Explorer) *saturation { return &saturation{explorer: e, front: e.newFront()} }

func (s *saturation) Turn(budget int64) schedule.Report {
	e, dd := s.explorer, s.explorer.dd
	mark, start := dd.Mark(), dd.Work()
	if s.standing != nil {
		// It starts from the top in each turn, so it saves up for one that is no shorter than the last.
		if s.grant(budget); (s.due-s.last().work)/bitWork <= s.longest {
			return schedule.Open
		}
		budget = (s.due - s.last().work) / bitWork
		s.longest = budget
	}
	for ; dd.Work()-start < budget; dd.Release(mark) {
		closed := false
		dd.Try(budget-(dd.Work()-start), func() { closed = s.close() })
		if closed {
			return e.finish(s.front.all)
		}
		if s.standing != nil {
			s.magnitude = max(s.magnitude, dd.Progress(e.Graph.Space.Levels))
		}
	}
	if s.standing != nil {
		s.note(s.last().work+bitWork*(dd.Work()-start), s.magnitude)
		if e.Graph.Building() && len(e.program.Model.Agents) >= manyAgents { // it finds nothing until then
			s.grace = max(s.grace, min(2*s.last().work, mostGrace))
		}
	}
	e.Verify()
	return schedule.DecidedIf(e.hasty() && e.show(s.front.all))
}

// enter makes it a rival. Where the states are countless it often ends first, however far behind it seems.
func (s *saturation) enter() {
	s.standing = s.explorer.field.enter()
	if s.benefit = 1 << 24; !s.explorer.machine.MayUseValues() { // the other back end cannot tell how far it is
		s.grace, s.explorer.turns.Growth = math.MaxInt64, turnGrowth
	}
}

// close reports whether the front has all reachable states.
func (s *saturation) close() bool {
	e, g, f := s.explorer, s.explorer.Graph, s.front
	g.Cover(f.fresh)
	within, whole := bdd.True, len(g.Pending()) == 0
	if !whole && f.all != g.Initial {
		within = e.dd.Not(f.all)
	}
	e.advance(f, g.Descendants(f.fresh, within))
	return whole || f.fresh == bdd.False
}
