package machine

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
)

// Pending returns the rules that are too large to build whole.
func (g *Graph) Pending() []*blast.Rule {
	g.build()
	var rules []*blast.Rule
	for _, l := range g.pending {
		rules = append(rules, l.Rule)
	}
	return rules
}

// Cover completes the steps from a set of states.
func (g *Graph) Cover(set bdd.Node) {
	if g.build(); len(g.pending) == 0 {
		return
	}
	defer g.dd.Release(g.dd.Mark())
	g.retry()
	states := g.View.Concretise(set)
	mark := g.dd.Mark()
	for _, l := range g.pending {
		if fresh := g.dd.Diff(g.bits.Project(g.sources(l, states), l.Reads), l.covered); fresh != bdd.False {
			covered := g.dd.Or(l.covered, fresh)
			g.extend(l, g.bits.From(l.Rule, fresh))
			g.Machine.Replace(&l.covered, covered)
		}
		g.dd.Release(mark)
	}
}

// CoverLater is Cover, put off until the steps are asked for.
func (g *Graph) CoverLater(set bdd.Node) { g.Machine.Replace(&g.uncovered, set) }

// sources returns the states in which the first agent of a link is at the source of its edge.
func (g *Graph) sources(l *link, states bdd.Node) bdd.Node {
	first, led := l.part.Steps[0].Lead()
	if !led {
		return states
	}
	return g.dd.And(states, g.bits.At(first.Agent, g.program.Edge(first).From, blast.Before))
}

// extend adds concrete pairs to a link. It changes nothing if it is cut short.
func (g *Graph) extend(l *link, pairs bdd.Node) {
	if pairs == bdd.False {
		return
	}
	all := g.dd.Or(l.concrete, pairs)
	lifted, writes := g.View.Lift(l.part, l.Rule, all)
	l.writes = writes
	if !g.IsConcrete() { // a must-step may rest on old and new pairs together
		pairs = g.dd.Diff(lifted, l.lifted)
	}
	g.steps, g.cyclic, g.reversible = g.steps.With(g.relation(l, pairs)), nil, nil
	for _, sub := range g.subgraphs {
		sub.cyclic = nil
	}
	g.Machine.Replace(&l.concrete, all)
	g.Machine.Replace(&l.lifted, lifted)
}

// retry spends a share of the work on building pending links whole after all, since saturation
// has to stop for them again and again.
func (g *Graph) retry() {
	if g.dd.Work() < g.retryAt {
		return
	}
	g.retryAt = 4 * g.dd.Work()
	for spare := g.dd.Work() / 8; spare > 0 && len(g.pending) > 0; {
		l, before := g.pending[0], g.dd.Work()
		if !g.Machine.build(l.attempt, spare) {
			g.pending = append(g.pending[1:], l)
			return
		}
		g.extend(l, l.pairs)
		g.pending = g.pending[1:]
		spare -= (g.dd.Work() - before) / 2
	}
}
