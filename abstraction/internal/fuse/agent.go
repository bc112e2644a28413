package fuse

// This file spells an agent graph: guards and invariants test the part, and edges set it.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

func (s *Spelling) spellAgent(source *frontend.Agent, fuses []*frontend.Fuse) {
	clone := *source
	clone.Vars, clone.Locations, clone.Edges = slices.Clone(source.Vars), nil, nil
	a := &agent{Agent: &clone, places: make([]place, len(source.Locations))}
	for _, f := range fuses {
		g := s.declare(a, f)
		for number, part := range g.parts {
			a.places[part] = place{group: g, number: number}
		}
	}
	for i, l := range source.Locations {
		g := a.places[i].group
		if g != nil && g.Parts[0] != i {
			a.places[i].location = a.places[g.Parts[0]].location
			continue
		} else if g != nil {
			l = g.location()
		}
		a.places[i].location = len(a.Locations)
		a.Locations, a.origins = append(a.Locations, l), append(a.origins, i)
	}
	for _, e := range source.Edges {
		a.Edges = append(a.Edges, a.edge(e))
	}
	cell := &s.Model.Cells[a.Cell]
	cell.Hi, cell.Init = len(a.Locations)-1, a.places[cell.Init].location
	s.Model.Agents[a.Index], s.agents[source] = a.Agent, a
}

// location returns the one that stands for the parts, where the first of them was drawn.
func (g *group) location() *frontend.Location {
	first := g.Agent.Locations[g.Parts[0]]
	return &frontend.Location{
		Name: g.Name, Pos: g.Pos, Invariant: g.invariant(), Urgent: first.Urgent, Committed: first.Committed, Point: first.Point,
	}
}

// invariant asks for that of the part which the agent is in. One that all parts share needs no test.
func (g *group) invariant() *frontend.Expr {
	var each []*frontend.Expr
	first, shared := g.Agent.Locations[g.parts[0]].Invariant, true
	for number, part := range g.parts {
		e := g.Agent.Locations[part].Invariant
		if shared = shared && e != nil && tree.Equal(e, first); e != nil {
			each = append(each, at(e.Pos, tree.Or(g.compare(frontend.OpNe, number), e)))
		}
	}
	switch {
	case len(each) == 0:
		return nil
	case shared:
		return first
	}
	return at(each[0].Pos, tree.And(each...))
}

func (a *agent) edge(source *frontend.Edge) *frontend.Edge {
	e, from, to := *source, a.places[source.From], a.places[source.To]
	e.From, e.To, e.Updates = from.location, to.location, slices.Clone(source.Updates)
	if from.group != nil || to.group != nil {
		e.Nails, e.Points = nil, frontend.EdgePoints{} // an end may have moved
	}
	if from.group != nil {
		pos := source.Pos
		if source.Guard != nil {
			pos = source.Guard.Pos
		}
		// The part comes first, so that the guard and the channel cannot fault in another.
		e.Guard = at(pos, tree.And(from.group.compare(frontend.OpEq, from.number), source.Guard))
	}
	if from.group != nil && from.group != to.group {
		e.Updates = append(e.Updates, at(e.Pos, from.group.set(0)))
	}
	if to.group != nil {
		e.Updates = append(e.Updates, at(e.Pos, to.group.set(to.number)))
	}
	return &e
}

func (g *group) compare(op frontend.Op, number int) *frontend.Expr {
	return tree.Test(op, tree.Name(g.part), tree.Const(g.part.Type, number))
}

func (g *group) set(number int) *frontend.Expr {
	return tree.Assign(tree.Name(g.part), tree.Const(g.part.Type, number))
}

// at gives a new expression the place that messages about it should name.
func at(pos frontend.Pos, e *frontend.Expr) *frontend.Expr {
	e.Pos = pos
	return e
}
