package maymust

// This file tells the logic what is possible and what is sure in an abstract state.

import (
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/term"
)

// Hides reports whether a cell is hidden somewhere.
func (ms *Models) Hides(cell int) bool { return ms.plan.Hides(cell) }

// Possibly returns the reading in which a state has all that some state which it stands for may have.
func (ms *Models) Possibly() machine.Reading { return possibly{ms} }

type possibly struct{ *Models }

func (r possibly) Where(c *term.Term, set bdd.Node) bdd.Node { return r.Possible(c, set) }

func (r possibly) Unless(c *term.Term, set bdd.Node) bdd.Node {
	return r.some(set, len(r.Hidden(c)) == 0, func(set bdd.Node) bdd.Node { return r.dd.Diff(set, r.Machine.Where(c, set)) })
}

func (r possibly) Looks(set bdd.Node, cells []int, among bdd.Node) bdd.Node {
	if !slices.ContainsFunc(cells, r.Hides) {
		return r.bits.Project(set, cells)
	}
	return r.some(among, false, func(among bdd.Node) bdd.Node { return r.dd.And(among, r.bits.Project(r.Concretise(set), cells)) })
}

func (possibly) Reached(set bdd.Node) bdd.Node { return set }

// Surely returns the reading in which a state has only what all that it stands for have. Those of some
// states, which are found when they are needed, each stand for one that is reachable.
func (ms *Models) Surely(reached func() bdd.Node) machine.Reading { return surely{ms, reached} }

type surely struct {
	*Models
	reached func() bdd.Node
}

func (r surely) Where(c *term.Term, set bdd.Node) bdd.Node { return r.Sure(c, set) }
func (r surely) Unless(c *term.Term, set bdd.Node) bdd.Node {
	return r.dd.Diff(set, r.Possible(c, set))
}

func (r surely) Looks(set bdd.Node, cells []int, _ bdd.Node) bdd.Node {
	if slices.ContainsFunc(cells, r.Hides) {
		return bdd.False
	}
	return r.bits.Project(set, cells)
}

func (r surely) Reached(set bdd.Node) bdd.Node { return r.dd.And(set, r.reached()) }
