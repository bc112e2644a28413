package machine

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// Cyclic returns the steps, less those that plainly lie on no cycle: they change some cell in a
// way that no other steps undo. A search for cycles would peel these off one layer at a time, and
// the layers of a protocol that runs to its end are far larger than its whole state space.
func (g *Graph) Cyclic() bdd.Steps {
	steps := g.Steps()
	if g.cyclic != nil {
		return *g.cyclic
	}
	if !g.Tuning.On(tuning.PruneAcyclic) {
		return steps
	}
	defer g.Release(g.Mark())
	changes := map[int]map[*link]bdd.Node{} // by cell: the pairs of its values, before and after
	alive := map[*link]bool{}
	for _, l := range g.links {
		alive[l] = true
		support := g.Support(l.lifted)
		for _, cell := range l.writes {
			if changes[cell] == nil {
				changes[cell] = map[*link]bdd.Node{}
			}
			changes[cell][l] = g.change(l, support, cell)
		}
	}
	for work := slices.Sorted(maps.Keys(changes)); len(work) > 0; work = work[1:] {
		for _, l := range g.irreversible(work[0], changes[work[0]], alive) {
			delete(alive, l)
			work = append(work, l.writes...)
		}
		if len(work) > 2*len(changes) {
			slices.Sort(work[1:])
			work = append(work[:1], slices.Compact(work[1:])...)
		}
	}
	var relations []bdd.Relation
	for _, l := range g.links {
		if alive[l] {
			relations = append(relations, g.relation(l, l.lifted))
		}
	}
	if len(relations) < len(g.links) && g.Tuning.Take(tuning.PruneAcyclic) {
		steps = g.Manager.Steps(relations...)
	}
	g.cyclic = &steps
	return steps
}

// change returns what a link may do to one cell: anything, if that is costly to find out.
func (g *Graph) change(l *link, support []int, cell int) bdd.Node {
	const budget = 1 << 12
	pairs := bdd.True
	g.Try(g.Tuning.Budget(budget), func() {
		own := g.Levels([]int{cell}, blast.Before)
		others := slices.DeleteFunc(slices.Clone(support), func(level int) bool { return slices.Contains(own, level&^1) })
		pairs = g.Exists(l.lifted, g.Cube(others))
	})
	return pairs
}

// irreversible returns the living links after which a cell can never get its old value back.
func (g *Graph) irreversible(cell int, changes map[*link]bdd.Node, alive map[*link]bool) []*link {
	const mostBits = 8
	if g.Cells[cell].Bits() > mostBits {
		return nil
	}
	var links []*link
	all := bdd.False
	for _, l := range g.links {
		if pairs, ok := changes[l]; ok && alive[l] {
			links, all = append(links, l), g.Or(all, pairs)
		}
	}
	// Undone holds the pairs whose second value leads back to the first. All codes count, not only those
	// of the range, so that nothing rests on the cell keeping to it.
	cells := []int{cell}
	steps, undone := g.Manager.Steps(g.Relation(all, cells, cells)), bdd.False
	for value := g.Cells[cell].Lo; value < g.Cells[cell].Lo+1<<g.Cells[cell].Bits() && len(links) > 0; value++ {
		back := g.Closure(g.Is(cell, value, blast.Before), steps, bdd.True)
		undone = g.Or(undone, g.And(back, g.Is(cell, value, blast.After)))
	}
	return slices.DeleteFunc(links, func(l *link) bool { return g.And(changes[l], undone) != bdd.False })
}
