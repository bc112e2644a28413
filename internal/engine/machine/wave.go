package machine

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
)

// A Stride returns states that some steps lead to from a set, and at least all that one of them does.
type Stride func(set bdd.Node) bdd.Node

// Waves returns a stride for each edge of a template, in which any agents take it any number of times.
func (g *Graph) Waves() (waves []Stride) {
	type name struct {
		edge    frontend.Pos
		channel int // of a step that no agent leads
	}
	g.build()
	var groups [][]*link
	numbers := map[name]int{}
	for _, l := range g.links {
		n := name{channel: l.part.Steps[0].Channel}
		if lead, ok := l.part.Steps[0].Lead(); ok {
			n = name{edge: g.program.Edge(lead).Pos}
		}
		if _, ok := numbers[n]; !ok {
			numbers[n], groups = len(groups), append(groups, nil)
		}
		groups[numbers[n]] = append(groups[numbers[n]], l)
	}
	for _, links := range groups {
		waves = append(waves, g.wave(links))
	}
	return waves
}

// wave closes a set under some links. Of a cell that all of them write and none reads, only the last
// value counts. So all steps but the last go without it, and then mostly keep to their own agents.
func (g *Graph) wave(links []*link) Stride {
	overwritten := slices.Clone(links[0].writes)
	for _, l := range links {
		overwritten = slices.DeleteFunc(overwritten, func(cell int) bool {
			return !slices.Contains(l.writes, cell) || g.bits.Forget(l.lifted, []int{cell}, blast.Before) != l.lifted
		})
	}
	without := func(cells ...[]int) []int {
		return slices.DeleteFunc(slices.Concat(cells...), func(cell int) bool { return slices.Contains(overwritten, cell) })
	}
	var whole, early []bdd.Relation
	for _, l := range links {
		whole = append(whole, g.relation(l, l.lifted))
		early = append(early, g.Machine.Relation(g.dd.Keep(g.bits.Forget(l.lifted, overwritten, blast.After)), without(l.Reads, l.writes), without(l.writes)))
	}
	last, others := g.dd.Steps(whole...), g.dd.Steps(early...)
	return func(set bdd.Node) bdd.Node {
		if set = g.dd.Closure(g.bits.Forget(set, overwritten, blast.Before), others, bdd.True); len(overwritten) == 0 {
			return set
		}
		return g.dd.Image(set, last, bdd.True)
	}
}
