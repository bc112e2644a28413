package explicit

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// The functions of this file are about one agent: what it sees, may choose, and takes part in.

// LookAlike tells whether two states agree on all that an agent observes.
func LookAlike(a *frontend.Agent, s, t verdict.State) bool {
	return !slices.ContainsFunc(a.Observes, func(cell int) bool { return s[cell] != t[cell] })
}

// Options lists what an agent may choose in s: the internal and sending moves whose guards hold.
// Nothing else is asked, so an option may lead to no step.
func (m *Machine) Options(a *frontend.Agent, s verdict.State) (options []verdict.Move) {
	ev := &evaluator{machine: m, state: s}
	for _, e := range m.leaving[a.Index][s[a.Cell]] {
		edge := a.Edges[e]
		if edge.Channel != nil && !edge.Sends {
			continue
		}
		for values, more := firstChoice(edge), true; more; more = nextChoice(edge, values) {
			open := false
			ev.choose(edge, values)
			if fault := catch(func() { open = ev.holds(edge.Guard) }); open && fault == nil {
				options = append(options, verdict.Move{Agent: a.Index, Edge: e, Select: slices.Clone(values)})
			}
		}
	}
	return options
}

// TakesPart tells whether an agent moves in a step.
func TakesPart(a *frontend.Agent, step verdict.Step) bool {
	return slices.ContainsFunc(step.Moves, func(move verdict.Move) bool { return move.Agent == a.Index })
}

// CanMove tells whether an agent takes part in some step of s.
func (m *Machine) CanMove(a *frontend.Agent, s verdict.State) bool {
	offers, _ := (&evaluator{machine: m, state: s}).offers(false)
	hears := map[int]bool{}
	for _, o := range offers {
		hears[o.channel] = hears[o.channel] || o.Agent == a.Index && !o.sends
	}
	// This spares the combinations of a broadcast that passes the agent by.
	offers = slices.DeleteFunc(offers, func(o offer) bool { return o.sends && o.Agent != a.Index && !hears[o.channel] })
	for step := range m.allowed(offers, s) {
		if !TakesPart(a, step) {
			continue
		}
		if next, _ := m.try(step, s); next.To != nil && !m.blocked(step, s) {
			return true
		}
	}
	return false
}

// Neglected gives a weakly fair agent that can move all round the loop of a run and never does, or nil.
// Fairness says nothing of a run with time.
func (m *Machine) Neglected(t *verdict.Trace) *frontend.Agent {
	if t.Loop < 0 || t.Delays != nil {
		return nil
	}
	for _, a := range m.model.WeaklyFair {
		if !slices.ContainsFunc(t.Steps[t.Loop:], func(step verdict.Step) bool { return TakesPart(a, step) }) &&
			!slices.ContainsFunc(t.States[t.Loop:], func(s verdict.State) bool { return !m.CanMove(a, s) }) {
			return a
		}
	}
	return nil
}
