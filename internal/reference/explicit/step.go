package explicit

import (
	"cmp"
	"math"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// A Transition is a step with the state that it leads to.
type Transition struct {
	Step   verdict.Step
	To     verdict.State
	Clocks []*big.Rat // with which To is entered
}

// Successors gives the steps that s has with no delay, and its first fault. A faulty step is left
// out, and does not stop the others.
func (m *Machine) Successors(s verdict.State) ([]Transition, *verdict.Fault) {
	next, fault, _ := m.successors(s, math.MaxInt)
	return next, fault
}

// successors gives up with ErrLimit if there are more steps to try than the limit.
func (m *Machine) successors(s verdict.State, limit int) ([]Transition, *verdict.Fault, error) {
	offers, fault := (&evaluator{machine: m, state: s}).offers(m.committed(s))
	var steps []verdict.Step
	for step := range m.allowed(offers, s) {
		if steps = append(steps, step); len(steps) > limit {
			return nil, nil, ErrLimit
		}
	}

	// From the highest priority down: the first executable step blocks all that rank below it.
	slices.SortStableFunc(steps, func(a, b verdict.Step) int { return m.comparePriority(b, a) })
	next := make([]Transition, 0, len(steps))
	for _, step := range steps {
		if len(next) > 0 && m.comparePriority(step, next[0].Step) < 0 {
			break
		}
		t, f := m.try(step, s)
		if fault = cmp.Or(fault, f); t.To != nil {
			next = append(next, t)
		}
	}
	return next, fault, nil
}

// try runs a step whose moves are enabled. It leads to nil if it faults or breaks an invariant.
func (m *Machine) try(step verdict.Step, s verdict.State) (t Transition, fault *verdict.Fault) {
	ev := &evaluator{machine: m, state: slices.Clone(s)}
	fault = catch(func() {
		if ev.execute(step) {
			t = Transition{step, ev.state, ev.machine.clocks}
		}
	})
	return t, fault
}

func (m *Machine) committed(s verdict.State) bool {
	return slices.ContainsFunc(m.model.Agents, func(a *frontend.Agent) bool { return location(a, s).Committed })
}

// leavesCommitted tells whether one of the moves starts in a committed location.
func (m *Machine) leavesCommitted(s verdict.State, moves ...verdict.Move) bool {
	return slices.ContainsFunc(moves, func(move verdict.Move) bool { return location(m.model.Agents[move.Agent], s).Committed })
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
	for _, a := range agents {
		if !ev.holds(location(a, ev.state).Invariant) {
			return false
		}
	}
	return true
}
