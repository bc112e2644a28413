package temporal

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A product is the steps of a system in lockstep with those of a tableau.
type product struct {
	tableau *tableau
	system  course
}

// Image gives the states that have made a step the bits that they may have after it.
func (p product) Image(set, within bdd.Node) bdd.Node {
	t := p.tableau
	moved := p.system.Image(set, bdd.True)
	return t.dd.And(t.dd.AndExists(t.dd.AndExists(moved, t.kept, t.before), t.same, t.after), within)
}

// PreImage gives a set the bits that may have come before its own, and then steps back.
func (p product) PreImage(set, within bdd.Node) bdd.Node {
	t := p.tableau
	return p.system.PreImage(t.dd.AndExists(t.dd.AndExists(set, t.same, t.before), t.kept, t.after), within)
}

// Ancestors leaves to saturation all the steps on which the tableau can stand still, which are most.
func (p product) Ancestors(set, within bdd.Node) bdd.Node {
	t, dd := p.tableau, p.tableau.dd
	mark := dd.Mark()
	still := dd.And(within, t.still)
	for last := bdd.False; set != last; dd.Release(mark, set, last, still) {
		last = set
		if p.system.space.Tuning.Take(tuning.SaturateTableau) {
			set = dd.Or(set, p.system.Ancestors(dd.And(set, t.still), still))
		}
		set = dd.Or(set, p.PreImage(set, within))
	}
	return set
}

// Descendants goes a step at a time.
func (p product) Descendants(set, within bdd.Node) bdd.Node {
	dd := p.tableau.dd
	for mark, last := dd.Mark(), bdd.False; set != last; dd.Release(mark, set, last) {
		last, set = set, dd.Or(set, p.Image(set, within))
	}
	return set
}

func (product) Approach(bool) transition.Approach { return nil }
