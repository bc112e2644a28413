package ground

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
)

// A listener is an agent with edges that receive on the channel of a broadcast.
type listener struct {
	offers []offer
	taken  []*term.Term // the first that holds is the offer that it takes

	joins     *term.Term
	committed *term.Term // it joins from a committed location
	input     int        // the cell that chooses among the offers; -1 if there is none
	dilemma   *term.Term // two of them stand
}

// listeners reads the guards of an audience, which is listed agent by agent.
func (x *executor) listeners(audience []offer) []listener {
	var listeners []listener
	for len(audience) > 0 {
		n := 1
		for n < len(audience) && audience[n].agent == audience[0].agent {
			n++
		}
		listeners, audience = append(listeners, x.listener(audience[:n])), audience[n:]
	}
	return listeners
}

// listener lets an input choose among the offers from one location. Every value of it is a valid
// choice: the first enabled offer from that number on, or else the last enabled one.
func (x *executor) listener(offers []offer) listener {
	l := listener{offers: offers, taken: make([]*term.Term, len(offers)), joins: x.False, committed: x.False, input: -1, dilemma: x.False}
	rank, most := x.ranks(offers), 0
	for _, r := range rank {
		most = max(most, r)
	}
	choice := x.False
	if agent := offers[0].agent.Index; most > 0 {
		l.input = x.g.input(input{agent: agent, options: most + 1}, agent, 0, most)
		choice = x.before(l.input)
	}
	later := map[int]*term.Term{} // by location: a later offer is enabled
	for i := len(offers) - 1; i >= 0; i-- {
		enabled, from := x.enabled(offers[i]), offers[i].edge().From
		if later[from] == nil {
			later[from] = x.False
		}
		l.taken[i] = x.And(enabled, x.Or(x.Not(later[from]), x.Le(choice, x.Const(rank[i]))))
		l.dilemma = x.Or(l.dilemma, x.And(enabled, later[from]))
		later[from], l.joins = x.Or(later[from], enabled), x.Or(l.joins, enabled)
		if offers[i].fromCommitted() {
			l.committed = x.Or(l.committed, enabled)
		}
	}
	return l
}

// ranks numbers the offers from each location. Where choices are spelt out, offers in a row that
// plainly exclude each other share a number.
func (x *executor) ranks(offers []offer) []int {
	rank, last := make([]int, len(offers)), map[int][]int{} // by location: the offers of the last number
	for i, o := range offers {
		from := o.edge().From
		overlaps := func(k int) bool {
			x.tick(1)
			return x.g.Spelt == 0 || !term.Exclusive(x.enabled(offers[k]), x.enabled(o))
		}
		if group := last[from]; group != nil {
			if rank[i] = rank[group[0]]; slices.ContainsFunc(group, overlaps) {
				rank[i], last[from] = rank[i]+1, nil
			}
		}
		last[from] = append(last[from], i)
	}
	return rank
}

// hear runs the edge that the listener takes, if any.
func (x *executor) hear(l listener) []Move {
	moves := make([]Move, 0, len(l.offers))
	none := x.True
	for i, o := range l.offers {
		moves = append(moves, Move{o.agent.Index, o.index, x.bind(o), x.And(none, l.taken[i]), false})
		none = x.And(none, x.Not(l.taken[i]))
	}
	var from func(i int)
	from = func(i int) {
		if i < len(l.offers) {
			x.fork(l.taken[i], func() { x.take(l.offers[i]) }, func() { from(i + 1) })
		}
	}
	from(0)
	return moves
}
