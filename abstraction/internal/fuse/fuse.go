// Package fuse is location abstraction, which the paper does not have, as a removal of variables.
//
// It spells a model anew: the parts of each fuse become one location, and a new variable tells in
// which part the agent is. Nothing is lost so far, for the two models have the same states and
// steps under other names. The abstraction is to remove that variable at that location, so all
// that holds of removal holds of a fuse.
package fuse

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// A Spelling is a model with its fuses spelt as variables. Agents, edges, cells and clocks keep
// their indices, and the new cells come last.
type Spelling struct {
	Model *frontend.Model
	Use   []*frontend.Abstraction // of Model; they remove the new variables, and fuse nothing

	source *frontend.Model
	groups []*group
	agents map[*frontend.Agent]*agent // by those of source that have a fuse, or observe the location of one that has
}

// A group is a fuse as it is spelt.
type group struct {
	*frontend.Fuse
	part  *frontend.Var // an index into parts while the agent is here, and else 0
	parts []int         // locations of the source; the initial one comes first
}

// An agent is one of the new model, with what has become of each location of the source.
type agent struct {
	*frontend.Agent
	places  []place // by location of the source
	origins []int   // by new location: one of the source that it stands for
}

// A place is a location of the new model and, if that is fused, which of its parts is meant.
type place struct {
	location int
	group    *group
	number   int
}

// partOf starts the name of a new variable. No name in a model can have its spaces.
const partOf = "part of "

// Spell applies the fuses of some abstractions. If they have none, the model stays as it is.
func Spell(m *frontend.Model, use []*frontend.Abstraction) (*Spelling, error) {
	s := &Spelling{Model: m, Use: use, source: m, agents: map[*frontend.Agent]*agent{}}
	fuses, err := gather(use)
	if err != nil || len(fuses) == 0 {
		return s, err
	}
	spelt := *m
	spelt.Agents, spelt.Cells, spelt.Abstractions = slices.Clone(m.Agents), slices.Clone(m.Cells), nil
	s.Model = &spelt
	isFused := func(cell int) bool { return m.Cells[cell].Var == nil && len(fuses[m.Cells[cell].Agent]) > 0 }
	for _, a := range m.Agents {
		if isFused(a.Cell) || slices.ContainsFunc(a.Observes, isFused) {
			s.spellAgent(a, fuses[a])
		}
	}
	s.observeParts()
	for i, cell := range spelt.Cells {
		if a := s.agents[cell.Agent]; a != nil {
			spelt.Cells[i].Agent = a.Agent
		}
	}
	spelt.Clocks = slices.Clone(m.Clocks)
	for i, clock := range spelt.Clocks {
		if a := s.agents[clock.Agent]; a != nil {
			spelt.Clocks[i].Agent = a.Agent
		}
	}
	s.spellQuestions()
	return s, s.spellAbstractions()
}

// declare gives a fuse its variable.
func (s *Spelling) declare(a *agent, f *frontend.Fuse) *group {
	g := &group{Fuse: f, parts: slices.Clone(f.Parts)}
	if i := slices.Index(g.parts, s.source.Cells[a.Cell].Init); i > 0 {
		g.parts[0], g.parts[i] = g.parts[i], g.parts[0]
	}
	t := tree.Range(0, len(g.parts)-1)
	g.part = &frontend.Var{Name: partOf + f.Name, Pos: f.Pos, Type: t, Storage: frontend.State, Base: len(s.Model.Cells)}
	s.Model.Cells = append(s.Model.Cells, frontend.Cell{Name: partOf + a.Name + "." + f.Name, Hi: t.Hi, Agent: a.Agent, Var: g.part})
	s.groups, a.Vars = append(s.groups, g), append(a.Vars, g.part)
	return g
}

// observeParts lets an agent see the part wherever it sees the location, so that it tells the same
// states apart as in the source.
func (s *Spelling) observeParts() {
	parts := map[int][]int{} // by the cell of the location; they ascend with it
	for _, g := range s.groups {
		parts[g.Agent.Cell] = append(parts[g.Agent.Cell], g.part.Base)
	}
	for source, a := range s.agents {
		a.Observes = slices.Clone(source.Observes)
		for _, cell := range source.Observes {
			a.Observes = append(a.Observes, parts[cell]...)
		}
	}
}

// Parts returns the new cells.
func (s *Spelling) Parts() (cells []int) {
	for _, g := range s.groups {
		cells = append(cells, g.part.Base)
	}
	return cells
}

// Order adds the new cells to a variable order, each beside the location that it is a part of.
func (s *Spelling) Order(names []string) (order []string) {
	beside := map[string][]string{}
	for _, g := range s.groups {
		beside[g.Agent.Name] = append(beside[g.Agent.Name], s.Model.Cells[g.part.Base].Name)
	}
	for _, name := range names {
		order = append(append(order, name), beside[name]...)
	}
	return order
}
