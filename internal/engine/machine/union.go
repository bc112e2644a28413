package machine

import (
	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// A union is a disjunction of many local conditions. As one diagram it could be exponential, so it
// is applied to a set as steps that change nothing.
type union struct {
	terms []*term.Term
	ready bool
	light bdd.Steps
	heavy []*attempt
}

func (u *union) add(b *term.Builder, c *term.Term) {
	if c != b.False {
		u.terms = append(u.terms, c)
	}
}

func (m *Machine) anyOf(u *union, set bdd.Node) bdd.Node {
	if len(u.terms) == 0 || set == bdd.False {
		return bdd.False
	}
	return m.BDD.Scope(func() bdd.Node {
		m.prepare(u)
		found := m.BDD.Image(set, u.light, bdd.True)
		for _, a := range u.heavy {
			rest := m.BDD.Diff(set, found)
			found = m.BDD.Or(found, m.BDD.And(rest, m.Bits.From(a.Rule, m.Bits.Project(rest, a.Reads))))
		}
		return found
	})
}

func (m *Machine) prepare(u *union) {
	if u.ready {
		return
	}
	var light []bdd.Relation
	var heavy []*attempt
	const patience = 16 // failures, after which only the very small conditions are still built whole
	for _, c := range u.terms {
		a := m.condition(condition{c, false})
		budget := m.firstBudget(a.Rule)
		if len(heavy) >= patience {
			budget /= patience
		}
		if m.build(a, budget) || m.insist(a, tuning.DeferCondition) {
			light = append(light, m.Relation(a.pairs, a.Reads, nil))
		} else {
			heavy = append(heavy, a)
		}
	}
	u.light = m.BDD.Steps(light...)
	u.heavy, u.ready = heavy, true
}

// Deadlocks returns the concrete states of a set in which no step is possible.
func (m *Machine) Deadlocks(set bdd.Node) bdd.Node {
	if m.enabled == nil {
		m.enabled = &union{}
		for _, p := range m.Parts {
			m.enabled.add(m.Program.Terms, p.enabled(m.Program.Terms))
		}
	}
	return m.BDD.Diff(set, m.anyOf(m.enabled, set))
}
