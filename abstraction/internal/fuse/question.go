package fuse

// This file spells the agents and the tests of locations in properties and constraints.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

func (s *Spelling) spellQuestions() {
	s.Model.Initially = each(s.source.Initially, s.atStart)
	s.Model.Fairness = each(s.source.Fairness, s.expr)
	s.Model.WeaklyFair = each(s.source.WeaklyFair, s.counterpart)
	s.Model.Properties = each(s.source.Properties, s.property)
}

func (s *Spelling) counterpart(source *frontend.Agent) *frontend.Agent {
	return s.Model.Agents[source.Index]
}

func each[T any](items []T, spell func(T) T) (spelt []T) {
	for _, item := range items {
		spelt = append(spelt, spell(item))
	}
	return spelt
}

func (s *Spelling) property(source *frontend.Property) *frontend.Property {
	p := tree.MapAtoms(source, s.expr)
	p.Pos, p.Text, p.Refused, p.Premises = source.Pos, source.Text, source.Refused, each(source.Premises, s.expr)
	for _, f := range tree.Subformulas(p.Formula) {
		f.Group = each(f.Group, s.counterpart)
	}
	if p.Extremum != nil {
		p.Extremum.Texts = source.Extremum.Texts
	}
	return p
}

// atStart spells a constraint on the initial states, in which each agent's location is known.
func (s *Spelling) atStart(e *frontend.Expr) *frontend.Expr {
	return tree.Replace(e, func(e *frontend.Expr) *frontend.Expr {
		switch {
		case e.Op != frontend.OpAt || s.agents[e.Agent] == nil:
			return nil
		case e.Value == s.source.Cells[e.Agent.Cell].Init:
			return at(e.Pos, tree.Const(tree.Bool, 1))
		}
		return at(e.Pos, tree.Const(tree.Bool, 0))
	})
}

func (s *Spelling) expr(e *frontend.Expr) *frontend.Expr {
	return tree.Replace(e, func(e *frontend.Expr) *frontend.Expr {
		switch {
		case e.Op == frontend.OpOr:
			return s.disjunction(e)
		case e.Op != frontend.OpAt || s.agents[e.Agent] == nil:
			return nil
		}
		if p := s.place(e); p.group != nil {
			return at(e.Pos, tree.And(s.locationTest(e), p.group.compare(frontend.OpEq, p.number)))
		}
		return s.locationTest(e)
	})
}

// disjunction spells a row of tests of all parts, as a fused name gives, as one of the location
// alone. A written model can then keep the property.
func (s *Spelling) disjunction(e *frontend.Expr) *frontend.Expr {
	var args []*frontend.Expr
	for rest := e.Args; len(rest) > 0; {
		if g := s.place(rest[0]).group; g != nil && s.testsAll(g, rest) {
			args, rest = append(args, s.locationTest(rest[0])), rest[len(g.parts):]
		} else {
			args, rest = append(args, s.expr(rest[0])), rest[1:]
		}
	}
	return at(e.Pos, tree.Or(args...))
}

// testsAll reports whether some operands start with a test of each part, in any order.
func (s *Spelling) testsAll(g *group, operands []*frontend.Expr) bool {
	var tested []int
	for _, e := range operands[:min(len(operands), len(g.Parts))] {
		if s.place(e).group == g {
			tested = append(tested, e.Value)
		}
	}
	slices.Sort(tested)
	return slices.Equal(tested, g.Parts)
}

// place returns what e tests, or the zero place if it is no test of an agent that is spelt anew.
func (s *Spelling) place(e *frontend.Expr) place {
	if a := s.agents[e.Agent]; a != nil && e.Op == frontend.OpAt {
		return a.places[e.Value]
	}
	return place{}
}

// locationTest returns a test of the new location in which the one that e tests lies.
func (s *Spelling) locationTest(e *frontend.Expr) *frontend.Expr {
	test := *e
	test.Agent, test.Value = s.agents[e.Agent].Agent, s.place(e).location
	return &test
}
