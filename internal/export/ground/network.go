package ground

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

// A network puts the agents' moves together into candidate steps.
type network struct {
	*machine
	committed *term.Term // some agent is in a committed location
	watched   []watch

	moves       int
	leaders     []*move         // internal and sending
	receivers   map[int][]*move // by channel, in the order of the agents
	guardFaults []Rule

	candidates []candidate
	urgent     []*term.Term // each forbids idling
}

// A watch is the invariant of an agent that has one, in the source state.
type watch struct {
	agent  *frontend.Agent
	holds  *term.Term
	faults []Fault
}

// A part is a move that a candidate makes where when holds.
type part struct {
	*move
	when *term.Term
}

// A candidate is a step before priorities. Its Guard says nothing yet of faults and invariants.
type candidate struct {
	Rule
	parts      []part
	invariants *term.Term // hold afterwards
}

func newNetwork(x *machine) *network {
	n := &network{machine: x, receivers: map[int][]*move{}}
	var committed []*term.Term
	for _, a := range x.model.Agents {
		for i, l := range a.Locations {
			if l.Committed {
				committed = append(committed, x.isAt(a, i))
			}
			if l.Committed || l.Urgent {
				n.urgent = append(n.urgent, x.isAt(a, i))
			}
		}
		if w := n.watch(a); w.holds != x.True || len(w.faults) > 0 {
			n.watched = append(n.watched, w)
		}
	}
	n.committed = x.Or(committed...)
	for _, a := range x.model.Agents {
		for _, e := range a.Edges {
			n.addMoves(a, e)
		}
	}
	for _, m := range n.leaders {
		n.lead(m)
	}
	return n
}

func (n *network) watch(a *frontend.Agent) watch {
	w := watch{agent: a}
	w.faults = n.try(n.True, func() { w.holds = n.invariant(a) }).faults
	return w
}

// lead adds the candidates that start with a move.
func (n *network) lead(m *move) {
	n.at = m.edge.Pos
	first := part{m, n.True}
	switch {
	case m.channel < 0:
		n.add(m.String(), m.enabled, first)
	case n.model.Channels[m.channel].Broadcast:
		n.broadcast(m)
	default:
		for _, r := range n.receivers[m.channel] {
			if r.agent != m.agent {
				label := m.String() + ", " + r.String() + " on " + n.model.Channels[m.channel].Name
				n.add(label, n.And(m.enabled, r.enabled), first, part{r, n.True})
			}
		}
	}
}

func (n *network) add(label string, enabled *term.Term, parts ...part) {
	n.tick()
	lead := parts[0]
	if lead.channel >= 0 && n.model.Channels[lead.channel].Urgent {
		n.urgent = append(n.urgent, enabled)
	}
	allowed := []*term.Term{n.Not(n.committed)}
	for _, p := range parts {
		if p.committed() {
			allowed = append(allowed, p.when)
		}
	}
	c := candidate{Rule: Rule{Label: label, Pos: lead.edge.Pos, Guard: n.And(enabled, n.Or(allowed...))}, parts: parts}
	facts := term.Assume(c.Guard)
	if facts.Impossible() {
		return
	}
	if len(n.candidates) == maxCandidates {
		refuse(c.Pos, "cannot export this edge: its select values and partners bring the model to more than %d steps", maxCandidates)
	}

	var e effect
	n.try(c.Guard, func() {
		for cell, v := range facts.Cells() {
			n.set(cell, n.Const(v))
		}
		e = n.try(n.True, func() { c.invariants = n.execute(parts) })
	})
	for _, f := range n.under(n.True, e.faults) {
		if !term.Assume(c.Guard, f.When).Impossible() {
			c.Faults = append(c.Faults, f)
		}
	}
	for _, cell := range e.slots() {
		c.Writes = append(c.Writes, Write{cell, n.Unclamp(e.writes[cell])})
	}
	n.candidates = append(n.candidates, c)
}

// execute runs a candidate, and returns whether all invariants hold after it.
func (n *network) execute(parts []part) *term.Term {
	for _, p := range parts {
		n.branch(p.when, func() { n.perform(p.move) }, nil)
	}
	for _, p := range parts {
		n.set(p.agent.Cell, n.If(p.when, n.Const(p.edge.To), n.memory[p.agent.Cell]))
	}
	holds := n.True
	for _, before := range n.watched {
		// An invariant that the step leaves as it was holds still: it does in every reachable state.
		if w := n.watch(before.agent); w.holds != before.holds || !slices.Equal(w.faults, before.faults) {
			n.faults = append(n.faults, n.under(holds, w.faults)...)
			holds = n.And(holds, w.holds)
		}
	}
	return holds
}
