package maymust

import (
	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
)

// This file is the paper's over-approximation (section 4.2).

// May returns the may-model, which has a step wherever some state that its source stands for has.
func (ms *Models) May() *search.Explorer { return ms.explorer(may{ms}) }

type may struct{ *Models }

func (v may) Lift(p *machine.Part, r *blast.Rule, pairs bdd.Node) (bdd.Node, []int) {
	return v.lift(p, r, pairs, func(pairs, sources bdd.Node, items []*alpha.Item) bdd.Node {
		return v.Alpha.Sources(v.dd.And(sources, pairs), items)
	})
}
