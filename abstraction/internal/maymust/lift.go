package maymust

import (
	"slices"

	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/abstraction/internal/domain"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// This file is what both models do to a relation. Where Algorithm 5 copies an edge for each value of
// a domain, it quantifies over those values.

// Needs reports whether lift needs the value that a step gives to a cell.
func (ms *Models) Needs(cell int) bool {
	return !ms.plan.Hides(cell) || !ms.plan.Item(cell).Gone() || !ms.program.Tuning.Take(tuning.SliceWrites)
}

// A quantifier maps the states before some pairs by α, given the values that the items may have there.
type quantifier func(pairs, sources bdd.Node, items []*alpha.Item) bdd.Node

// lift rewrites a relation by α on both sides, over the items that the part involves and no others.
func (ms *Models) lift(p *machine.Part, r *blast.Rule, pairs bdd.Node, quantify quantifier) (bdd.Node, []int) {
	involved, changed := ms.involved(p, r)
	if len(involved) == 0 {
		return pairs, r.Writes
	}

	writes := slices.Clone(r.Writes)
	for _, b := range alpha.Bundles(changed) {
		kept := slices.DeleteFunc(b.Cells(), func(cell int) bool { return slices.Contains(r.Writes, cell) })
		where := blast.Before
		if b[0].Agent != alpha.Global && slices.Contains(r.Writes, ms.program.Model.Agents[b[0].Agent].Cell) {
			where = blast.After
		}
		pairs = ms.Alpha.Apply(ms.dd.And(pairs, ms.bits.Unchanged(kept)), b, blast.After, where)
		writes = slices.Concat(writes, kept, ms.Alpha.Merged(b))
	}
	writes = slices.DeleteFunc(writes, func(cell int) bool { return ms.plan.Hides(cell) && ms.plan.Item(cell).Scope == nil })

	return quantify(pairs, ms.sources(p, involved), involved), writes
}

// involved returns the items that a part reads or changes while they may be hidden, and of these
// the ones whose abstract values may change: they are written, or their agent crosses the scope.
func (ms *Models) involved(p *machine.Part, r *blast.Rule) (involved, changed []*alpha.Item) {
	changes := map[*alpha.Item]bool{}
	note := func(it *alpha.Item, change bool) {
		visible := func(m ground.Move) bool {
			return m.Certain && m.Agent == it.Agent && !it.HiddenAt(ms.program.Edge(m).From) && !it.HiddenAt(ms.program.Edge(m).To)
		}
		if it == nil || slices.ContainsFunc(p.Moves[:min(2, len(p.Moves))], visible) && ms.program.Tuning.Take(tuning.SkipVisibleItem) {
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
		note(ms.plan.Item(cell), false)
	}
	for _, cell := range r.Writes {
		note(ms.plan.Item(cell), true)
	}
	for _, m := range p.Moves {
		for _, b := range ms.bundles[m.Agent] {
			if b[0].HiddenAt(ms.program.Edge(m).From) != b[0].HiddenAt(ms.program.Edge(m).To) {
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
func (ms *Models) sources(p *machine.Part, involved []*alpha.Item) bdd.Node {
	cells := alpha.Bundle(involved).Cells()
	set := ms.bits.Valid(cells, blast.Before)
	if ms.Domains.Level == domain.Typed {
		return set
	}
	var agents []int
	isInvolved := map[*alpha.Item]bool{}
	for _, it := range involved {
		if agents, isInvolved[it] = append(agents, it.Agent), true; it.Agent == alpha.Global {
			agents = append(agents, p.Movers()...)
		}
	}
	slices.Sort(agents)
	for _, agent := range slices.Compact(agents) {
		d := ms.Domains.Of(agent)
		var others []*alpha.Item
		for _, cell := range d.Cells {
			if it := ms.plan.Item(cell); !isInvolved[it] && it.Cells[0] == cell {
				others = append(others, it)
			}
		}
		// The other items are read only if they tell something about the involved ones.
		exact, loose := ms.Alpha.Sources(d.Set, others), ms.bits.Forget(d.Set, alpha.Bundle(others).Cells(), blast.Before)
		if len(others) > 0 && ms.dd.And(loose, ms.bits.Forget(exact, cells, blast.Before)) == exact && ms.program.Tuning.Take(tuning.LoosenDomain) {
			exact = loose
		}
		set = ms.dd.And(set, exact)
	}
	return set
}
