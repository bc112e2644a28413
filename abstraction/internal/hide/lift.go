package hide

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A Side is one of the abstract models.
type Side uint8

// The sides.
const (
	May   Side = iota // has a step wherever some state that it stands for has
	Must              // has a step only where every one has
	Still             // has no steps: the must-model for one who may not use it
)

// Graph returns one of the abstract models.
func (h *Hider) Graph(s Side) *machine.Graph {
	if h.graphs[s] == nil {
		h.graphs[s] = h.NewGraph(view{h, s})
	}
	return h.graphs[s]
}

type view struct {
	*Hider
	side Side
}

func (v view) Cells() []int { return v.cells }

func (v view) Needs(cell int) bool {
	return !v.Hides(cell) || !v.byCell[cell].gone() || !v.Tuning.Take(tuning.SliceWrites)
}

// Lift rewrites a relation by α on both sides, over the items that the part involves and no others.
func (v view) Lift(p *machine.Part, r *blast.Rule, pairs bdd.Node) (bdd.Node, []int) {
	if v.side == Still {
		return bdd.False, nil
	}
	if v.side == Must && v.Level != Typed {
		pairs = v.whereCertain(p, pairs)
	}
	involved, changed := v.involved(p, r)
	if len(involved) == 0 {
		return pairs, r.Writes
	}

	writes := slices.Clone(r.Writes)
	for _, b := range bundled(changed) {
		kept := slices.DeleteFunc(b.cells(), func(cell int) bool { return slices.Contains(r.Writes, cell) })
		where := blast.Before
		if b[0].agent != global && slices.Contains(r.Writes, v.Model.Agents[b[0].agent].Cell) {
			where = blast.After
		}
		pairs = v.apply(v.And(pairs, v.Unchanged(kept)), b, blast.After, where)
		writes = slices.Concat(writes, kept, v.merged(b))
	}
	writes = slices.DeleteFunc(writes, func(cell int) bool { return v.Hides(cell) && v.byCell[cell].scope == nil })

	sources := v.sources(p, involved)
	if v.side == May {
		return v.source(v.And(sources, pairs), involved), writes
	}
	return v.Diff(v.source(sources, involved), v.source(v.Diff(sources, pairs), involved)), writes
}

// source maps the states before a step by α, as far as some items go.
func (h *Hider) source(f bdd.Node, items []*item) bdd.Node {
	for _, b := range bundled(items) {
		f = h.apply(f, b, blast.Before, blast.Before)
	}
	return f
}

// involved returns the items that a part reads or changes while they may be hidden, and of these
// the ones whose abstract values may change: they are written, or their agent crosses the scope.
func (h *Hider) involved(p *machine.Part, r *blast.Rule) (involved, changed []*item) {
	changes := map[*item]bool{}
	note := func(it *item, change bool) {
		visible := func(m ground.Move) bool {
			return m.Certain && m.Agent == it.agent && !it.hiddenAt(h.Edge(m).From) && !it.hiddenAt(h.Edge(m).To)
		}
		if it == nil || slices.ContainsFunc(p.Moves[:min(2, len(p.Moves))], visible) && h.Tuning.Take(tuning.SkipVisibleItem) {
			return
		}
		was, seen := changes[it]
		if !seen {
			involved = append(involved, it)
		}
		if changes[it] = was || change; change && !was {
			changed = append(changed, it)
		}
	}
	for _, cell := range r.Reads {
		note(h.byCell[cell], false)
	}
	for _, cell := range r.Writes {
		note(h.byCell[cell], true)
	}
	for _, m := range p.Moves {
		for _, b := range h.bundles[m.Agent] {
			if b[0].hiddenAt(h.Edge(m).From) != b[0].hiddenAt(h.Edge(m).To) {
				for _, it := range b {
					note(it, true)
				}
			}
		}
	}
	return involved, changed
}

// sources returns the values that the involved items may have before a part, given the rest of the
// abstract state.
func (h *Hider) sources(p *machine.Part, involved []*item) bdd.Node {
	cells := bundle(involved).cells()
	set := h.Valid(cells, blast.Before)
	if h.Level == Typed {
		return set
	}
	var agents []int
	isInvolved := map[*item]bool{}
	for _, it := range involved {
		if agents, isInvolved[it] = append(agents, it.agent), true; it.agent == global {
			agents = append(agents, movers(p)...)
		}
	}
	slices.Sort(agents)
	for _, agent := range slices.Compact(agents) {
		d := h.domains[agent]
		var others []*item
		for _, cell := range d.cells {
			if it := h.byCell[cell]; !isInvolved[it] && it.cells[0] == cell {
				others = append(others, it)
			}
		}
		// The other items are read only if they tell something about the involved ones.
		exact, loose := h.source(d.set, others), h.Forget(d.set, bundle(others).cells(), blast.Before)
		if len(others) > 0 && h.And(loose, h.Forget(exact, cells, blast.Before)) == exact && h.Tuning.Take(tuning.LoosenDomain) {
			exact = loose
		}
		set = h.And(set, exact)
	}
	return set
}

// whereCertain drops the pairs that take an edge from a scope unless the lower domain is not empty
// at its source and, if that is in the scope too, at its target.
func (h *Hider) whereCertain(p *machine.Part, pairs bdd.Node) bdd.Node {
	var globals []bundle
	for _, it := range h.globals(p) {
		globals = append(globals, bundle{it})
	}
	for _, m := range p.Moves {
		e, cell := h.Edge(m), h.Model.Agents[m.Agent].Cell
		uncertain := func(b bundle) bool {
			return b[0].hiddenAt(e.From) && (!h.isCertain(m.Agent, e.From, b) || b[0].hiddenAt(e.To) && !h.isCertain(m.Agent, e.To, b))
		}
		if !slices.ContainsFunc(slices.Concat(h.bundles[m.Agent], globals), uncertain) {
			continue
		}
		if m.Certain {
			return bdd.False
		}
		taken := h.Is(cell, e.From, blast.Before)
		if slices.Contains(p.Writes(), cell) {
			taken = h.And(taken, h.Is(cell, e.To, blast.After))
		}
		pairs = h.Diff(pairs, taken)
	}
	return pairs
}
