// Package explicit interprets a model one state at a time. It shares nothing with the symbolic
// engine but the front end, so it can replay the engine's traces and judge its answers in tests;
// it also drives the simulator. Time is exact: clocks and delays are rationals.
package explicit

import (
	"errors"
	"math/big"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// ErrLimit says that there are more states than the caller allowed.
var ErrLimit = errors.New("too many states")

// A Machine runs a model. It is safe for concurrent use, and never changes a state that it is given.
// Its clocks stand still, at 0 unless it comes from At or After.
type Machine struct {
	model   *frontend.Model
	indices []int     // 0, 1, 2, …: the value of a channel or clock variable is its index in the model
	leaving [][][]int // for each agent and location, the edges that start there
	ranked  bool      // steps may differ in priority
	urgent  bool      // some channel is

	clocks   []*big.Rat
	watchers []func(clock, number int)
	ration   *ration // nil if every step is tried
}

// New prepares to run m.
func New(m *frontend.Model) *Machine {
	mc := &Machine{model: m}
	for i := range max(len(m.Channels), len(m.Clocks)) {
		mc.indices = append(mc.indices, i)
	}
	for _, c := range m.Channels {
		mc.urgent, mc.ranked = mc.urgent || c.Urgent, mc.ranked || c.Priority != m.DefaultPriority
	}
	for _, a := range m.Agents {
		leaving := make([][]int, len(a.Locations))
		for i, e := range a.Edges {
			leaving[e.From] = append(leaving[e.From], i)
		}
		mc.leaving, mc.ranked = append(mc.leaving, leaving), mc.ranked || a.Priority != m.Agents[0].Priority
	}
	return mc.atStart()
}

// Eval gives the value in s of a scalar expression that changes nothing. That of a clock's place
// is its index in the model.
func (m *Machine) Eval(e *frontend.Expr, s verdict.State) (value int, fault *verdict.Fault) {
	ev := evaluator{machine: m, state: s}
	fault = catch(func() { value = ev.scalar(e) })
	return value, fault
}

// Value is Eval for an expression of any type, whose scalars it gives.
func (m *Machine) Value(e *frontend.Expr, s verdict.State) (scalars []int, fault *verdict.Fault) {
	ev := evaluator{machine: m, state: s}
	fault = catch(func() { scalars = ev.value(e) })
	return scalars, fault
}

func location(a *frontend.Agent, s verdict.State) *frontend.Location {
	return a.Locations[s[a.Cell]]
}
