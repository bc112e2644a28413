// Package domain computes local domains: what the hidden variables can hold at each location
// (Algorithm 4 of the paper, in its appendix A).
//
// This file puts the upper domains together, agent by agent. The lower domain of a location is its
// upper domain where that is one value, and is else empty.
package domain

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
)

// A Level tells on which graph local domains are computed.
type Level uint8

// The levels.
const (
	Template Level = iota
	System
	// Typed computes no domains: a hidden cell may have any value of its range, and an edge of the
	// must-model need not start where it is certain. It suits cells that were hidden as irrelevant.
	Typed
)

// Local holds the local domains of all agents.
type Local struct {
	Level Level

	plan    *alpha.Plan
	machine *machine.Machine
	dd      *bdd.Manager
	bits    *blast.Encoding
	program *ground.Program

	domains  map[int]Domain // by agent
	all      bdd.Node       // False until it is asked for
	certain  map[certainty]bool
	widened  []int
	setbacks int // fixpoints that were too costly
}

// A Domain is an agent's upper local domains: a set of pairs of a location and values of the
// agent's part of the hidden cells, which is its own and the globals that its steps touch. The
// globals together have one more, with no location.
type Domain struct {
	Cells []int // the hidden ones
	Set   bdd.Node
}

// New computes the local domains on a machine that was configured for the plan.
func New(m *machine.Machine, p *alpha.Plan, level Level) *Local {
	m.Phase("domains")
	l := &Local{
		Level: level, plan: p, machine: m, dd: m.BDD, bits: m.Bits, program: m.Program,
		domains: map[int]Domain{}, certain: map[certainty]bool{},
	}
	l.find()
	return l
}

// Of returns the domain of an agent, or of alpha.Global.
func (l *Local) Of(agent int) Domain { return l.domains[agent] }

// tracked returns the cells of an agent's domain with its location, ascending.
func (l *Local) tracked(agent int, cells []int) []int {
	if agent != alpha.Global {
		cells = append(slices.Clone(cells), l.program.Model.Agents[agent].Cell)
	}
	return slices.Compact(slices.Sorted(slices.Values(cells)))
}

func (l *Local) find() {
	share := map[int][]int{}
	for _, it := range l.plan.Items {
		share[it.Agent] = append(share[it.Agent], it.Cells...)
	}
	if l.Level == Typed {
		for _, agent := range slices.Sorted(maps.Keys(share)) {
			l.domains[agent] = Domain{share[agent], bdd.True}
		}
		return
	}

	defer l.dd.Release(l.dd.Mark())
	moves, writers := map[int][]*machine.Part{}, map[int][]*machine.Part{}
	for _, p := range slices.Concat(l.machine.Parts, l.machine.Partition(l.program.Unmatched)) {
		globals := alpha.Bundle(l.plan.Globals(p.Touches)).Cells()
		for _, agent := range p.Movers() {
			moves[agent] = append(moves[agent], p)
			if len(globals) > 0 {
				share[agent] = append(share[agent], globals...)
			}
		}
		for _, cell := range p.Writes() {
			writers[cell] = append(writers[cell], p)
		}
	}

	system := bdd.False
	if l.Level == System {
		system = l.Combined()
	}
	for _, agent := range slices.Sorted(maps.Keys(share)) {
		cells := l.tracked(alpha.Global, share[agent])
		l.domains[agent] = Domain{cells, l.dd.Keep(l.dd.Scope(func() bdd.Node {
			if l.Level == System {
				return l.bits.Project(system, l.tracked(agent, cells))
			}
			parts := slices.Clone(moves[agent])
			for _, cell := range cells {
				if l.isGlobal(cell) {
					parts = append(parts, writers[cell]...)
				}
			}
			return l.bounded(l.tracked(agent, cells), parts)
		}))}
	}
}

func (l *Local) isGlobal(cell int) bool {
	return l.plan.Hides(cell) && l.plan.Item(cell).Agent == alpha.Global
}

// Combined returns the upper domains of the combined graph.
func (l *Local) Combined() bdd.Node {
	return l.bounded(l.bits.Select(func(cell int) bool {
		role := l.program.Cells[cell].Role
		return l.plan.Hides(cell) || role == ground.Location || role == ground.Committed
	}), l.machine.Parts)
}

// All returns the concrete states that lie in every agent's domain.
func (l *Local) All() bdd.Node {
	if l.all == bdd.False {
		defer l.dd.Release(l.dd.Mark())
		each := []bdd.Node{l.bits.Valid(l.plan.Named(), blast.Before)}
		for _, agent := range slices.Sorted(maps.Keys(l.domains)) {
			each = append(each, l.domains[agent].Set)
		}
		l.all = l.dd.Keep(l.bits.All(each))
	}
	return l.all
}

// Upper returns the values that some hidden cells, of the agent or global, can have at a location.
func (l *Local) Upper(agent, location int, cells []int) bdd.Node {
	return l.dd.Scope(func() bdd.Node {
		d, ok := l.domains[agent]
		if !ok {
			d.Set = bdd.True
		}
		set := l.dd.And(d.Set, l.bits.At(agent, location, blast.Before))
		if slices.ContainsFunc(cells, l.isGlobal) {
			set = l.dd.And(set, l.domains[alpha.Global].Set)
		}
		others := slices.DeleteFunc(l.tracked(agent, slices.Concat(d.Cells, l.domains[alpha.Global].Cells)), func(cell int) bool {
			return slices.Contains(cells, cell)
		})
		return l.bits.Forget(set, others, blast.Before)
	})
}

type certainty struct {
	agent, location int
	first           *alpha.Item
}

// Certain reports whether the lower domain of a location is not empty, for a bundle or one global.
func (l *Local) Certain(agent, location int, b alpha.Bundle) bool {
	key := certainty{agent, location, b[0]}
	if _, ok := l.certain[key]; !ok {
		values := l.Size(l.program.Model.Agents[agent], location, b.Cells())
		l.certain[key] = values.IsInt64() && values.Int64() == 1
	}
	return l.certain[key]
}
