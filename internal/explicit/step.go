package explicit

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// A Transition is a step with the state that it leads to.
type Transition struct {
	Step verdict.Step
	To   verdict.State
}

// Successors gives the steps of s, which are none in a deadlock, and its first fault. A faulty step
// is left out, and does not stop the others.
func (m *Machine) Successors(s verdict.State) ([]Transition, *verdict.Fault) {
	ev := &evaluator{machine: m, state: s}
	committed := slices.ContainsFunc(m.model.Agents, func(a *frontend.Agent) bool { return location(a, s).Committed })
	offers, fault := ev.offers(committed)
	steps := m.candidates(offers)
	if committed {
		steps = slices.DeleteFunc(steps, func(step verdict.Step) bool { return !m.leavesCommitted(step, s) })
	}

	// From the highest priority down: the first executable step blocks all that rank below it.
	slices.SortStableFunc(steps, func(a, b verdict.Step) int { return m.comparePriority(b, a) })
	next := make([]Transition, 0, len(steps))
	for _, step := range steps {
		if len(next) > 0 && m.comparePriority(step, next[0].Step) < 0 {
			break
		}
		ev.state = slices.Clone(s)
		executable := false
		fault = cmp.Or(fault, catch(func() { executable = ev.execute(step) }))
		if executable {
			next = append(next, Transition{step, ev.state})
		}
	}
	return next, fault
}

// CanIdle tells whether s may stay as it is for ever, in Uppaal's reading of liveness.
func (m *Machine) CanIdle(s verdict.State) bool {
	for _, a := range m.model.Agents {
		if l := location(a, s); l.Urgent || l.Committed {
			return false
		}
	}
	offers, _ := (&evaluator{machine: m, state: s}).offers(false)
	return !slices.ContainsFunc(m.candidates(offers), func(step verdict.Step) bool {
		return step.Channel >= 0 && m.model.Channels[step.Channel].Urgent
	})
}

func (m *Machine) leavesCommitted(step verdict.Step, s verdict.State) bool {
	return slices.ContainsFunc(step.Moves, func(move verdict.Move) bool {
		return location(m.model.Agents[move.Agent], s).Committed
	})
}

func (m *Machine) comparePriority(a, b verdict.Step) int {
	return cmp.Or(
		cmp.Compare(m.channelPriority(a), m.channelPriority(b)),
		cmp.Compare(m.agentPriority(a), m.agentPriority(b)))
}

func (m *Machine) channelPriority(step verdict.Step) int {
	if step.Channel < 0 {
		return m.model.DefaultPriority
	}
	return m.model.Channels[step.Channel].Priority
}

func (m *Machine) agentPriority(step verdict.Step) int {
	highest := m.model.Agents[step.Moves[0].Agent].Priority
	for _, move := range step.Moves[1:] {
		highest = max(highest, m.model.Agents[move.Agent].Priority)
	}
	return highest
}

// execute runs the updates of a step, moves its agents, and tells whether the invariants hold.
func (ev *evaluator) execute(step verdict.Step) bool {
	agents := ev.machine.model.Agents
	for _, move := range step.Moves {
		edge := agents[move.Agent].Edges[move.Edge]
		ev.choose(edge, move.Select)
		for _, update := range edge.Updates {
			ev.discard(update)
		}
	}
	for _, move := range step.Moves {
		a := agents[move.Agent]
		ev.state[a.Cell] = a.Edges[move.Edge].To
	}
	return ev.invariantsHold()
}

func (ev *evaluator) invariantsHold() bool {
	for _, a := range ev.machine.model.Agents {
		if !ev.holds(location(a, ev.state).Invariant) {
			return false
		}
	}
	return true
}
