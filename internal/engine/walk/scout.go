// Package walk visits the states of a ground program one at a time, beside the search on diagrams:
// by seeded random walks, and by listing them all where they are few.
package walk

import (
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A Scout tries steps in one state after another, until an assumption fails.
type Scout struct {
	Eval term.Evaluator
	// Escaped is set when an assumption fails where Eval stands. Overruns are left to be excused
	// on the diagrams.
	Escaped *ground.Hazards

	p      *ground.Program
	guards []*ground.Step // those that may escape
	inputs []int
}

func newScout(p *ground.Program) Scout {
	s := Scout{p: p}
	for cell, c := range p.Cells {
		if c.Role == ground.Input {
			s.inputs = append(s.inputs, cell)
		}
	}
	for _, guard := range p.Guards {
		if guard.Alarm != p.Terms.False {
			s.guards = append(s.guards, guard)
		}
	}
	return s
}

// enabled reports whether a step can be taken where Eval stands.
func (s *Scout) enabled(step *ground.Step) bool {
	if s.Eval.Holds(step.Alarm) {
		s.Escaped = &step.Hazards
		return false
	}
	return s.Eval.Holds(step.Enabled)
}
