package refine

// This file finds the scopes (section 3.4 of the paper) in which a removal loses nothing.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// liveness tells where the value of a local cell may still be read.
type liveness struct {
	always    map[int]bool
	locations map[int]map[int]bool // by cell
}

func (l liveness) at(cell, location int) bool { return l.always[cell] || l.locations[cell][location] }

type overwrite struct {
	cell int
	edge *frontend.Edge
}

// liveness counts as reads only what decides a step or flows into the cone.
func (f *flows) liveness(c cone, pinned []int) liveness {
	l := liveness{always: map[int]bool{}, locations: map[int]map[int]bool{}}
	for _, cell := range pinned {
		l.always[cell] = true
	}
	steps, overwrites := map[*frontend.Edge]int{}, map[overwrite]int{}
	for _, s := range slices.Concat(f.program.Steps, f.program.Guards) {
		taken := map[int]*frontend.Edge{} // by agent
		for _, m := range s.Moves {
			if s.Enabled != f.program.Terms.False {
				steps[f.program.Edge(m)]++
			}
			if m.Certain {
				taken[m.Agent] = f.program.Edge(m)
			}
		}
		reads := []*term.Term{s.Enabled, s.Fault, s.Escape}
		for _, w := range s.Writes {
			if e := taken[f.program.Cells[w.Cell].Agent]; e != nil && s.Enabled != f.program.Terms.False {
				overwrites[overwrite{w.Cell, e}]++
			}
			if c[w.Cell] || f.program.Cells[w.Cell].Role != ground.Variable {
				reads = append(reads, w.Value)
			}
		}
		for _, cell := range f.program.Terms.Support(reads...) {
			e := taken[f.program.Cells[cell].Agent]
			if e == nil {
				l.always[cell] = true
				continue
			}
			if l.locations[cell] == nil {
				l.locations[cell] = map[int]bool{}
			}
			l.locations[cell][e.From] = true
		}
	}

	for cell, live := range l.locations {
		for grown := !l.always[cell]; grown; {
			grown = false
			for _, e := range f.program.Model.Agents[f.program.Cells[cell].Agent].Edges {
				if live[e.To] && !live[e.From] && overwrites[overwrite{cell, e}] < steps[e] {
					live[e.From], grown = true, true
				}
			}
		}
	}
	return l
}
