package ground

import (
	"fmt"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

// A move is an edge with values for its selects, on one particular channel if it has one.
type move struct {
	agent   *frontend.Agent
	edge    *frontend.Edge
	values  []int
	channel int // -1 for none
	enabled *term.Term
}

func (m *move) String() string {
	s := fmt.Sprintf("%s %s -> %s", m.agent.Name, m.agent.Locations[m.edge.From].Name, m.agent.Locations[m.edge.To].Name)
	var bindings []string
	for i, v := range m.edge.Select {
		bindings = append(bindings, fmt.Sprintf("%s = %d", v.Name, m.values[i]))
	}
	if bindings != nil {
		s += " [" + strings.Join(bindings, ", ") + "]"
	}
	return s
}

func (m *move) committed() bool { return m.agent.Locations[m.edge.From].Committed }

// addMoves lists the moves of an edge, and the faults of its guard and channel.
func (n *network) addMoves(a *frontend.Agent, e *frontend.Edge) {
	n.at = e.Pos
	box := make([]Span, len(e.Select))
	for i, v := range e.Select {
		box[i] = Span{Lo: v.Type.Lo, Hi: v.Type.Hi}
	}
	source := n.isAt(a, e.From)
	var guard *term.Term
	var channel place
	evaluate := func() []Fault {
		for i, v := range e.Select {
			n.selected[v] = n.Unknown(box[i].Lo, box[i].Hi, false)
		}
		guard, channel = n.True, nil
		return n.try(source, func() {
			if e.Guard != nil {
				guard = n.truth(e.Guard)
			}
			if e.Channel != nil {
				n.branch(guard, func() { channel = n.place(e.Channel) }, nil)
			}
		}).faults
	}

	var faults []Fault
	search(box, func() bool { return len(evaluate()) > 0 || guard != n.False }, func() bool {
		n.tick()
		own := evaluate()
		faults = append(faults, own...)
		m := move{a, e, make([]int, len(box)), -1, n.And(source, guard, n.Not(n.anyFault(own)))}
		for i, s := range box {
			m.values[i] = s.Lo
		}
		if e.Channel == nil {
			n.addMove(m)
		}
		for _, s := range channel {
			if s.v != nil {
				n.addMove(move{a, e, m.values, s.base + s.offset, n.And(m.enabled, s.when)})
			}
		}
		return true
	})

	if !a.Locations[e.From].Committed {
		source = n.And(source, n.Not(n.committed))
	}
	if faults = n.under(n.True, faults); faults != nil {
		label := fmt.Sprintf("%s %s -> %s, faults of the guard", a.Name, a.Locations[e.From].Name, a.Locations[e.To].Name)
		n.guardFaults = append(n.guardFaults, Rule{Label: label, Pos: e.Pos, Guard: n.And(source, n.anyFault(faults)), Faults: faults})
	}
}

func (n *network) addMove(m move) {
	if term.Assume(m.enabled).Impossible() {
		return
	}
	if n.moves++; n.moves > 2*maxCandidates {
		refuse(m.edge.Pos, "cannot export this edge: its select values bring the model to more than %d moves", 2*maxCandidates)
	}
	if m.channel >= 0 && !m.edge.Sends {
		n.receivers[m.channel] = append(n.receivers[m.channel], &m)
	} else {
		n.leaders = append(n.leaders, &m)
	}
}

// perform runs the updates of a move.
func (n *network) perform(m *move) {
	for i, v := range m.edge.Select {
		n.selected[v] = n.Const(m.values[i])
	}
	for _, u := range m.edge.Updates {
		n.value(u)
	}
}

// invariant returns whether an agent's invariant holds.
func (x *machine) invariant(a *frontend.Agent) *term.Term {
	holds := x.True
	for i, l := range a.Locations {
		if l.Invariant != nil {
			here := x.isAt(a, i)
			x.branch(here, func() { holds = x.And(holds, x.Or(x.Not(here), x.truth(l.Invariant))) }, nil)
		}
	}
	return holds
}
