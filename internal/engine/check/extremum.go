package check

import (
	"sort"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/term"
)

// Qualifies returns the condition under which a state counts for a sup or inf question.
func Qualifies(m *machine.Machine, q *Question) *term.Term {
	counts := m.Program.Terms.True
	if q.Extremum.Where != nil {
		counts = m.Program.Literal(q.Extremum.Where, true)
	}
	for _, e := range q.Extremum.Of {
		counts = m.Program.Terms.And(counts, m.Program.Terms.Not(m.Program.Values[e].Fault))
	}
	return counts
}

// Reaches returns the condition that the i-th expression of a sup or inf question goes as far as a value.
func Reaches(m *machine.Machine, q *Question, i, value int) *term.Term {
	t, bound := m.Program.Values[q.Extremum.Of[i]].Term, m.Program.Terms.Const(value)
	if q.Extremum.Sup {
		t, bound = bound, t
	}
	return m.Program.Terms.Le(t, bound)
}

// Extremes answers a sup or inf question on some concrete states, by bisection.
func Extremes(m *machine.Machine, q *Question, set bdd.Node) []int {
	if set = m.Where(Qualifies(m, q), set); set == bdd.False {
		return nil
	}
	var values []int
	for i, e := range q.Extremum.Of {
		t := m.Program.Values[e].Term
		best, towards := t.Lo, 1
		if q.Extremum.Sup {
			best, towards = t.Hi, -1
		}
		values = append(values, best+towards*sort.Search(t.Hi-t.Lo, func(n int) bool {
			defer m.BDD.Release(m.BDD.Mark())
			return m.Where(Reaches(m, q, i, best+towards*n), set) != bdd.False
		}))
	}
	return values
}
