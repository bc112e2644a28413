package main

import (
	"errors"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/report"
	"github.com/symabs/symabs/verdict"
)

// An outcome is how a run went. The gravest one that is noted gives the exit code.
type outcome int

const (
	success outcome = iota
	undecided
	refuted
	faulty
	badInput
)

var exitCodes = [...]int{success: 0, undecided: 3, refuted: 1, faulty: 4, badInput: 2}

func outcomeOf(v verdict.Verdict) outcome {
	switch v {
	case verdict.True, verdict.Value:
		return success
	case verdict.False:
		return refuted
	case verdict.Error:
		return faulty
	case verdict.Unsupported:
		return badInput
	}
	return undecided
}

func (a *app) note(o outcome) { a.outcome = max(a.outcome, o) }

// fail reports an error, if there is one, and notes its outcome.
func (a *app) fail(err error) {
	if err == nil {
		return
	}
	if errors.Is(err, errUnread) {
		a.note(undecided)
		return
	}
	if fault, ok := errors.AsType[*verdict.Fault](err); ok {
		a.note(faulty)
		a.diagnostics.Fault(fault)
		if fault.Trace != nil {
			report.Trace(a.Err, a.diagnostics.Model, fault.Trace)
		} else {
			a.diagnostics.Warn(frontend.Pos{}, "the trace to the fault is missing: it is too long, or the run ended before it was found")
		}
		a.document.Fault = report.NewFault(a.diagnostics.Model, fault)
		return
	}
	a.diagnostics.Error(err)
	if stop, ok := errors.AsType[*stopReason](err); ok {
		a.note(undecided)
		a.document.Stopped = stop.Kind
		return
	}
	a.note(badInput)
	a.document.Errors = append(a.document.Errors, report.Messages(err)...)
}
