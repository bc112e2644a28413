package machine

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/transition"
)

// steps are some relations of a graph, as transition.Steps.
type steps struct {
	g         *Graph
	relations bdd.Steps
}

func (s steps) Image(set, within bdd.Node) bdd.Node { return s.g.dd.Image(set, s.relations, within) }

func (s steps) PreImage(set, within bdd.Node) bdd.Node {
	return s.g.dd.Image(set, s.relations.Reversed(), within)
}

func (s steps) Ancestors(set, within bdd.Node) bdd.Node {
	return s.g.dd.Closure(set, s.relations.Reversed(), within)
}

func (s steps) Descendants(set, within bdd.Node) bdd.Node {
	return s.g.dd.Closure(set, s.relations, within)
}

func (s steps) Approach(backward bool) transition.Approach {
	return (&approach{g: s.g, backward: backward, levels: map[*link][]int{}}).extend
}

// Steps returns the steps, which are complete from every state that was covered.
func (g *Graph) Steps() transition.Steps { return steps{g, g.allSteps()} }

func (g *Graph) allSteps() bdd.Steps {
	if g.build(); g.uncovered != bdd.False {
		g.Cover(g.uncovered)
		g.CoverLater(bdd.False)
	}
	return g.steps
}

// Descendants returns a set with all that it leads to by steps that end within another.
func (g *Graph) Descendants(set, within bdd.Node) bdd.Node {
	return g.dd.Closure(set, g.allSteps(), within)
}

// Strides returns the steps one by one, with a leap in place of the step that it repeats.
func (g *Graph) Strides() (strides []Stride) {
	g.build()
	leaps := map[*ground.Step]bool{}
	for _, s := range g.program.Leaps {
		leaps[s.Original] = true
	}
	for _, l := range g.links {
		if slices.ContainsFunc(l.part.Steps, func(s *ground.Step) bool { return !leaps[s] }) {
			one := g.dd.Steps(g.relation(l, l.lifted))
			strides = append(strides, func(set bdd.Node) bdd.Node { return g.dd.Image(set, one, bdd.True) })
		}
	}
	return strides
}

// Of returns the graph of the steps in which an agent takes an edge.
func (g *Graph) Of(agent int) *Graph {
	return g.subgraph(fmt.Sprint("of ", agent), func() []*ground.Step { return g.program.StepsOf(agent, g.groundSteps()) })
}

// groundSteps returns those of all parts, in a new slice.
func (g *Graph) groundSteps() (steps []*ground.Step) {
	for _, p := range g.parts {
		steps = append(steps, p.Steps...)
	}
	return steps
}

// subgraph returns the graph of some of the steps, which is made once for each name.
func (g *Graph) subgraph(name string, some func() []*ground.Step) *Graph {
	if g.subgraphs == nil {
		g.subgraphs = map[string]*Graph{}
	}
	if g.subgraphs[name] == nil {
		sub := &Graph{Machine: g.Machine, View: g.View, Space: g.Space, Initial: g.Initial, dd: g.dd, bits: g.bits, program: g.program, whole: cmp.Or(g.whole, g)}
		sub.parts, g.subgraphs[name] = g.Machine.Partition(some()), sub
	}
	return g.subgraphs[name]
}
