package graph

import (
	"maps"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/term"
)

// This file takes from the ground steps what the text of an edge does not show.

// Learn sets Touched and Deciding, unless the model is timed.
func (t *Task) Learn(m *machine.Machine) {
	if m.Program.Model.Timed {
		return
	}
	t.Touched, t.Deciding = map[*frontend.Edge][][]int{}, map[frontend.Pos]map[int]bool{}
	for _, part := range m.Parts {
		var conditions []*term.Term
		for _, s := range part.Steps {
			conditions = append(conditions, s.Enabled)
			for _, move := range s.Moves {
				conditions = append(conditions, move.When)
			}
		}
		deciding := setOf(m.Program.Terms.Support(conditions...)...)
		for _, move := range part.Moves {
			e := m.Program.Edge(move)
			if t.Touched[e] = append(t.Touched[e], part.Touches); t.Deciding[e.Pos] == nil {
				t.Deciding[e.Pos] = map[int]bool{}
			}
			maps.Copy(t.Deciding[e.Pos], deciding)
		}
	}
}
