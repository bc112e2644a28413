package domain

// This file is the fixpoint of Algorithm 4. It runs on sets, so it needs no work list.

import (
	"slices"

	"github.com/symabs/symabs/abstraction/internal/alpha"
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A domain only makes the abstract models finer, yet it can cost as much as the concrete model:
// two counters that go round with different periods take a step for each pair of their values. So
// a fixpoint gets about a second's work, or more for the whole system, and after each that fails
// the next get less.
const (
	firstAllowance, leastAllowance = 1 << 23, 1 << 18
	systemShare                    = 4
)

// bounded is fixpoint, or a wider set if that is too costly: it then follows two halves of the
// hidden cells apart, and frees a cell that is too costly alone. That is sound, since each part is
// an upper domain of its own cells.
func (l *Local) bounded(tracked []int, parts []*machine.Part) (set bdd.Node) {
	budget := max(firstAllowance>>(2*l.setbacks), leastAllowance)
	if l.Level == System {
		budget *= systemShare
	}
	if !l.program.Tuning.On(tuning.WidenDomain) {
		return l.fixpoint(tracked, parts)
	}
	if l.dd.Try(int64(l.program.Tuning.Threshold(budget, 1<<8)), func() { set = l.fixpoint(tracked, parts) }) {
		return set
	}
	l.program.Tuning.Take(tuning.WidenDomain)
	control := slices.DeleteFunc(slices.Clone(tracked), l.plan.Hides)
	hidden := l.plan.Hidden(tracked)
	l.setbacks, l.widened = l.setbacks+1, l.tracked(alpha.Global, slices.Concat(l.widened, hidden))
	if len(hidden) <= 1 {
		return l.bits.Valid(tracked, blast.Before)
	}
	// The wide cells are the likely culprits, so the small ones stay together if they can.
	const smallBits = 8
	slices.SortStableFunc(hidden, func(a, b int) int { return l.program.Cells[a].Bits() - l.program.Cells[b].Bits() })
	half := slices.IndexFunc(hidden, func(cell int) bool { return l.program.Cells[cell].Bits() > smallBits })
	if half <= 0 {
		half = len(hidden) / 2
	}
	part := func(cells []int) bdd.Node {
		return l.bounded(l.tracked(alpha.Global, slices.Concat(control, cells)), parts)
	}
	return l.dd.And(part(hidden[:half]), part(hidden[half:]))
}

// Widened returns the cells whose domains may be wider than the least fixpoint, ascending.
func (l *Local) Widened() []int { return l.widened }

// fixpoint finds the values that the tracked cells can take if all others are free at each step.
func (l *Local) fixpoint(tracked []int, parts []*machine.Part) bdd.Node {
	isTracked := func(cell int) bool {
		_, found := slices.BinarySearch(tracked, cell)
		return found
	}
	var relations []bdd.Relation
	seen := map[*machine.Part]bool{}
	for _, p := range parts {
		if seen[p] || !slices.ContainsFunc(p.Writes(), isTracked) {
			continue
		}
		seen[p] = true
		rule, pairs, built := l.machine.Slice(p, isTracked)
		if built {
			pairs = l.bits.Forget(pairs, slices.DeleteFunc(slices.Clone(rule.Reads), isTracked), blast.Before)
		} else {
			pairs = l.roughly(p, rule, isTracked)
		}
		relations = append(relations, l.machine.Relation(pairs, rule.Writes, rule.Writes))
	}
	start := l.bits.AtStart(tracked, blast.Before)
	if slices.ContainsFunc(tracked, func(cell int) bool { return l.program.Cells[cell].Free }) {
		start = l.bits.Project(l.machine.Initial, tracked)
	}
	return l.dd.Closure(start, l.dd.Steps(relations...), bdd.True)
}

// roughly stands in for pairs that are too costly: the agents leave the right locations, and
// write their constants, or else anything.
func (l *Local) roughly(p *machine.Part, r *blast.Rule, isTracked func(int) bool) bdd.Node {
	sources := l.bits.Valid(r.Writes, blast.After)
	for _, m := range p.Moves {
		if cell := l.program.Model.Agents[m.Agent].Cell; m.Certain && isTracked(cell) {
			sources = l.dd.And(sources, l.bits.Is(cell, l.program.Edge(m).From, blast.Before))
		}
	}
	union := bdd.False
	for _, c := range r.Cases {
		pairs := sources
		for _, w := range c.Writes {
			if w.Value.Op == term.Const {
				pairs = l.dd.And(pairs, l.bits.Is(w.Cell, w.Value.Value, blast.After))
			}
		}
		union = l.dd.Or(union, pairs)
	}
	return union
}
