package check

import (
	"cmp"
	"context"
	"errors"
	"iter"
	"slices"
	"sync"
	"time"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/verdict"
)

// An Agenda holds the questions that are still open, and hands on the answers.
//
// The verdict comes first. It is put in hand before its trace is looked for, and is handed on
// without one if the work ends early. A costly trace waits until every verdict is in hand.
type Agenda struct {
	Open  []*Question
	Model *frontend.Model
	// Credit tells a finding on the concrete graph of a reduced program what it rests on.
	Credit func(*Question, *Finding)

	hand     func(Answer) (more bool)
	inHand   *sync.Map // *Question to verdict.Result; shared with the forks
	patient  bool      // only traces are left
	setbacks int       // traces that were postponed
	since    time.Time
}

// An Answer closes a question, for now if it is postponed.
type Answer struct {
	Question  *Question
	Result    verdict.Result
	Postponed bool
}

// Why a verdict in hand has no trace. A question that is asked again may get a weaker answer, since
// budgets then fall differently.
const (
	cutOff        = "the run ended before it was found"
	notFoundAgain = "it was put off, and a second search did not come to it"
)

// errEnough ends the work when the consumer wants no more results.
var errEnough = errors.New("no more results are wanted")

// Results turns work on an agenda into a sequence of results, which ends with work's error.
func Results(m *frontend.Model, properties []*frontend.Property, work func(*Agenda) error) iter.Seq2[verdict.Result, error] {
	return func(yield func(verdict.Result, error) bool) {
		var postponed []*Question
		a := &Agenda{Model: m, since: time.Now(), inHand: &sync.Map{}}
		a.hand = func(answer Answer) bool {
			if answer.Postponed {
				postponed = append(postponed, answer.Question)
				return true
			}
			r := a.firmer(answer.Question, answer.Result)
			if r.MissingTrace == cutOff {
				r.MissingTrace = notFoundAgain
			}
			return yield(r, nil)
		}
		for _, p := range properties {
			q, refused := Ask(m, p)
			if refused == nil {
				a.Open = append(a.Open, q)
			} else if !yield(verdict.Result{Property: p, Verdict: verdict.Unsupported, Reason: refused.Error()}, nil) {
				return
			}
		}
		var err error
		if len(a.Open) > 0 {
			err = work(a)
		}
		if err == nil && len(postponed) > 0 {
			a.Open, postponed, a.patient = postponed, nil, true
			err = work(a)
		}
		if err == nil || errors.Is(err, errEnough) {
			return
		}
		for _, q := range slices.Concat(postponed, a.Open) {
			if r, ok := a.held(q); ok && !yield(r, nil) {
				return
			}
		}
		yield(verdict.Result{}, err)
	}
}

// Run calls work with a machine for the open questions.
func (a *Agenda) Run(ctx context.Context, c machine.Config, work func(*machine.Machine)) error {
	return machine.Run(ctx, a.Model, Configure(c, a.Open), work)
}

// Concretely answers the open questions of an agenda on the concrete model.
func Concretely(ctx context.Context, a *Agenda, c machine.Config) error {
	return a.Run(ctx, c, a.Concrete)
}

// Fork returns an agenda with the same open questions, whose answers go to collect.
func (a *Agenda) Fork(collect func(Answer)) *Agenda {
	return &Agenda{Open: a.Open, Model: a.Model, inHand: a.inHand, patient: a.patient, since: time.Now(), hand: func(answer Answer) bool {
		collect(answer)
		return true
	}}
}

// Apart returns an agenda with some questions, whose answers go to collect and are otherwise not trusted.
func Apart(m *frontend.Model, open []*Question, collect func(Answer)) *Agenda {
	return (&Agenda{Open: open, Model: m, inHand: &sync.Map{}, patient: true}).Fork(collect)
}

// IsOpen reports whether a question still needs an answer.
func (a *Agenda) IsOpen(q *Question) bool { return slices.Contains(a.Open, q) }

// Hold puts a finding in hand, to stand if the work ends before the question is closed.
func (a *Agenda) Hold(q *Question, f Finding) {
	if f.Explain != nil {
		f.MissingTrace = cutOff
	}
	f.Property, f.Time = q.Property, time.Since(a.since)
	a.inHand.Store(q, a.firmer(q, f.Result))
}

func (a *Agenda) held(q *Question) (verdict.Result, bool) {
	value, _ := a.inHand.Load(q)
	r, ok := value.(verdict.Result)
	return r, ok
}

// HoldsFirmer reports whether a verdict is in hand that says more than a result, or assumes less.
func (a *Agenda) HoldsFirmer(q *Question, r verdict.Result) bool {
	old, ok := a.held(q)
	return ok && old.Verdict != verdict.Inconclusive && (r.Verdict == verdict.Inconclusive || len(old.Assumes) == 0 && len(r.Assumes) > 0)
}

func (a *Agenda) firmer(q *Question, r verdict.Result) verdict.Result {
	if a.HoldsFirmer(q, r) {
		r, _ = a.held(q)
	}
	return r
}

// Answer closes a question with what was found on a machine. If the trace is costly, the question is
// asked again later.
func (a *Agenda) Answer(m *machine.Machine, q *Question, f Finding) {
	if !a.promptly(m, q, &f) {
		a.deliver(m, Answer{Question: q, Postponed: true})
	}
}

// AnswerEach closes the open questions with what decide finds. The nodes of a finding with a costly
// trace stay pinned until all verdicts are in hand, so nothing has to be found twice.
func (a *Agenda) AnswerEach(m *machine.Machine, decide func(*Question) Finding) {
	costly := map[*Question]Finding{}
	for _, q := range a.Open {
		if !a.IsOpen(q) { // another lane has answered it
			continue
		}
		if mark, f := m.BDD.Mark(), decide(q); a.promptly(m, q, &f) {
			m.BDD.Release(mark)
		} else {
			costly[q] = f
		}
	}
	for _, q := range a.Open {
		if f, ok := costly[q]; ok {
			a.deliver(m, Answer{Question: q, Result: f.Explained(m)})
		}
	}
}

// promptly puts a finding in hand, and closes its question unless the trace would keep others waiting.
func (a *Agenda) promptly(m *machine.Machine, q *Question, f *Finding) (closed bool) {
	if f.Warnings = append(f.Warnings, startWarnings(m)...); m.Program.Origin != nil {
		a.Credit(q, f)
	}
	a.Hold(q, *f)
	answer := Answer{Question: q}
	if f.Explain == nil || a.patient || len(a.Open) == 1 || !m.Program.Tuning.On(tuning.PostponeTrace) {
		answer.Result = f.Explained(m)
	} else if answer.Result, closed = f.within(m, promptBudget(m)>>min(a.setbacks, 4)); !closed {
		m.Program.Tuning.Take(tuning.PostponeTrace)
		a.setbacks++
		return false
	}
	a.deliver(m, answer)
	return true
}

func (a *Agenda) deliver(m *machine.Machine, answer Answer) {
	if err := a.Deliver(answer); err != nil {
		m.Stop(err)
	}
}

// Deliver closes a question unless it is closed. The time of a result is that since the one before.
func (a *Agenda) Deliver(answer Answer) error {
	q, r := answer.Question, &answer.Result
	if !a.IsOpen(q) {
		return nil
	}
	a.Open = slices.DeleteFunc(slices.Clone(a.Open), func(open *Question) bool { return open == q })
	r.Property, r.Time = q.Property, cmp.Or(r.Time, time.Since(a.since)) // a fork has timed its own
	if !a.hand(answer) {
		return errEnough
	}
	a.since = time.Now()
	return nil
}
