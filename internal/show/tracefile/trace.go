// Package tracefile turns traces into JSON and back. Agents, locations and variables go by name,
// so that a saved trace still means something after the model is edited.
package tracefile

import (
	"math/big"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// A Trace is a verdict.Trace with names for numbers.
type Trace struct {
	States   []Values `json:"states"`
	Steps    []Step   `json:"steps"`
	Loop     *int     `json:"loop"`
	Spurious bool     `json:"spurious,omitempty"`

	// With time, each state is entered with its Clocks, and then its Delay passes.
	Delays []Time            `json:"delays,omitzero"`
	Clocks []map[string]Time `json:"clocks,omitzero"`

	model         *frontend.Model
	unnamed       []verdict.State
	unnamedClocks [][]*big.Rat
}

// A Step leads from one state to the next. With no moves the state repeats.
type Step struct {
	Moves   []Move `json:"moves"`
	Channel string `json:"channel,omitempty"`
	Idle    bool   `json:"idle,omitempty"`
}

// A Move is one agent's part in a step.
type Move struct {
	Agent  string `json:"agent"`
	From   string `json:"from"`
	To     string `json:"to"`
	Select Values `json:"select,omitempty"`
	Line   int    `json:"line,omitempty"` // of the edge, for readers; a replay ignores it
}

// Name returns t with the names that m gives to its parts. The states and clocks are left for Fill.
func Name(m *frontend.Model, t *verdict.Trace) *Trace {
	if t == nil {
		return nil
	}
	named := &Trace{States: []Values{}, Steps: []Step{}, Spurious: t.Spurious, model: m, unnamed: t.States}
	for _, step := range t.Steps {
		named.Steps = append(named.Steps, NameStep(m, step))
	}
	if t.Loop >= 0 {
		named.Loop = new(t.Loop)
	}
	if t.Delays != nil {
		named.Clocks, named.unnamedClocks = []map[string]Time{}, t.Clocks
	}
	for _, delay := range t.Delays {
		named.Delays = append(named.Delays, Time{delay})
	}
	return named
}

// NameState returns a state with its locations and enumerations by name.
func NameState(m *frontend.Model, state verdict.State) Values {
	values := make(Values, len(state))
	for i, cell := range m.Cells {
		values[i] = NameValue(cell, state[i])
	}
	return values
}

// NameValue returns what one cell holds, as NameState does.
func NameValue(cell frontend.Cell, n int) Value {
	if cell.Var == nil {
		return Value{Name: cell.Name, Word: cell.Agent.Locations[n].Name, Number: n}
	}
	return variable(cell.Name, cell.Enum, n)
}

func variable(name string, enum *frontend.Enum, n int) Value {
	if enum == nil {
		return Value{Name: name, Number: n}
	}
	return Value{Name: name, Word: enum.Spell(n), Number: n}
}

// NameStep returns a step by names.
func NameStep(m *frontend.Model, step verdict.Step) Step {
	named := Step{Moves: []Move{}, Idle: step.Idle}
	if len(step.Moves) > 0 && step.Channel >= 0 {
		named.Channel = m.Channels[step.Channel].Name
	}
	for _, move := range step.Moves {
		named.Moves = append(named.Moves, NameMove(m, move))
	}
	return named
}

// NameMove returns a move by names.
func NameMove(m *frontend.Model, move verdict.Move) Move {
	agent := m.Agents[move.Agent]
	edge := agent.Edges[move.Edge]
	var chosen Values
	for i, value := range move.Select {
		chosen = append(chosen, variable(edge.Select[i].Name, edge.Select[i].Type.Enum, value))
	}
	return Move{
		Agent: agent.Name, From: agent.Locations[edge.From].Name, To: agent.Locations[edge.To].Name,
		Select: chosen, Line: edge.Pos.Line,
	}
}
