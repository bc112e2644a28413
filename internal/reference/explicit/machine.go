// Package explicit interprets a model one state at a time. It shares nothing with the symbolic
// engine but the front end, so it can replay the engine's traces and judge its answers in tests;
// it also drives the simulator.
package explicit

import (
	"errors"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// ErrLimit says that there are more states than the caller allowed.
var ErrLimit = errors.New("too many states")

// A Machine runs a model. It is safe for concurrent use, and never changes a state that it is given.
type Machine struct {
	model    *frontend.Model
	channels []int     // 0, 1, 2, …: as the value of a channel variable, its index in the model
	leaving  [][][]int // for each agent and location, the edges that start there
	ranked   bool      // steps may differ in priority
}

// New prepares to run m.
func New(m *frontend.Model) *Machine {
	mc := &Machine{model: m}
	for i, c := range m.Channels {
		mc.channels, mc.ranked = append(mc.channels, i), mc.ranked || c.Priority != m.DefaultPriority
	}
	for _, a := range m.Agents {
		leaving := make([][]int, len(a.Locations))
		for i, e := range a.Edges {
			leaving[e.From] = append(leaving[e.From], i)
		}
		mc.leaving, mc.ranked = append(mc.leaving, leaving), mc.ranked || a.Priority != m.Agents[0].Priority
	}
	return mc
}

// Eval gives the value in s of a scalar expression that changes nothing.
func (m *Machine) Eval(e *frontend.Expr, s verdict.State) (value int, fault *verdict.Fault) {
	ev := evaluator{machine: m, state: s}
	fault = catch(func() { value = ev.scalar(e) })
	return value, fault
}

func location(a *frontend.Agent, s verdict.State) *frontend.Location {
	return a.Locations[s[a.Cell]]
}
