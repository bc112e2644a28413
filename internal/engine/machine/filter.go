package machine

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A filter takes the states in which a condition holds out of a set.
type filter func(set bdd.Node) bdd.Node

type condition struct {
	term     *term.Term
	deadlock bool // the value of the Deadlock term
}

// Where returns the states of a set in which a condition holds, for some inputs.
func (m *Machine) Where(c *term.Term, set bdd.Node) bdd.Node {
	switch {
	case c == m.Program.Terms.True:
		return set
	case c == m.Program.Terms.False || set == bdd.False:
		return bdd.False
	}
	if m.filters[c] == nil {
		m.filters[c] = m.filter(c)
	}
	return m.BDD.Scope(func() bdd.Node { return m.filters[c](set) })
}

func (m *Machine) filter(c *term.Term) filter {
	if !m.Program.Terms.ReadsDeadlock(c) {
		return m.piecewise(condition{c, false})
	}
	ifStuck, ifNot := m.piecewise(condition{c, true}), m.piecewise(condition{c, false})
	return func(set bdd.Node) bdd.Node {
		stuck := m.Deadlocks(set)
		return m.BDD.Or(ifStuck(stuck), ifNot(m.BDD.Diff(set, stuck)))
	}
}

// piecewise follows the connectives of a condition down to its long sums, if it has a few, and
// decides those within the set. The parts without one are built whole.
func (m *Machine) piecewise(c condition) filter {
	const mostConnectives = 32
	long := m.Program.Tuning.Threshold(8, 2) // operands
	budget := mostConnectives
	var split func(t *term.Term) filter
	part := func(t *term.Term, f filter) filter {
		if f == nil {
			a := m.condition(condition{t, c.deadlock})
			f = func(set bdd.Node) bdd.Node { return m.within(a, set) }
		}
		return f
	}
	split = func(t *term.Term) filter {
		if budget--; budget < 0 || len(t.Args) == 0 {
			return nil
		}
		if t.Op != term.Not && t.Op != term.And && t.Op != term.Or {
			return m.tally(t, long)
		}
		left, right := split(t.Args[0]), filter(nil)
		if t.Op != term.Not {
			right = split(t.Args[1])
		}
		if left == nil && right == nil {
			return nil
		}
		if left = part(t.Args[0], left); t.Op == term.Not {
			return func(set bdd.Node) bdd.Node { return m.BDD.Diff(set, left(set)) }
		}
		if right = part(t.Args[1], right); t.Op == term.And {
			return func(set bdd.Node) bdd.Node { return right(left(set)) }
		}
		return func(set bdd.Node) bdd.Node {
			first := left(set)
			return m.BDD.Or(first, right(m.BDD.Diff(set, first)))
		}
	}
	if len(m.condition(c).Inputs) > 0 { // they would have to be the same in all pieces
		return part(c.term, nil)
	}
	return part(c.term, split(c.term))
}

func (m *Machine) tally(c *term.Term, long int) filter {
	if len(c.Args[0].Args) < long {
		return nil
	}
	if t := m.Bits.Tally(c); t != nil && m.Program.Tuning.Take(tuning.TallyWithinSet) {
		return func(set bdd.Node) bdd.Node { return m.Bits.Holding(t, set) }
	}
	return nil
}

func (m *Machine) condition(c condition) *attempt {
	a := m.conditions[c]
	if a == nil {
		a = &attempt{Rule: m.Bits.NewRule(blast.Case{When: c.term})}
		a.Deadlock = c.deadlock
		m.conditions[c] = a
	}
	return a
}

// within builds a condition whole if it can, since that serves every later set. Built alone it
// may be larger than the state space, though, and then it is built within the set.
func (m *Machine) within(a *attempt, set bdd.Node) bdd.Node {
	if set == bdd.False || a.built {
		return m.BDD.And(set, a.pairs)
	}
	// As much is spent on the whole as the ways round it have cost, and no more.
	if m.build(a, m.firstBudget(a.Rule)+a.detours) || m.insist(a, tuning.DeferCondition) {
		return m.BDD.And(set, a.pairs)
	}
	read := m.Bits.Project(set, a.Reads)
	for budget := max(a.spent, 1); ; budget *= 4 {
		var pairs bdd.Node
		before := m.BDD.Work()
		found := m.BDD.Try(budget, func() { pairs = m.Bits.From(a.Rule, read) })
		if a.detours += m.BDD.Work() - before; found {
			return m.BDD.And(set, pairs)
		}
		if m.build(a, a.detours) {
			return m.BDD.And(set, a.pairs)
		}
	}
}
