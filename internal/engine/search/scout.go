package search

import (
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/term"
)

// A scout tries steps in one state after another, until an assumption fails.
type scout struct {
	eval term.Evaluator
	// escaped is set when an assumption fails where eval stands. Overruns are left to be excused
	// on the diagrams.
	escaped *ground.Hazards

	p      *ground.Program
	guards []*ground.Step // those that may escape
	inputs []int
}

func newScout(p *ground.Program) scout {
	s := scout{p: p}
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

// enabled reports whether a step can be taken where eval stands.
func (s *scout) enabled(step *ground.Step) bool {
	if s.eval.Holds(step.Alarm) {
		s.escaped = &step.Hazards
		return false
	}
	return s.eval.Holds(step.Enabled)
}

// report starts the work again if an assumption has failed.
func (s *scout) report(m *machine.Machine) {
	if s.escaped != nil {
		m.Relax(s.escaped, &s.eval)
	}
}
