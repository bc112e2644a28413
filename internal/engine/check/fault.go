package check

import (
	"context"
	"math"
	"math/big"

	"github.com/symabs/symabs/bdd"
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
	return faultIn(e, m.Faults(e.Reachable()), m.FaultAt)
}

// atomFault is stepFault for the atoms of a question.
func atomFault(e *search.Explorer, q *Question) *Finding {
	m := e.Graph.Machine
	for _, atom := range q.Atoms {
		describe := func(p transition.Point) *verdict.Fault { return m.Program.Values[atom].Describe(m.EvaluatorAt(p)) }
		if f := faultIn(e, m.Where(q.Faults(m, atom), e.Reachable()), describe); f != nil {
			return f
		}
	}
	return nil
}

// faultIn returns the error verdict for some faulty states, or nil if there are none. It may
// answer many questions, and looks for its trace only once.
func faultIn(e *search.Explorer, faulty bdd.Node, describe func(transition.Point) *verdict.Fault) *Finding {
	if faulty == bdd.False {
		return nil
	}
	m := e.Graph.Machine
	var traced *verdict.Fault
	tooLong := false
	f := &Finding{Result: verdict.Result{Verdict: verdict.Error, Fault: describe(m.Space.Pick(faulty))}}
	f.Explain = func(r *verdict.Result) {
		if traced == nil && !tooLong {
			tooLong = !m.Space.Briefly(func() {
				run := e.PathTo(faulty)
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
