// Package check answers properties on the concrete model, and holds what abstract checking shares
// with that: questions, their order of business, and the wording of warnings.
package check

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"
	"time"

	"github.com/symabs/symabs/frontend"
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
	return side != nil && len(m.Model.Fairness) == 0 && (then == verdict.False || m.Single())
}

// Faults returns the condition under which one of the atoms faults where it is evaluated.
func (q *Question) Faults(m *machine.Machine, atom *frontend.Expr) *term.Term {
	fault := m.Values[atom].Fault
	if x := q.Extremum; x != nil && x.Where != nil && x.Where != atom {
		return m.Terms.And(m.Literal(x.Where, true), fault)
	}
	return fault
}

// An Agenda holds the questions that are still open, and hands on the answers.
type Agenda struct {
	Open  []*Question
	Model *frontend.Model

	hand  func(*Question, verdict.Result) (more bool)
	since time.Time
}

// errEnough ends the work when the consumer wants no more results.
var errEnough = errors.New("no more results are wanted")

// Results turns work on an agenda into a sequence of results, which ends with work's error.
func Results(m *frontend.Model, properties []*frontend.Property, work func(*Agenda) error) iter.Seq2[verdict.Result, error] {
	return func(yield func(verdict.Result, error) bool) {
		a := &Agenda{Model: m, since: time.Now(), hand: func(_ *Question, r verdict.Result) bool { return yield(r, nil) }}
		for _, p := range properties {
			q, refused := Ask(m, p)
			if refused == nil {
				a.Open = append(a.Open, q)
			} else if !yield(verdict.Result{Property: p, Verdict: verdict.Unsupported, Reason: refused.Error()}, nil) {
				return
			}
		}
		if len(a.Open) == 0 {
			return
		}
		if err := work(a); err != nil && !errors.Is(err, errEnough) {
			yield(verdict.Result{}, err)
		}
	}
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
	if q.Formula.TableauBits() > limits.Tableau {
		return nil, &frontend.Error{Pos: p.Pos, Message: fmt.Sprintf(
			"one path quantifier has more than the limit of %d temporal operators under it", limits.Tableau)}
	}
	q.Atoms = append(q.Formula.Atoms(), m.Fairness...)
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
		if q.Formula != nil {
			c.Spare = max(c.Spare, q.Formula.TableauBits())
		}
	}
	return c
}

// Run calls work with a machine for the open questions.
func (a *Agenda) Run(ctx context.Context, c machine.Config, work func(*machine.Machine)) error {
	return machine.Run(ctx, a.Model, Configure(c, a.Open), work)
}

// Fork returns an agenda with the same open questions, whose answers go to collect.
func (a *Agenda) Fork(collect func(*Question, verdict.Result)) *Agenda {
	return &Agenda{Open: a.Open, Model: a.Model, hand: func(q *Question, r verdict.Result) bool {
		collect(q, r)
		return true
	}}
}

// IsOpen reports whether a question still needs an answer.
func (a *Agenda) IsOpen(q *Question) bool { return slices.Contains(a.Open, q) }

// Answer closes a question with a result that was found on a machine.
func (a *Agenda) Answer(m *machine.Machine, q *Question, r verdict.Result) {
	r.Warnings = append(r.Warnings, stuckAtStart(m)...)
	if err := a.Deliver(q, r); err != nil {
		m.Stop(err)
	}
}

// Deliver closes a question unless it is closed. The time of a result is that since the one before.
func (a *Agenda) Deliver(q *Question, r verdict.Result) error {
	if !a.IsOpen(q) {
		return nil
	}
	a.Open = slices.DeleteFunc(slices.Clone(a.Open), func(open *Question) bool { return open == q })
	r.Property, r.Time = q.Property, time.Since(a.since)
	if !a.hand(q, r) {
		return errEnough
	}
	a.since = time.Now()
	return nil
}
