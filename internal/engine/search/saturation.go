package search

import (
	"math"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/schedule"
)

const (
	bitWork = 3 // the work of a step of recursion on bits, which mostly waits for memory

	// The more agents, the likelier it is that their states are countless, and so the longer it is
	// worth waiting for the relations: up to this work times the cube of their number.
	graceOfOne = 384
	mostGrace  = 1 << 26
)

// saturation closes a front under the steps. That is all, unless links are pending: those are then
// built from the fresh states, and it goes on from these.
type saturation struct {
	explorer *Explorer
	front    *front
	chain    chain

	*standing // on a concrete graph
	hasRivals bool
	longest   int64 // turn
}

func newSaturation(e *Explorer) *saturation {
	s := &saturation{explorer: e, front: e.newFront()}
	if e.Graph.IsConcrete() {
		if s.standing = newStanding(); e.chained() { // which no rival takes
			s.grace = mostGrace
		}
	}
	return s
}

func (s *saturation) Turn(budget int64) schedule.Report {
	e, dd := s.explorer, s.explorer.dd
	mark, start := dd.Mark(), dd.Work()
	if s.hasRivals {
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
	}
	if s.standing != nil {
		s.note(s.last().work+bitWork*(dd.Work()-start), max(s.last().magnitude, dd.Progress(e.Graph.Space.Levels)))
		s.earnGrace()
	}
	e.Verify()
	return schedule.DecidedIf(e.hasty() && e.show(s.front.all))
}

// earnGrace gives it a core while it builds its relations, and so finds nothing, if they will be done in time.
func (s *saturation) earnGrace() {
	e, work := s.explorer, float64(s.last().work)
	most := min(graceOfOne*math.Pow(float64(len(e.program.Model.Agents)), 3), mostGrace)
	if done, building := e.Graph.Building(); building && work <= done*most {
		s.grace = max(s.grace, int64(2*work))
	}
}

// favourite reports whether it is likely to win, before any rival has started.
func (s *saturation) favourite() bool {
	const beyondList = 24 // states that take a list seconds
	return s.last().magnitude > beyondList || s.last().work < s.grace
}

// enter makes it a rival. Where the states are countless it often ends first, however far behind it seems.
func (s *saturation) enter() {
	e := s.explorer
	e.field.rivals, s.hasRivals, s.due = append(e.field.rivals, s.standing), true, s.last().work
	if s.benefit = 1 << 23; !e.machine.MayUseValues() { // the other back end cannot tell how far it is
		s.grace, e.turns.Growth = math.MaxInt64, turnGrowth
	}
}

// close reports whether the front has all reachable states.
func (s *saturation) close() bool {
	e, g, f := s.explorer, s.explorer.Graph, s.front
	g.Cover(f.fresh)
	within, whole := bdd.True, len(g.Pending()) == 0
	if whole && e.chained() {
		s.chain.close(e, f)
		return true
	}
	if !whole && f.all != g.Initial {
		within = e.dd.Not(f.all)
	}
	e.advance(f, g.Descendants(f.fresh, within))
	return whole || f.fresh == bdd.False
}
