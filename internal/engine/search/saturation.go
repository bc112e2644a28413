package search

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/schedule"
)

// saturation closes a front under the steps. That is all, unless links are pending: those are then
// built from the fresh states, and it goes on from these.
type saturation struct {
	explorer *Explorer
	front    *front
}

func newSaturation(e *Explorer) *saturation { return &saturation{e, e.newFront()} }

func (s *saturation) Turn(budget int64) schedule.Report {
	e, dd := s.explorer, s.explorer.dd
	mark, start := dd.Mark(), dd.Work()
	for ; dd.Work()-start < budget; dd.Release(mark) {
		closed := false
		dd.Try(budget-(dd.Work()-start), func() { closed = s.close() })
		if closed {
			return e.finish(s.front.all)
		}
	}
	e.Verify()
	return schedule.DecidedIf(e.hasty() && e.show(s.front.all))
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
