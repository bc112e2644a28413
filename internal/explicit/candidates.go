package explicit

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// An offer is an enabled edge with its select values.
type offer struct {
	verdict.Move
	channel int // -1 on an internal edge
	sends   bool
}

// offers lists the enabled edges in system order, with the first fault of a guard or a channel
// expression. While some agent is committed, only the faults of committed agents count.
func (ev *evaluator) offers(committed bool) (offers []offer, fault *verdict.Fault) {
	for i, a := range ev.machine.model.Agents {
		for _, e := range ev.machine.leaving[i][ev.state[a.Cell]] {
			edge := a.Edges[e]
			for values, more := firstChoice(edge), true; more; more = nextChoice(edge, values) {
				f := catch(func() {
					ev.choose(edge, values)
					if !ev.holds(edge.Guard) {
						return
					}
					channel := -1
					if edge.Channel != nil {
						channel = ev.scalar(edge.Channel)
					}
					offers = append(offers, offer{verdict.Move{Agent: i, Edge: e, Select: slices.Clone(values)}, channel, edge.Sends})
				})
				if !committed || location(a, ev.state).Committed {
					fault = cmp.Or(fault, f)
				}
			}
		}
	}
	return offers, fault
}

func firstChoice(edge *frontend.Edge) (values []int) {
	for _, v := range edge.Select {
		values = append(values, v.Type.Lo)
	}
	return values
}

// nextChoice advances the select values like an odometer, and tells whether any were left.
func nextChoice(edge *frontend.Edge, values []int) bool {
	for i, v := range slices.Backward(edge.Select) {
		if values[i] < v.Type.Hi {
			values[i]++
			return true
		}
		values[i] = v.Type.Lo
	}
	return false
}

// choose binds the select variables of an edge, and nothing else.
func (ev *evaluator) choose(edge *frontend.Edge, values []int) {
	ev.bound = ev.bound[:0]
	for i, v := range edge.Select {
		ev.bound = append(ev.bound, binding{v, place{values[i : i+1], v.Type, v}})
	}
}

// candidates joins offers into internal steps, handshakes and broadcasts.
func (m *Machine) candidates(offers []offer) (steps []verdict.Step) {
	for _, o := range offers {
		switch {
		case o.channel < 0:
			steps = append(steps, verdict.Step{Moves: []verdict.Move{o.Move}, Channel: -1})
		case !o.sends:
		case m.model.Channels[o.channel].Broadcast:
			steps = broadcasts(steps, o.channel, []verdict.Move{o.Move}, receivers(offers, o))
		default:
			for _, r := range receivers(offers, o) {
				steps = append(steps, verdict.Step{Moves: []verdict.Move{o.Move, r}, Channel: o.channel})
			}
		}
	}
	return steps
}

func receivers(offers []offer, sender offer) (moves []verdict.Move) {
	for _, o := range offers {
		if o.channel == sender.channel && !o.sends && o.Agent != sender.Agent {
			moves = append(moves, o.Move)
		}
	}
	return moves
}

// broadcasts appends every way to extend chosen by one move of each agent in rest.
func broadcasts(steps []verdict.Step, channel int, chosen, rest []verdict.Move) []verdict.Step {
	if len(rest) == 0 {
		return append(steps, verdict.Step{Moves: slices.Clone(chosen), Channel: channel})
	}
	n := 1
	for n < len(rest) && rest[n].Agent == rest[0].Agent {
		n++
	}
	for _, move := range rest[:n] {
		steps = broadcasts(steps, channel, append(chosen, move), rest[n:])
	}
	return steps
}
