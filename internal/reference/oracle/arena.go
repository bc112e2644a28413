package oracle

import (
	"slices"

	"github.com/symabs/symabs/internal/reference/explicit"
)

// An arena gives the steps that paths may take from a state. No path goes through one that has none.
type arena func(state int) []step

// A step is a transition as paths see it.
type step struct {
	to       int
	neglects agents // those that could move, and do not; a fair path neglects none for ever
}

// agents is a set of weakly fair agents, as bits that index Model.WeaklyFair.
type agents uint64

const maxWeaklyFair = 64

// transitions gives the model's own steps from a state, with their moves.
func (o *Oracle) transitions(state int) []explicit.Transition {
	if _, ok := o.listed[state]; !ok {
		o.listed[state], _ = o.Machine.Successors(o.States[state])
	}
	return o.listed[state]
}

// unrestricted is the arena of the model itself.
func (o *Oracle) unrestricted(idle bool) arena {
	return func(state int) (steps []step) {
		idles := idle && o.canIdle[state]
		if len(o.Model.WeaklyFair) > 0 {
			return o.steps(state, o.transitions(state), idles)
		}
		// Who moves does not matter, so the interpreter need not run again.
		for _, to := range o.Graph.Next[state] {
			steps = append(steps, step{to: to})
		}
		if len(steps) == 0 || idles {
			steps = append(steps, step{to: state})
		}
		return steps
	}
}

// steps gives those of a state in which just some transitions are possible. With none, it repeats.
func (o *Oracle) steps(state int, possible []explicit.Transition, idles bool) (steps []step) {
	var able agents
	for _, t := range possible {
		able |= o.movers(t)
	}
	for _, t := range possible {
		to, _ := o.Graph.Number(t.To)
		if s := (step{to, able &^ o.movers(t)}); !slices.Contains(steps, s) {
			steps = append(steps, s)
		}
	}
	if len(steps) == 0 || idles {
		steps = append(steps, step{state, able})
	}
	return steps
}

func (o *Oracle) movers(t explicit.Transition) (movers agents) {
	for i, a := range o.Model.WeaklyFair {
		if explicit.TakesPart(a, t.Step) {
			movers |= 1 << i
		}
	}
	return movers
}
