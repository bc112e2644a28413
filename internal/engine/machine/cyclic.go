package machine

import (
	"cmp"
	"maps"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// cyclicSteps returns the steps, less those that plainly lie on no cycle: they change some cell in a
// way that no other steps undo. A search for cycles would peel these off one layer at a time, and
// the layers of a protocol that runs to its end are far larger than its whole state space.
func (g *Graph) cyclicSteps() bdd.Steps {
	steps := g.allSteps()
	if g.cyclic != nil {
		return *g.cyclic
	}
	if !g.program.Tuning.On(tuning.PruneAcyclic) {
		return steps
	}
	reversible := cmp.Or(g.whole, g).reversibleSteps()
	var relations []bdd.Relation
	for _, l := range g.links {
		if slices.ContainsFunc(l.part.Steps, func(s *ground.Step) bool { return reversible[s] }) {
			relations = append(relations, g.relation(l, l.lifted))
		}
	}
	if len(relations) < len(g.links) && g.program.Tuning.Take(tuning.PruneAcyclic) {
		steps = g.dd.Steps(relations...)
	}
	g.cyclic = &steps
	return steps
}

// reversibleSteps returns the steps that may lie on a cycle.
func (g *Graph) reversibleSteps() map[*ground.Step]bool {
	if g.allSteps(); g.reversible != nil {
		return g.reversible
	}
	defer g.dd.Release(g.dd.Mark())
	changes := map[int]map[*link]bdd.Node{} // by cell: the pairs of its values, before and after
	alive := map[*link]bool{}
	for _, l := range g.links {
		alive[l] = true
		support := g.dd.Support(l.lifted)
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
	g.reversible = map[*ground.Step]bool{}
	for l := range alive {
		for _, s := range l.part.Steps {
			g.reversible[s] = true
		}
	}
	return g.reversible
}

// change returns what a link may do to one cell: anything, if that is costly to find out.
func (g *Graph) change(l *link, support []int, cell int) bdd.Node {
	const budget = 1 << 12
	if g.program.Cells[cell].Role == ground.Location {
		return g.edges(l, cell)
	}
	pairs := bdd.True
	g.dd.Try(g.program.Tuning.Budget(budget), func() {
		own := g.bits.Levels([]int{cell}, blast.Before)
		others := slices.DeleteFunc(slices.Clone(support), func(level int) bool { return slices.Contains(own, level&^1) })
		pairs = g.dd.Exists(l.lifted, g.dd.Cube(others))
	})
	return pairs
}

// edges is change for an agent's location.
func (g *Graph) edges(l *link, cell int) bdd.Node {
	c, pairs := g.program.Cells[cell], bdd.False
	add := func(from, to int) {
		if c.Lo <= min(from, to) && max(from, to) <= c.Hi {
			pairs = g.dd.Or(pairs, g.dd.And(g.bits.Is(cell, from, blast.Before), g.bits.Is(cell, to, blast.After)))
		}
	}
	for _, m := range l.part.Moves {
		if m.Agent != c.Agent {
			continue
		}
		add(g.program.Edge(m).From, g.program.Edge(m).To)
		for at := c.Lo; at <= c.Hi && !m.Certain; at++ {
			add(at, at)
		}
	}
	return pairs
}

// irreversible returns the living links after which a cell can never get its old value back.
func (g *Graph) irreversible(cell int, changes map[*link]bdd.Node, alive map[*link]bool) []*link {
	var links []*link
	all := bdd.False
	for _, l := range g.links {
		if pairs, ok := changes[l]; ok && alive[l] {
			links, all = append(links, l), g.dd.Or(all, pairs)
		}
	}
	if len(links) == 0 {
		return nil
	}
	undone := g.undone(cell, all)
	return slices.DeleteFunc(links, func(l *link) bool { return g.dd.And(changes[l], undone) != bdd.False })
}

// undone returns the pairs of a cell's values whose second may lead back to the first by some
// changes. All codes count, not only those of the range, so that nothing rests on the cell keeping to it.
func (g *Graph) undone(cell int, changes bdd.Node) bdd.Node {
	const mostBits = 8
	c, dd := g.program.Cells[cell], g.dd
	if c.Bits() > mostBits { // only what moves one way, like a counter
		rises, falls := bdd.False, bdd.False
		for _, bit := range g.bits.Layout()[cell] {
			before, after := dd.Var(2*bit), dd.Var(2*bit+1)
			up, down := dd.Diff(after, before), dd.Diff(before, after)
			rises, falls = dd.Or(up, dd.Diff(rises, down)), dd.Or(down, dd.Diff(falls, up))
		}
		if dd.And(changes, falls) == bdd.False {
			return dd.Not(rises)
		} else if dd.And(changes, rises) == bdd.False {
			return dd.Not(falls)
		}
		return bdd.True
	}
	cells := []int{cell}
	steps, undone := dd.Steps(g.Machine.Relation(changes, cells, cells)), bdd.False
	for value := c.Lo; value < c.Lo+1<<c.Bits(); value++ {
		back := dd.Closure(g.bits.Is(cell, value, blast.Before), steps, bdd.True)
		undone = dd.Or(undone, dd.And(back, g.bits.Is(cell, value, blast.After)))
	}
	return undone
}
