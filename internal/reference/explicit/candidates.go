package explicit

import (
	"cmp"
	"iter"
	"slices"
	"sort"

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
				o, ok, f := ev.offer(verdict.Move{Agent: i, Edge: e, Select: values})
				if ok {
					o.Select = slices.Clone(values)
					offers = append(offers, o)
				}
				if !committed || location(a, ev.state).Committed {
					fault = cmp.Or(fault, f)
				}
			}
		}
	}
	return offers, fault
}

// offer reads the guard and the channel of a move.
func (ev *evaluator) offer(move verdict.Move) (o offer, enabled bool, fault *verdict.Fault) {
	edge := ev.machine.model.Agents[move.Agent].Edges[move.Edge]
	o = offer{move, -1, edge.Sends}
	fault = catch(func() {
		ev.choose(edge, move.Select)
		if enabled = ev.holds(edge.Guard); enabled && edge.Channel != nil {
			o.channel = ev.scalar(edge.Channel)
		}
	})
	return o, enabled && fault == nil, fault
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
func (m *Machine) candidates(offers []offer) iter.Seq[verdict.Step] {
	return func(yield func(verdict.Step) bool) {
		listening, combinations := listenersOf(offers), 0
		for _, o := range offers {
			step := func(moves ...verdict.Move) bool {
				return yield(verdict.Step{Moves: slices.Clone(moves), Channel: o.channel})
			}
			more := true
			switch {
			case o.channel < 0:
				more = step(o.Move)
			case !o.sends:
			case m.model.Channels[o.channel].Broadcast:
				first := combinations
				broadcasts([]verdict.Move{o.Move}, listening.to(o), func(moves ...verdict.Move) bool {
					if combinations > first && m.ration.refuses(combinations) {
						return false
					}
					combinations++
					more = step(moves...)
					return more
				})
			default:
				more = !slices.ContainsFunc(listening.to(o), func(r verdict.Move) bool { return !step(o.Move, r) })
			}
			if !more {
				return
			}
		}
	}
}

// allowed is candidates, less those that a committed location rules out.
func (m *Machine) allowed(offers []offer, s verdict.State) iter.Seq[verdict.Step] {
	if !m.committed(s) {
		return m.candidates(offers)
	}
	// To spare the combinations, a sender goes at once if no committed agent could take part.
	listening := listenersOf(offers)
	needed := slices.DeleteFunc(slices.Clone(offers), func(o offer) bool {
		return o.sends && !m.leavesCommitted(s, o.Move) && !m.leavesCommitted(s, listening.to(o)...)
	})
	return func(yield func(verdict.Step) bool) {
		for step := range m.candidates(needed) {
			if m.leavesCommitted(s, step.Moves...) && !yield(step) {
				return
			}
		}
	}
}

// listeners holds the moves that receive, by channel and in system order.
type listeners map[int][]verdict.Move

func listenersOf(offers []offer) listeners {
	l := listeners{}
	for _, o := range offers {
		if o.channel >= 0 && !o.sends {
			l[o.channel] = append(l[o.channel], o.Move)
		}
	}
	return l
}

// to returns the moves of other agents that can receive from a sender.
func (l listeners) to(sender offer) []verdict.Move {
	moves := l[sender.channel]
	from := func(agent int) int {
		return sort.Search(len(moves), func(i int) bool { return moves[i].Agent >= agent })
	}
	return slices.Concat(moves[:from(sender.Agent)], moves[from(sender.Agent+1):])
}

// broadcasts yields every way to extend chosen by one move of each agent in rest, until yield says no more.
func broadcasts(chosen, rest []verdict.Move, yield func(...verdict.Move) bool) (more bool) {
	if len(rest) == 0 {
		return yield(chosen...)
	}
	n := 1
	for n < len(rest) && rest[n].Agent == rest[0].Agent {
		n++
	}
	return !slices.ContainsFunc(rest[:n], func(move verdict.Move) bool { return !broadcasts(append(chosen, move), rest[n:], yield) })
}
