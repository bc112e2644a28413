// Package hide builds may- and must-models by rewriting relations, after Jamroga and Kim.
//
// The map α resets a hidden cell to its initial value while its agent is in the scope, and there
// sets a merged variable from the cells that it stands for. An abstract state stands for the
// concrete ones that α sends to it and that lie in the upper local domains. Everything is done by
// quantification; no value is ever listed.
package hide

import (
	"fmt"
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/machine"
)

// A Level tells on which graph local domains are computed.
type Level uint8

// The levels.
const (
	Template Level = iota
	System
	// Typed computes no domains: a hidden cell may have any value of its range, and an edge of the
	// must-model need not start where it is certain. It suits cells that were hidden as irrelevant.
	Typed
)

// global stands for the owner of a global cell.
const global = -1

// A Plan is a set of things to hide that do not clash.
type Plan struct {
	Level  Level
	items  []*item
	byCell map[int]*item
}

// An item is one removed cell, or the cells of one merge.
type item struct {
	cells []int
	agent int
	scope []int          // ascending; nil for everywhere
	merge *frontend.Hide // nil for a removal
	pos   frontend.Pos
}

func (it *item) hiddenAt(location int) bool {
	return it.scope == nil || slices.Contains(it.scope, location)
}

// gone reports whether nothing is left of the item in any abstract state.
func (it *item) gone() bool { return it.scope == nil && it.merge == nil }

// NewPlan combines abstractions. Two removals of one cell join their scopes; a merge shares no cell.
func NewPlan(m *frontend.Model, use []*frontend.Abstraction, level Level) (*Plan, error) {
	p := &Plan{Level: level, byCell: map[int]*item{}}
	names := map[string]*frontend.Hide{}
	for _, a := range use {
		for _, h := range a.Hides {
			if err := p.add(m, h, names); err != nil {
				return nil, err
			}
		}
	}
	for _, it := range p.items {
		if it.agent != global && len(it.scope) == len(m.Agents[it.agent].Locations) {
			it.scope = nil
		}
	}
	return p, nil
}

func (p *Plan) add(m *frontend.Model, h *frontend.Hide, names map[string]*frontend.Hide) error {
	agent := global
	if h.Agent != nil {
		agent = h.Agent.Index
	}
	var merged *item
	if h.Into != nil {
		name := fmt.Sprint(agent, ".", h.Into.Name)
		if other := names[name]; other == h {
			return nil
		} else if other != nil {
			return &frontend.Error{Pos: h.Pos, Message: fmt.Sprintf("this clashes with the merge at %s: both make a variable %q", other.Pos, h.Into.Name)}
		}
		merged = &item{cells: h.Cells, agent: agent, scope: h.Scope, merge: h, pos: h.Pos}
		p.items, names[name] = append(p.items, merged), h
	}
	for _, cell := range h.Cells {
		switch old := p.byCell[cell]; {
		case old == nil && merged != nil:
			p.byCell[cell] = merged
		case old == nil:
			p.byCell[cell] = &item{cells: []int{cell}, agent: agent, scope: h.Scope, pos: h.Pos}
			p.items = append(p.items, p.byCell[cell])
		case old == merged:
		case old.merge != nil || merged != nil:
			return &frontend.Error{Pos: h.Pos, Message: fmt.Sprintf(
				"this clashes with the item at %s: %s cannot be merged and also be hidden in another way", old.pos, m.Cells[cell].Name)}
		case old.scope == nil || h.Scope == nil:
			old.scope = nil
		default:
			old.scope = slices.Compact(slices.Sorted(slices.Values(slices.Concat(old.scope, h.Scope))))
		}
	}
	return nil
}

// Named returns the cells that are hidden somewhere, ascending.
func (p *Plan) Named() []int { return slices.Sorted(maps.Keys(p.byCell)) }

// Hides reports whether the cell is hidden somewhere.
func (p *Plan) Hides(cell int) bool { return p.byCell[cell] != nil }

// Configure adds what the plan needs to the configuration of a machine.
func (p *Plan) Configure(c machine.Config) machine.Config {
	c.Declared, c.Proved = map[int]bool{}, map[int]bool{}
	for _, it := range p.items {
		if it.merge != nil {
			c.Merges = append(c.Merges, it.merge)
		}
		for _, cell := range it.cells {
			c.Declared[cell], c.Proved[cell] = true, it.scope == nil
		}
	}
	return c
}
