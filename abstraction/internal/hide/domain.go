package hide

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
)

// A domain is an agent's upper local domains: a set of pairs of a location and values of the
// agent's part of the hidden cells, which is its own and the globals that its steps touch. The
// globals together have one more, with no location.
type domain struct {
	cells []int // the hidden ones
	set   bdd.Node
}

// tracked returns the cells of an agent's domain with its location, ascending.
func (h *Hider) tracked(agent int, cells []int) []int {
	if agent != global {
		cells = append(slices.Clone(cells), h.Model.Agents[agent].Cell)
	}
	return slices.Compact(slices.Sorted(slices.Values(cells)))
}

func (h *Hider) findDomains() {
	h.domains = map[int]domain{}
	share := map[int][]int{}
	for _, it := range h.items {
		share[it.agent] = append(share[it.agent], it.cells...)
	}
	if h.Level == Typed {
		for _, agent := range slices.Sorted(maps.Keys(share)) {
			h.domains[agent] = domain{share[agent], bdd.True}
		}
		return
	}

	defer h.Release(h.Mark())
	moves, writers := map[int][]*machine.Part{}, map[int][]*machine.Part{}
	for _, p := range slices.Concat(h.Parts, h.Partition(h.Unmatched)) {
		globals := bundle(h.globals(p)).cells()
		for _, agent := range movers(p) {
			moves[agent] = append(moves[agent], p)
			if len(globals) > 0 {
				share[agent] = append(share[agent], globals...)
			}
		}
		for _, cell := range p.Writes() {
			writers[cell] = append(writers[cell], p)
		}
	}

	system := bdd.False
	if h.Level == System {
		system = h.Combined()
	}
	for _, agent := range slices.Sorted(maps.Keys(share)) {
		cells := h.tracked(global, share[agent])
		h.domains[agent] = domain{cells, h.Keep(h.Scope(func() bdd.Node {
			if h.Level == System {
				return h.Project(system, h.tracked(agent, cells))
			}
			parts := slices.Clone(moves[agent])
			for _, cell := range cells {
				if h.isGlobal(cell) {
					parts = append(parts, writers[cell]...)
				}
			}
			return h.bounded(h.tracked(agent, cells), parts)
		}))}
	}
}

func (h *Hider) isGlobal(cell int) bool { return h.Hides(cell) && h.byCell[cell].agent == global }

// globals returns the global items that a part touches.
func (h *Hider) globals(p *machine.Part) (items []*item) {
	for _, cell := range p.Touches {
		if h.isGlobal(cell) && !slices.Contains(items, h.byCell[cell]) {
			items = append(items, h.byCell[cell])
		}
	}
	return items
}

func movers(p *machine.Part) []int {
	var agents []int
	for _, m := range p.Moves {
		agents = append(agents, m.Agent)
	}
	return slices.Compact(agents)
}

// Combined returns the upper domains of the combined graph.
func (h *Hider) Combined() bdd.Node {
	return h.bounded(h.Select(func(cell int) bool {
		role := h.Cells[cell].Role
		return h.Hides(cell) || role == ground.Location || role == ground.Committed
	}), h.Parts)
}

// allDomains returns the concrete states that lie in every agent's domain.
func (h *Hider) allDomains() bdd.Node {
	each := []bdd.Node{h.Valid(h.Named(), blast.Before)}
	for _, agent := range slices.Sorted(maps.Keys(h.domains)) {
		each = append(each, h.domains[agent].set)
	}
	return h.All(each)
}

// Upper returns the values that some hidden cells, of the agent or global, can have at a location.
func (h *Hider) Upper(agent, location int, cells []int) bdd.Node {
	return h.Scope(func() bdd.Node {
		d, ok := h.domains[agent]
		if !ok {
			d.set = bdd.True
		}
		set := h.And(d.set, h.Is(h.Model.Agents[agent].Cell, location, blast.Before))
		if slices.ContainsFunc(cells, h.isGlobal) {
			set = h.And(set, h.domains[global].set)
		}
		others := slices.DeleteFunc(h.tracked(agent, slices.Concat(d.cells, h.domains[global].cells)), func(cell int) bool {
			return slices.Contains(cells, cell)
		})
		return h.Forget(set, others, blast.Before)
	})
}

// A certainty asks whether the lower domain of a location is not empty, for a bundle or one global.
type certainty struct {
	agent, location int
	first           *item
}

func (h *Hider) isCertain(agent, location int, b bundle) bool {
	key := certainty{agent, location, b[0]}
	if _, ok := h.certain[key]; !ok {
		values := h.Count(h.Upper(agent, location, b.cells()), h.Levels(b.cells(), blast.Before))
		h.certain[key] = values.IsInt64() && values.Int64() == 1
	}
	return h.certain[key]
}
