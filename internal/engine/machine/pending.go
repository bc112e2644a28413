package machine

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
)

// Pending returns the rules that are too large to build whole.
func (g *Graph) Pending() []*blast.Rule {
	var rules []*blast.Rule
	for _, l := range g.pending {
		rules = append(rules, l.Rule)
	}
	return rules
}

// Cover completes the steps from a set of states.
func (g *Graph) Cover(set bdd.Node) {
	if len(g.pending) == 0 {
		return
	}
	defer g.Release(g.Mark())
	g.retry()
	states := g.View.Concretise(set)
	mark := g.Mark()
	for _, l := range g.pending {
		if fresh := g.Diff(g.Project(g.sources(l, states), l.Reads), l.covered); fresh != bdd.False {
			covered := g.Or(l.covered, fresh)
			g.extend(l, g.From(l.Rule, fresh))
			g.set(&l.covered, covered)
		}
		g.Release(mark)
	}
}

// sources returns the states in which the first agent of a link is at the source of its edge.
func (g *Graph) sources(l *link, states bdd.Node) bdd.Node {
	first := l.part.Moves[0]
	return g.And(states, g.Is(g.Model.Agents[first.Agent].Cell, g.Edge(first).From, blast.Before))
}

// extend adds concrete pairs to a link. It changes nothing if it is cut short.
func (g *Graph) extend(l *link, pairs bdd.Node) {
	if pairs == bdd.False {
		return
	}
	all := g.Or(l.concrete, pairs)
	lifted, writes := g.View.Lift(l.part, l.Rule, all)
	l.writes = writes
	if g != g.concrete { // a must-step may rest on old and new pairs together
		pairs = g.Diff(lifted, l.lifted)
	}
	g.steps, g.cyclic = g.steps.With(g.relation(l, pairs)), nil
	g.set(&l.concrete, all)
	g.set(&l.lifted, lifted)
}

// retry spends a share of the work on building pending links whole after all, since saturation
// has to stop for them again and again.
func (g *Graph) retry() {
	if g.Work() < g.retryAt {
		return
	}
	g.retryAt = 4 * g.Work()
	for spare := g.Work() / 8; spare > 0 && len(g.pending) > 0; {
		l, before := g.pending[0], g.Work()
		if !g.build(l.attempt, spare) {
			g.pending = append(g.pending[1:], l)
			return
		}
		g.extend(l, l.pairs)
		g.pending = g.pending[1:]
		spare -= (g.Work() - before) / 2
	}
}
