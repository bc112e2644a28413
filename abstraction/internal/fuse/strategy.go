package fuse

// This file words a strategy for a spelt model in terms of its source. Its moves need no change.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// maxAdded bounds the rules that a strategy gains. One that asks for the fused locations of several
// agents becomes one for each combination of their parts, and nobody reads that many.
const maxAdded = 1000

func (s *Spelling) strategy(spelt *verdict.Strategy) *verdict.Strategy {
	if spelt == nil {
		return nil
	}
	out := *spelt
	out.Rules = nil
	for _, rule := range spelt.Rules {
		complete := s.eachCase(rule.Move, rule.When, nil, func(when []verdict.Condition) bool {
			out.Rules = append(out.Rules, verdict.Rule{Move: rule.Move, When: when})
			return len(out.Rules) < len(spelt.Rules)+maxAdded
		})
		if !complete {
			out.More = true
			break
		}
	}
	return &out
}

// eachCase yields, after those that are done, the conditions of the source of which one set holds just
// if the spelt ones do, where the move can be made. It stops and returns false when yield does.
func (s *Spelling) eachCase(move verdict.Move, spelt, done []verdict.Condition, yield func([]verdict.Condition) bool) bool {
	if len(spelt) == 0 {
		return yield(slices.Clone(done))
	}
	source := s.locatedBy(spelt[0].Cell)
	if source == nil {
		return s.eachCase(move, spelt[1:], append(done, spelt[0]), yield)
	}
	var here, rest []verdict.Condition
	for _, c := range spelt {
		if s.locatedBy(c.Cell) == source {
			here = append(here, c)
		} else {
			rest = append(rest, c)
		}
	}
	for location := range source.Locations {
		canMove := source.Index != move.Agent || source.Edges[move.Edge].From == location
		if canMove && s.agents[source].meets(location, here) &&
			!s.eachCase(move, rest, append(done, verdict.Condition{Cell: source.Cell, Value: location}), yield) {
			return false
		}
	}
	return true
}

// locatedBy returns the agent of the source whose location or part a cell tells, if that is spelt anew.
func (s *Spelling) locatedBy(cell int) *frontend.Agent {
	if cell >= len(s.source.Cells) {
		return s.groups[cell-len(s.source.Cells)].Agent
	}
	if c := s.source.Cells[cell]; c.Var == nil && s.agents[c.Agent] != nil {
		return c.Agent
	}
	return nil
}

// meets tells whether conditions on the agent's new location and parts hold at a location of the source.
func (a *agent) meets(location int, conditions []verdict.Condition) bool {
	p := a.places[location]
	return !slices.ContainsFunc(conditions, func(c verdict.Condition) bool {
		switch {
		case c.Cell == a.Cell:
			return c.Value != p.location
		case p.group != nil && c.Cell == p.group.part.Base:
			return c.Value != p.number
		}
		return c.Value != 0
	})
}
