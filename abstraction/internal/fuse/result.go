package fuse

// This file words the results on a spelt model in terms of its source.

import (
	"fmt"
	"iter"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// Results is a sequence of results that ends at the first error.
type Results = iter.Seq2[verdict.Result, error]

// Check answers properties of the source by a check of the spelt model.
func (s *Spelling) Check(properties []*frontend.Property, check func([]*frontend.Property) Results) Results {
	if len(s.groups) == 0 {
		return check(properties)
	}
	spelt := each(properties, s.property)
	return func(yield func(verdict.Result, error) bool) {
		for r, err := range check(spelt) {
			if err == nil {
				r = s.result(r, properties[slices.Index(spelt, r.Property)])
			}
			if !yield(r, err) {
				return
			}
		}
	}
}

func (s *Spelling) result(spelt verdict.Result, p *frontend.Property) verdict.Result {
	r := spelt
	r.Property, r.Trace, r.Restore = p, s.trace(spelt.Trace), s.restore(spelt.Restore)
	r.Twins, r.Strategy = each(spelt.Twins, s.twin), s.strategy(spelt.Strategy)
	if f := spelt.Fault; f != nil {
		if r.Fault = (&verdict.Fault{Pos: f.Pos, Message: f.Message, Trace: r.Trace}); f.Trace != spelt.Trace {
			r.Fault.Trace = s.trace(f.Trace)
		}
	}
	r.Notes = each(spelt.Notes, func(note string) string { return strings.ReplaceAll(note, "."+partOf, ".") })
	if r.Trace != nil && r.Trace.Spurious {
		r.Notes = append(r.Notes, s.legend(r.Trace)...)
	}
	return r
}

// restore puts the parts of a fuse in the place of its variable.
func (s *Spelling) restore(names []string) []string {
	var all []string
	for _, name := range names {
		if !strings.Contains(name, partOf) {
			all = append(all, name)
		}
	}
	for _, g := range s.groups {
		if slices.Contains(names, g.Agent.Template+"."+g.part.Name) {
			all = append(all, each(g.partNames(), func(part string) string { return g.Agent.Template + "." + part })...)
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

func (g *group) partNames() (names []string) {
	for _, part := range g.Parts {
		names = append(names, g.Agent.Locations[part].Name)
	}
	return names
}

// legend explains the fused locations that a spurious run comes to.
func (s *Spelling) legend(t *verdict.Trace) (notes []string) {
	for _, g := range s.groups {
		note := fmt.Sprintf("%s.%s fuses %s, so the run may come to one of these and go on as from another",
			g.Agent.Template, g.Name, strings.Join(g.partNames(), ", "))
		visits := func(state verdict.State) bool { return slices.Contains(g.Parts, state[g.Agent.Cell]) }
		if !slices.Contains(notes, note) && slices.ContainsFunc(t.States, visits) {
			notes = append(notes, note)
		}
	}
	return notes
}

func (s *Spelling) twin(t verdict.Twin) verdict.Twin {
	t.Trace = s.trace(t.Trace)
	return t
}

// trace returns the same run in the source. Its steps need no change.
func (s *Spelling) trace(spelt *verdict.Trace) *verdict.Trace {
	if spelt == nil {
		return nil
	}
	t := *spelt
	t.States = each(spelt.States, s.state)
	if t.Spurious {
		s.followEdges(&t)
	}
	return &t
}

func (s *Spelling) state(spelt verdict.State) verdict.State {
	state := slices.Clone(spelt[:len(s.source.Cells)])
	for _, a := range s.agents {
		location := a.origins[spelt[a.Cell]]
		if g := a.places[location].group; g != nil {
			location = g.parts[spelt[g.part.Base]]
		}
		state[a.Cell] = location
	}
	return state
}

// followEdges puts each agent in the part that its last edge led to, for abstract states tell none.
func (s *Spelling) followEdges(t *verdict.Trace) {
	for i, state := range t.States[1:] {
		for source, a := range s.agents {
			location := t.States[i][a.Cell]
			for _, move := range t.Steps[i].Moves {
				if move.Agent == a.Index {
					location = source.Edges[move.Edge].To
				}
			}
			if a.places[location].location == a.places[state[a.Cell]].location {
				state[a.Cell] = location
			}
		}
	}
}
