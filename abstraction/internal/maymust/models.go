// Package maymust builds the may-model and the must-model by rewriting relations (Algorithm 1 of
// the paper, with Algorithm 5 for each relation).
//
// This file tells what their states mean. An abstract state stands for the concrete ones that α
// sends to it and that lie in the upper local domains.
package maymust

import (
	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/abstraction/internal/domain"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// Models are the abstract models of one plan. Each is built when it is first asked for.
type Models struct {
	Machine *machine.Machine
	Alpha   *alpha.Map
	Domains *domain.Local

	dd      *bdd.Manager
	bits    *blast.Encoding
	program *ground.Program
	plan    *alpha.Plan

	bundles   map[int][]alpha.Bundle // by agent
	explorers map[machine.View]*search.Explorer
}

// New computes the local domains on a machine that was configured for the plan.
func New(m *machine.Machine, p *alpha.Plan, level domain.Level) *Models {
	ms := &Models{
		Machine: m, Alpha: alpha.NewMap(m, p), Domains: domain.New(m, p, level), dd: m.BDD, bits: m.Bits, program: m.Program, plan: p,
		bundles: map[int][]alpha.Bundle{}, explorers: map[machine.View]*search.Explorer{},
	}
	for _, b := range alpha.Bundles(p.Items) {
		ms.bundles[b[0].Agent] = append(ms.bundles[b[0].Agent], b)
	}
	return ms
}

func (ms *Models) explorer(v machine.View) *search.Explorer {
	if ms.explorers[v] == nil {
		ms.explorers[v] = search.New(ms.Machine.NewGraph(v))
	}
	return ms.explorers[v]
}

// Close lets go of what the searches have found.
func (ms *Models) Close() {
	for _, e := range ms.explorers {
		e.Close()
	}
}

// Cells returns the cells of an abstract state, ascending.
func (ms *Models) Cells() []int { return ms.Alpha.Cells }

// Abstract returns the states that stand for some concrete ones.
func (ms *Models) Abstract(concrete bdd.Node) bdd.Node { return ms.Alpha.Image(concrete) }

// Concretise returns the concrete states that some abstract ones stand for.
func (ms *Models) Concretise(set bdd.Node) bdd.Node { return ms.Alpha.PreImage(set, ms.Domains.All()) }

// Hidden returns the hidden cells that some terms read.
func (ms *Models) Hidden(terms ...*term.Term) []int {
	return ms.plan.Hidden(ms.program.Terms.Support(terms...))
}

// Possible returns the states of a set that stand for some concrete one in which a condition holds.
func (ms *Models) Possible(c *term.Term, set bdd.Node) bdd.Node {
	visible := len(ms.Hidden(c)) == 0 && !ms.program.Terms.ReadsDeadlock(c)
	return ms.some(set, visible, func(set bdd.Node) bdd.Node { return ms.Machine.Where(c, set) })
}

// Sure returns the states of a set that stand only for concrete ones in which a condition holds.
func (ms *Models) Sure(c *term.Term, set bdd.Node) bdd.Node {
	return ms.dd.Diff(set, ms.Possible(ms.program.Terms.Not(c), set))
}

// Faulty returns the states of a set that stand for some concrete one in which a step faults.
func (ms *Models) Faulty(set bdd.Node) bdd.Node {
	return ms.some(set, len(ms.Hidden(ms.Machine.FaultTerms()...)) == 0, ms.Machine.Faults)
}

// some returns the states of a set that stand for some concrete one that a filter lets through.
func (ms *Models) some(set bdd.Node, visible bool, filter func(bdd.Node) bdd.Node) bdd.Node {
	if visible && ms.program.Tuning.Take(tuning.SkipConcretising) {
		return filter(set)
	}
	return ms.dd.Scope(func() bdd.Node { return ms.Abstract(filter(ms.Concretise(set))) })
}
