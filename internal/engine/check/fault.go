package check

import (
	"context"
	"math"
	"math/big"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/search"
	"github.com/symabs/symabs/internal/engine/transition"
	"github.com/symabs/symabs/verdict"
)

// Count returns the number of reachable states, and a fault if one is reachable. Its trace is
// looked for only if that is asked, and is missing if a limit ends the work on it.
func Count(ctx context.Context, model *frontend.Model, c machine.Config, trace bool) (count *big.Int, fault *verdict.Fault, err error) {
	err = machine.Run(ctx, model, c, func(m *machine.Machine) {
		e := search.New(m.Concrete())
		f := stepFault(e)
		if count = e.Count(); f != nil {
			if fault = f.Fault; trace {
				fault = f.Explained(m).Fault
			}
		}
	})
	if fault != nil {
		err = nil
	}
	return count, fault, err
}

// stepFault returns the error verdict if a step faults in a reachable state, or else nil.
func stepFault(e *search.Explorer) *Finding {
	m := e.Graph.Machine
	e.Search(nil)
	return faultAt(m, e.Fault(), m.FaultAt)
}

// atomFault is stepFault for the atoms of a question.
func atomFault(e *search.Explorer, q *Question) *Finding {
	m := e.Graph.Machine
	for _, atom := range q.Atoms {
		describe := func(p transition.Point) *verdict.Fault { return m.Program.Values[atom].Describe(m.EvaluatorAt(p)) }
		if f := faultAt(m, e.Find(q.Faults(m.Program, atom)), describe); f != nil {
			return f
		}
	}
	return nil
}

// faultAt returns the error verdict for a faulty state, or nil if there is none. It may
// answer many questions, and looks for its trace only once.
func faultAt(m *machine.Machine, faulty *search.Spot, describe func(transition.Point) *verdict.Fault) *Finding {
	if faulty == nil {
		return nil
	}
	var traced *verdict.Fault
	tooLong := false
	f := &Finding{Result: verdict.Result{Verdict: verdict.Error, Fault: describe(faulty.At)}}
	f.Explain = func(r *verdict.Result) {
		if traced == nil && !tooLong {
			tooLong = !m.Space.Briefly(func() {
				run := faulty.Path()
				trace := m.Trace(run)
				traced = describe(run.Last())
				traced.Trace = trace
			})
		}
		if tooLong {
			m.Space.LimitPath(math.MaxInt)
		}
		r.Fault, r.Trace = traced, traced.Trace
	}
	return f
}
