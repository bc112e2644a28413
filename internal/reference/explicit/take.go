package explicit

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// The functions of this file answer what Successors does for one step, without listing the others:
// a broadcast alone may have a step for each combination of its receivers' edges.

// Faults tells whether a step faults in s.
func (m *Machine) Faults(s verdict.State) bool {
	ev := &evaluator{machine: m, state: s}
	offers, fault := ev.offers(m.committed(s))
	if fault != nil {
		return true
	}
	for step := range m.allowed(offers, s) {
		if _, fault := m.try(step, s); fault != nil && !m.blocked(step, s) {
			return true
		}
	}
	return false
}

// Take gives the state that a step with moves leads to, or nil if s has no such step.
func (m *Machine) Take(step verdict.Step, s verdict.State) verdict.State { return m.Follow(step, s).To }

// Follow is Take with the clocks.
func (m *Machine) Follow(step verdict.Step, s verdict.State) Transition {
	if !m.offered(step, s) || m.committed(s) && !m.leavesCommitted(s, step.Moves...) || m.blocked(step, s) {
		return Transition{}
	}
	next, _ := m.try(step, s)
	return next
}

// Among gives the steps of s that are made only of wanted moves.
func (m *Machine) Among(s verdict.State, wanted func(verdict.Move) bool) (next []Transition) {
	offers, _ := (&evaluator{machine: m, state: s}).offers(false)
	for step := range m.candidates(slices.DeleteFunc(offers, func(o offer) bool { return !wanted(o.Move) })) {
		if t := m.Follow(step, s); t.To != nil {
			next = append(next, t)
		}
	}
	return next
}

// offered tells whether the moves of a step, which may come from anywhere, are enabled and belong together.
func (m *Machine) offered(step verdict.Step, s verdict.State) bool {
	ev := &evaluator{machine: m, state: s}
	var offers []offer
	for _, move := range step.Moves {
		o, ok := ev.offerOf(move)
		if offers = append(offers, o); !ok {
			return false
		}
	}
	if first := offers[0]; first.channel >= 0 && m.model.Channels[first.channel].Broadcast {
		all, _ := ev.offers(false) // each other agent that can hear it must
		for _, move := range listenersOf(all).to(first) {
			if !slices.ContainsFunc(offers, func(o offer) bool { return o.Agent == move.Agent }) {
				return false
			}
		}
	}
	slices.SortStableFunc(offers[1:], func(a, b offer) int { return a.Agent - b.Agent })
	for candidate := range m.candidates(offers) {
		if candidate.Channel == step.Channel && slices.EqualFunc(candidate.Moves, step.Moves, SameMove) {
			return true
		}
	}
	return false
}

// offerOf gives the offer of a move, if the model has that move and it is enabled.
func (ev *evaluator) offerOf(move verdict.Move) (o offer, ok bool) {
	m := ev.machine
	if move.Agent < 0 || move.Agent >= len(m.model.Agents) {
		return o, false
	}
	a := m.model.Agents[move.Agent]
	if !slices.Contains(m.leaving[move.Agent][ev.state[a.Cell]], move.Edge) ||
		!slices.EqualFunc(a.Edges[move.Edge].Select, move.Select, func(v *frontend.Var, n int) bool { return v.Type.Lo <= n && n <= v.Type.Hi }) {
		return o, false
	}
	o, ok, _ = ev.offer(move)
	return o, ok
}

// blocked tells whether a step of higher priority is possible.
func (m *Machine) blocked(step verdict.Step, s verdict.State) bool {
	return m.ranked && m.someStep(s, func(other verdict.Step) bool { return m.comparePriority(other, step) > 0 })
}

// someStep tells whether a step of some kind would be possible if there were no priorities.
func (m *Machine) someStep(s verdict.State, kind func(verdict.Step) bool) bool {
	offers, _ := (&evaluator{machine: m, state: s}).offers(false)
	for step := range m.allowed(offers, s) {
		if kind(step) {
			if next, _ := m.try(step, s); next.To != nil {
				return true
			}
		}
	}
	return false
}
