// Package check answers properties on the concrete model, and holds what abstract checking shares
// with that: questions, their order of business, and the wording of warnings.
package check

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/limits"
	"github.com/symabs/symabs/verdict"
)

// A Question is a property that can be asked.
type Question struct {
	*frontend.Property
	Formula *temporal.Formula // nil for an extremum
	Atoms   []*frontend.Expr  // all expressions that the answer depends on, fairness included
	Cast    ground.Cast
}

// Reaching returns the side of the question that says that some state can be reached, if one does,
// and the verdict if that side holds.
func (q *Question) Reaching() (side *temporal.Formula, then verdict.Verdict) {
	if q.Formula == nil {
		return nil, ""
	}
	if _, _, ok := q.Formula.Goal(); ok {
		return q.Formula, verdict.True
	}
	if _, _, ok := q.Formula.Not.Goal(); ok {
		return q.Formula.Not, verdict.False
	}
	return nil, ""
}

// Searchable reports whether one path from an initial state to a goal would settle the question.
func (q *Question) Searchable(m *machine.Machine) bool {
	side, then := q.Reaching()
	return side != nil && len(m.Program.Model.Fairness) == 0 && (then == verdict.False || m.Single())
}

// Faults returns the condition under which one of the atoms faults where it is evaluated.
func (q *Question) Faults(p *ground.Program, atom *frontend.Expr) *term.Term {
	fault := p.Values[atom].Fault
	if x := q.Extremum; x != nil && x.Where != nil && x.Where != atom {
		return p.Terms.And(p.Literal(x.Where, true), fault)
	}
	return fault
}

// Ask prepares a property, or tells why it cannot be asked.
func Ask(m *frontend.Model, p *frontend.Property) (*Question, *frontend.Error) {
	q := &Question{Property: p}
	switch {
	case p.Refused != nil:
		return nil, p.Refused
	case p.Extremum != nil:
		if q.Atoms = slices.Clone(p.Extremum.Of); p.Extremum.Where != nil {
			q.Atoms = append(q.Atoms, p.Extremum.Where)
		}
		return q, nil
	}
	q.Formula = temporal.Normalise(p.Formula, true)
	if q.Formula.TableauBits(nil) > limits.Tableau {
		return nil, &frontend.Error{Pos: p.Pos, Message: fmt.Sprintf(
			"one path quantifier has more than the limit of %d temporal operators under it", limits.Tableau)}
	}
	q.Atoms = append(q.Formula.Atoms(), m.Fairness...)
	var observers []int
	observers, q.Cast.Players, q.Cast.Uniform = q.Formula.Agents()
	for _, agent := range union(observers) {
		q.Cast.Seen = append(q.Cast.Seen, m.Agents[agent].Observes...)
	}
	q.Cast.Seen = union(q.Cast.Seen)
	return q, nil
}

// Configure adds what some questions need to the configuration of a machine.
func Configure(c machine.Config, questions []*Question) machine.Config {
	seen := map[*frontend.Expr]bool{}
	for _, q := range questions {
		for _, e := range slices.Concat(q.Atoms, q.Premises) {
			if !seen[e] {
				c.Exprs, seen[e] = append(c.Exprs, e), true
			}
		}
		c.Cast = ground.Cast{Seen: union(c.Cast.Seen, q.Cast.Seen), Players: union(c.Cast.Players, q.Cast.Players), Uniform: union(c.Cast.Uniform, q.Cast.Uniform)}
		if q.Formula != nil {
			c.Spare = max(c.Spare, q.Formula.TableauBits(c.Switches))
		}
	}
	return c
}

func union(sets ...[]int) []int {
	return slices.Compact(slices.Sorted(slices.Values(slices.Concat(sets...))))
}
