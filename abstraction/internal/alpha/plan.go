// Package alpha is the map α from concrete states to abstract ones, after Jamroga and Kim.
//
// It resets a hidden cell to its initial value while its agent is in the scope, and there sets a
// merged variable from the cells that it stands for. This file is what α hides: the paper's removal
// (section 3.2), merging (3.3) and scope (3.4).
package alpha

import (
	"fmt"
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/machine"
)

// Global stands for the owner of a global cell.
const Global = -1

// A Plan is a set of things to hide that do not clash.
type Plan struct {
	Items  []*Item
	byCell map[int]*Item
}

// An Item is one removed cell, or the cells of one merge.
type Item struct {
	Cells []int
	Agent int
	Scope []int          // ascending; nil for everywhere
	Merge *frontend.Hide // nil for a removal
	pos   frontend.Pos
}

// HiddenAt reports whether a location of its agent is in the scope.
func (it *Item) HiddenAt(location int) bool {
	return it.Scope == nil || slices.Contains(it.Scope, location)
}

// Gone reports whether nothing is left of the item in any abstract state.
func (it *Item) Gone() bool { return it.Scope == nil && it.Merge == nil }

// NewPlan combines abstractions. Two removals of one cell join their scopes; a merge shares no cell.
func NewPlan(m *frontend.Model, use []*frontend.Abstraction) (*Plan, error) {
	p := &Plan{byCell: map[int]*Item{}}
	names := map[string]*frontend.Hide{}
	for _, a := range use {
		for _, h := range a.Hides {
			if err := p.add(m, h, names); err != nil {
				return nil, err
			}
		}
	}
	for _, it := range p.Items {
		if it.Agent != Global && len(it.Scope) == len(m.Agents[it.Agent].Locations) {
			it.Scope = nil
		}
	}
	return p, nil
}

func (p *Plan) add(m *frontend.Model, h *frontend.Hide, names map[string]*frontend.Hide) error {
	agent := Global
	if h.Agent != nil {
		agent = h.Agent.Index
	}
	var merged *Item
	if h.Into != nil {
		name := fmt.Sprint(agent, ".", h.Into.Name)
		if other := names[name]; other == h {
			return nil
		} else if other != nil {
			return &frontend.Error{Pos: h.Pos, Message: fmt.Sprintf("this clashes with the merge at %s: both make a variable %q", other.Pos, h.Into.Name)}
		}
		merged = &Item{Cells: h.Cells, Agent: agent, Scope: h.Scope, Merge: h, pos: h.Pos}
		p.Items, names[name] = append(p.Items, merged), h
	}
	for _, cell := range h.Cells {
		switch old := p.byCell[cell]; {
		case old == nil && merged != nil:
			p.byCell[cell] = merged
		case old == nil:
			p.byCell[cell] = &Item{Cells: []int{cell}, Agent: agent, Scope: h.Scope, pos: h.Pos}
			p.Items = append(p.Items, p.byCell[cell])
		case old == merged:
		case old.Merge != nil || merged != nil:
			return &frontend.Error{Pos: h.Pos, Message: fmt.Sprintf(
				"this clashes with the item at %s: %s cannot be merged and also be hidden in another way", old.pos, m.Cells[cell].Name)}
		case old.Scope == nil || h.Scope == nil:
			old.Scope = nil
		default:
			old.Scope = slices.Compact(slices.Sorted(slices.Values(slices.Concat(old.Scope, h.Scope))))
		}
	}
	return nil
}

// Named returns the cells that are hidden somewhere, ascending.
func (p *Plan) Named() []int { return slices.Sorted(maps.Keys(p.byCell)) }

// Item returns the item that a cell belongs to, or nil.
func (p *Plan) Item(cell int) *Item { return p.byCell[cell] }

// Hides reports whether the cell is hidden somewhere.
func (p *Plan) Hides(cell int) bool { return p.byCell[cell] != nil }

// Configure adds what the plan needs to the configuration of a machine.
func (p *Plan) Configure(c machine.Config) machine.Config {
	c.Declared, c.Proved = map[int]bool{}, map[int]bool{}
	for _, it := range p.Items {
		if it.Merge != nil {
			c.Merges = append(c.Merges, it.Merge)
		}
		for _, cell := range it.Cells {
			c.Declared[cell], c.Proved[cell] = true, it.Scope == nil
		}
	}
	return c
}

// A Bundle is items with one agent and one scope, which α treats at once.
type Bundle []*Item

// Bundles sorts items into bundles.
func Bundles(items []*Item) []Bundle {
	var bundles []Bundle
	index := map[string]int{}
	for _, it := range items {
		key := fmt.Sprint(it.Agent, it.Scope)
		if _, ok := index[key]; !ok {
			index[key], bundles = len(bundles), append(bundles, nil)
		}
		bundles[index[key]] = append(bundles[index[key]], it)
	}
	return bundles
}

// Cells returns the cells of the items.
func (b Bundle) Cells() (cells []int) {
	for _, it := range b {
		cells = append(cells, it.Cells...)
	}
	return cells
}

// Globals returns the global items that some cells belong to.
func (p *Plan) Globals(cells []int) (items []*Item) {
	for _, cell := range cells {
		if it := p.byCell[cell]; it != nil && it.Agent == Global && !slices.Contains(items, it) {
			items = append(items, it)
		}
	}
	return items
}

// Hidden returns those of some cells that are hidden somewhere.
func (p *Plan) Hidden(cells []int) []int {
	return slices.DeleteFunc(slices.Clone(cells), func(cell int) bool { return !p.Hides(cell) })
}
