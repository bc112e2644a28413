// Package audit has the interpreter check each of the engine's traces before anyone sees it: that
// it is a run of the model, and that it bears out its verdict. The two share only the front end, so
// a bug in the engine then shows as an internal error, not as a wrong answer.
package audit

import (
	"context"
	"errors"
	"fmt"
	"iter"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/tree"
	"github.com/symabs/symabs/verdict"
)

// An Error says that a result has failed its audit.
type Error struct {
	Subject string // what the engine found
	Reason  error
}

// Error words it for the user.
func (e *Error) Error() string {
	return fmt.Sprintf("internal error: the trace for %s does not replay: %v. "+
		"This is a bug in symabs, so no verdict is given; please report it with the model", e.Subject, e.Reason)
}

// Results hands on the results that pass, and ends with an *Error at the first that does not. A
// trace that the context leaves no time for is taken out of its result.
func Results(ctx context.Context, m *frontend.Model, results iter.Seq2[verdict.Result, error]) iter.Seq2[verdict.Result, error] {
	return func(yield func(verdict.Result, error) bool) {
		a := newAuditor(m)
		for r, err := range results {
			if err == nil {
				if failure := a.result(ctx, &r); failure != nil {
					yield(verdict.Result{}, &Error{r.Property.Name, failure})
					return
				}
			}
			if !yield(r, err) {
				return
			}
		}
	}
}

// Fault is Results for the fault of a step.
func Fault(ctx context.Context, m *frontend.Model, f *verdict.Fault) error {
	r := verdict.Result{Property: &frontend.Property{}, Verdict: verdict.Error, Fault: f, Trace: f.Trace}
	if failure := newAuditor(m).result(ctx, &r); failure != nil {
		return &Error{"the fault at " + f.Pos.String(), failure}
	}
	f.Trace = r.Trace
	return nil
}

type auditor struct {
	*explicit.Machine
	model    *frontend.Model
	replayed *verdict.Trace // the last one, which the next results share if it leads to a fault
}

func newAuditor(m *frontend.Model) *auditor { return &auditor{Machine: explicit.New(m), model: m} }

func (a *auditor) result(ctx context.Context, r *verdict.Result) error {
	err := a.trace(ctx, r)
	if err == nil {
		err = a.twins(ctx, r)
	}
	if ended := ctx.Err(); ended != nil && errors.Is(err, ended) {
		withhold(r) // the verdict stands without its trace
		return nil
	}
	return err
}

func (a *auditor) trace(ctx context.Context, r *verdict.Result) error {
	t := r.Trace
	if t == nil || t.Spurious {
		return nil
	}
	if t != a.replayed {
		if err := a.ReplayWithin(ctx, t); err != nil {
			return err
		}
		a.replayed = t
	}
	switch r.Verdict {
	case verdict.Error:
		return a.endsInFault(t, r.Property)
	case verdict.True, verdict.False:
		return a.bearsOut(t, r.Property.Formula, r.Verdict == verdict.True)
	}
	return nil
}

func withhold(r *verdict.Result) {
	r.Trace, r.MissingTrace = nil, "the run ended before it was replayed"
	r.Twins, r.Strategy = nil, nil // both start from where the trace ends
	if r.Fault != nil {
		r.Fault = &verdict.Fault{Pos: r.Fault.Pos, Message: r.Fault.Message}
	}
}

func (a *auditor) endsInFault(t *verdict.Trace, p *frontend.Property) error {
	last, atoms := a.last(t), tree.Atoms(p)
	if p.Extremum == nil {
		atoms = append(atoms, a.model.Fairness...)
	}
	if slices.ContainsFunc(atoms, func(e *frontend.Expr) bool { return last.atom(e) == unknown }) || last.at.Faults(last.state) {
		return nil
	}
	return errors.New("nothing faults in its last state")
}
