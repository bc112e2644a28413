package check

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"time"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/verdict"
)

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

// Run calls work with a machine for the open questions.
func (a *Agenda) Run(ctx context.Context, c machine.Config, work func(*machine.Machine)) error {
	return machine.Run(ctx, a.Model, Configure(c, a.Open), work)
}

// Fork returns an agenda with the same open questions, whose answers go to collect.
func (a *Agenda) Fork(collect func(*Question, verdict.Result)) *Agenda {
	return &Agenda{Open: a.Open, Model: a.Model, since: time.Now(), hand: func(q *Question, r verdict.Result) bool {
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
	r.Property, r.Time = q.Property, cmp.Or(r.Time, time.Since(a.since)) // a fork has timed its own
	if !a.hand(q, r) {
		return errEnough
	}
	a.since = time.Now()
	return nil
}
