package maymust

import (
	"slices"

	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/abstraction/internal/domain"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
)

// This file is the paper's under-approximation (section 4.3 and appendix C).

// Must returns the must-model, which has a step only where every state that its source stands for has.
func (ms *Models) Must() *search.Explorer { return ms.explorer(must{ms}) }

// MustStates returns the reachable states of the must-model. It rests on the domains, which rest
// on the assumed ranges, and only the may-model can vouch for those.
func (ms *Models) MustStates() bdd.Node {
	if ms.Machine.Assumes() {
		ms.May().Reachable()
	}
	return ms.Must().Reachable()
}

type must struct{ *Models }

func (v must) Lift(p *machine.Part, r *blast.Rule, pairs bdd.Node) (bdd.Node, []int) {
	if v.Domains.Level != domain.Typed {
		pairs = v.whereCertain(p, pairs)
	}
	return v.lift(p, r, pairs, func(pairs, sources bdd.Node, items []*alpha.Item) bdd.Node {
		return v.dd.Diff(v.Alpha.Sources(sources, items), v.Alpha.Sources(v.dd.Diff(sources, pairs), items))
	})
}

// whereCertain drops the pairs that take an edge from a scope unless the lower domain is not empty
// at its source and, if that is in the scope too, at its target.
func (ms *Models) whereCertain(p *machine.Part, pairs bdd.Node) bdd.Node {
	var globals []alpha.Bundle
	for _, it := range ms.plan.Globals(p.Touches) {
		globals = append(globals, alpha.Bundle{it})
	}
	for _, m := range p.Moves {
		e, cell := ms.program.Edge(m), ms.program.Model.Agents[m.Agent].Cell
		uncertain := func(b alpha.Bundle) bool {
			return b[0].HiddenAt(e.From) && (!ms.Domains.Certain(m.Agent, e.From, b) || b[0].HiddenAt(e.To) && !ms.Domains.Certain(m.Agent, e.To, b))
		}
		if !slices.ContainsFunc(slices.Concat(ms.bundles[m.Agent], globals), uncertain) {
			continue
		}
		if m.Certain {
			return bdd.False
		}
		taken := ms.bits.At(m.Agent, e.From, blast.Before)
		if slices.Contains(p.Writes(), cell) {
			taken = ms.dd.And(taken, ms.bits.At(m.Agent, e.To, blast.After))
		}
		pairs = ms.dd.Diff(pairs, taken)
	}
	return pairs
}

// Still returns a model with no steps: the must-model for one who may not use it.
func (ms *Models) Still() *search.Explorer { return ms.explorer(still{ms}) }

type still struct{ *Models }

func (still) Lift(*machine.Part, *blast.Rule, bdd.Node) (bdd.Node, []int) { return bdd.False, nil }
