package machine

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A Part is the steps that take the same edges and touch the same cells. It becomes one relation.
type Part struct {
	Steps   []*ground.Step
	Moves   []ground.Move // of the first step
	Touches []int         // ascending

	whole *attempt
}

// An attempt is a rule, and its pairs if they were small enough to build from all states.
type attempt struct {
	*blast.Rule
	built   bool
	pairs   bdd.Node
	spent   int64 // the budget of the last try
	detours int64 // the work of doing without the pairs
}

// build tries to build the pairs within a budget, unless one of about that size has failed.
func (m *Machine) build(a *attempt, budget int64) bool {
	if !a.built && budget > 2*a.spent {
		a.built = m.BDD.Try(budget, func() { a.pairs = m.BDD.Keep(m.Bits.Whole(a.Rule)) })
		a.spent = budget
	}
	return a.built
}

// insist builds pairs that are over their budget after all, unless a shortcut does without them.
func (m *Machine) insist(a *attempt, without tuning.Shortcut) bool {
	return !m.Program.Tuning.Take(without) && m.build(a, math.MaxInt64/4)
}

// firstBudget is enough for any rule whose diagram grows gently with its terms.
func (m *Machine) firstBudget(r *blast.Rule) int64 {
	return m.Program.Tuning.Budget(1<<16 + 32*int64(r.Size))
}

// Partition groups steps into parts.
func (m *Machine) Partition(steps []*ground.Step) []*Part {
	var parts []*Part
	byKey := map[string]*Part{}
	var key []byte
	for _, s := range steps {
		key = key[:0]
		put := func(n int) { key = binary.AppendVarint(key, int64(n)) }
		for _, move := range s.Moves {
			put(move.Agent)
			put(move.Edge)
		}
		put(-1)
		for _, w := range s.Writes {
			put(w.Cell)
		}
		put(-1)
		touches := s.Touches()
		for _, cell := range touches {
			put(cell)
		}
		if s.Enabled == m.Program.Terms.False {
			continue
		}
		p := byKey[string(key)]
		if p == nil || !m.Program.Tuning.Take(tuning.MergeSteps) {
			p = &Part{Moves: s.Moves, Touches: touches}
			parts, byKey[string(key)] = append(parts, p), p
		}
		p.Steps = append(p.Steps, s)
	}
	for _, p := range parts {
		p.whole = m.slice(p, func(int) bool { return true })
	}
	return parts
}

// Movers returns the agents that may take an edge in the part.
func (p *Part) Movers() []int {
	var agents []int
	for _, m := range p.Moves {
		agents = append(agents, m.Agent)
	}
	return slices.Compact(agents)
}

func (p *Part) enabled(b *term.Builder) *term.Term {
	enabled := b.False
	for _, s := range p.Steps {
		enabled = b.Or(enabled, s.Enabled)
	}
	return enabled
}

// Writes returns the cells that the part writes, ascending.
func (p *Part) Writes() []int { return p.whole.Writes }

// slice returns the rule of a part that gives only the needed cells their new values.
func (m *Machine) slice(p *Part, needed func(cell int) bool) *attempt {
	var cases []blast.Case
	for _, s := range p.Steps {
		writes := slices.DeleteFunc(slices.Clone(s.Writes), func(w ground.Write) bool { return !needed(w.Cell) })
		cases = append(cases, blast.Case{When: s.Enabled, Writes: writes})
	}
	return &attempt{Rule: m.Bits.NewRule(cases...)}
}

// attempt returns the slice of a part, built if that is cheap.
func (m *Machine) attempt(p *Part, needed func(cell int) bool) *attempt {
	if slices.ContainsFunc(p.Writes(), func(cell int) bool { return !needed(cell) }) {
		a := m.slice(p, needed)
		if !m.build(a, m.firstBudget(a.Rule)) {
			m.insist(a, tuning.DeferRelation)
		}
		return a
	}
	// The steps of one edge are alike, so the others are spared a failure.
	var pos frontend.Pos
	lead, led := p.Steps[0].Lead()
	if led {
		pos = m.Program.Edge(lead).Pos
	}
	if !m.heavy[pos] && !m.build(p.whole, m.firstBudget(p.whole.Rule)) && !m.insist(p.whole, tuning.DeferRelation) {
		m.heavy[pos] = led
	}
	return p.whole
}

// Slice returns the rule of a part for the needed cells, and its pairs unless they are costly.
func (m *Machine) Slice(p *Part, needed func(cell int) bool) (r *blast.Rule, pairs bdd.Node, built bool) {
	a := m.attempt(p, needed)
	if a != p.whole {
		m.BDD.Drop(a.pairs)
	}
	return a.Rule, a.pairs, a.built
}

// Relation makes a relation of pairs that touch some cells and write some.
func (m *Machine) Relation(pairs bdd.Node, touches, writes []int) bdd.Relation {
	return bdd.Relation{Pairs: pairs, Writes: m.Bits.CubeOf(writes, blast.Before), Group: m.Bits.Group(touches)}
}
