package fuse

// This file checks that fuses go together with the other items, and spells them as removals.

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
)

// gather returns the fuses of each agent, no two of which share a part or a name.
func gather(use []*frontend.Abstraction) (map[*frontend.Agent][]*frontend.Fuse, error) {
	type name struct {
		agent *frontend.Agent
		text  string
	}
	fuses := map[*frontend.Agent][]*frontend.Fuse{}
	claims := map[name]*frontend.Fuse{} // on the names of parts and of fused locations, which all differ
	for _, a := range use {
		for _, f := range a.Fuses {
			other := claims[name{f.Agent, f.Name}]
			if other == f {
				continue
			}
			for _, part := range f.Parts {
				key := name{f.Agent, f.Agent.Locations[part].Name}
				if rival := claims[key]; rival != nil {
					return nil, clash(f, "fuse", rival.Pos, "%s.%s cannot be a part of both", f.Agent.Name, key.text)
				}
				claims[key] = f
			}
			if other != nil {
				return nil, clash(f, "fuse", other.Pos, "both make a location %q", f.Name)
			}
			claims[name{f.Agent, f.Name}], fuses[f.Agent] = f, append(fuses[f.Agent], f)
		}
	}
	return fuses, nil
}

func clash(f *frontend.Fuse, item string, pos frontend.Pos, format string, args ...any) error {
	return &frontend.Error{Pos: f.Pos, Message: fmt.Sprintf("this clashes with the %s at %s: ", item, pos) + fmt.Sprintf(format, args...)}
}

func (s *Spelling) spellAbstractions() error {
	removals := map[*frontend.Fuse]*frontend.Hide{}
	for _, g := range s.groups {
		// With a wider scope, the must-model would also lose the edges that lead here.
		a := s.agents[g.Agent]
		removals[g.Fuse] = &frontend.Hide{Pos: g.Pos, Agent: a.Agent, Cells: []int{g.part.Base}, Scope: []int{a.places[g.Parts[0]].location}}
	}
	use := s.Use
	s.Use = nil
	for i, source := range use {
		if slices.Contains(use[:i], source) {
			continue
		}
		a := &frontend.Abstraction{Name: source.Name, Pos: source.Pos}
		for _, h := range source.Hides {
			h, err := s.hide(h)
			if err != nil {
				return err
			}
			a.Hides = append(a.Hides, h)
		}
		for _, f := range source.Fuses {
			a.Hides = append(a.Hides, removals[f])
		}
		s.Use = append(s.Use, a)
	}
	return nil
}

// hide spells an item whose scope has all the parts of each fuse, or none.
func (s *Spelling) hide(source *frontend.Hide) (*frontend.Hide, error) {
	a := s.agents[source.Agent]
	if a == nil {
		return source, nil
	}
	h := *source
	h.Agent, h.Scope = a.Agent, nil
	for _, location := range source.Scope {
		p := a.places[location]
		if g := p.group; g != nil && slices.Contains(h.Scope, p.location) {
			continue
		} else if g != nil {
			if i := slices.IndexFunc(g.Parts, func(part int) bool { return !slices.Contains(source.Scope, part) }); i >= 0 {
				return nil, clash(g.Fuse, "item", h.Pos, "its scope has %s and not %s, and fused locations must agree in every scope",
					g.Agent.Locations[location].Name, g.Agent.Locations[g.Parts[i]].Name)
			}
		}
		h.Scope = append(h.Scope, p.location)
	}
	return &h, nil
}
