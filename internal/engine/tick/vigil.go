package tick

// This file turns the search for a run that stays in a condition into one for a state. Cycles are costly
// to find among many agents, since the states that cannot last are peeled off one step at a time.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// Arming is the Channel of the step with which a vigil starts.
const Arming = -3

// A Literal is an atom, or its negation.
type Literal struct {
	Atom  *frontend.Expr
	Holds bool
}

// A Vigil watches a run from some moment on, and stops it if a condition fails.
type Vigil struct {
	From Literal // where it may start; with no atom, it starts at once
	Hold Literal
	// Safe is an expression whose value becomes false where the run is seen to last. In Whole it then does,
	// by waiting for ever. In May, no run lasts unless that can happen.
	Safe *frontend.Expr
}

// watch adds a vigil, which may be nil, given the condition that a run can end. If laps is set, a run also
// seems to last once an agent has gone twice along edges that do not lead to a later location, as one does
// on every run with infinitely many actions.
func (m *maker) watch(v *Vigil, ends *term.Term, laps bool) {
	if v == nil {
		return
	}
	cell := m.addCell(ground.Cell{Role: ground.Timer, Hi: 1, Agent: -1})
	armed, hold := m.out.Term(cell), m.out.Literal(v.Hold.Atom, v.Hold.Holds)
	for _, s := range m.out.Steps {
		s.Enabled = m.And(s.Enabled, m.Or(m.Not(armed), hold))
	}
	for agent := 0; laps && agent < len(m.out.Model.Agents); agent++ {
		ends = m.Or(ends, m.countLaps(agent, armed))
	}
	for _, s := range m.out.Steps {
		s.Revise(m.Builder)
	}
	if v.From.Atom == nil {
		m.out.Cells[cell].Init = 1
	} else {
		m.addStep(m.And(m.Not(armed), m.out.Literal(v.From.Atom, v.From.Holds)), ground.Write{Cell: cell, Value: m.True}).Channel = Arming
	}
	m.out.Values[v.Safe].Term = m.Not(m.And(armed, hold, ends))
}

// countLaps returns the condition that an agent has gone back twice under the vigil.
func (m *maker) countLaps(agent int, armed *term.Term) *term.Term {
	const twice = 2
	laps := m.out.Term(m.addCell(ground.Cell{Role: ground.Timer, Hi: twice, Agent: agent}))
	for _, s := range m.out.Steps {
		back := m.False
		for _, move := range s.Moves {
			if e := m.out.Edge(move); move.Agent == agent && e.To <= e.From {
				back = m.Or(back, move.When)
			}
		}
		if back != m.False {
			s.Writes = append(slices.Clip(s.Writes), ground.Write{Cell: laps.Value, Value: m.Min(m.Add(laps, m.And(armed, back)), m.Const(twice))})
		}
	}
	return m.Eq(laps, m.Const(twice))
}
