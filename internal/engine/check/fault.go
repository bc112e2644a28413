package check

import (
	"context"
	"math"
	"math/big"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/blast"
	"github.com/symabs/symabs/internal/engine/machine"
	"github.com/symabs/symabs/internal/engine/temporal"
	"github.com/symabs/symabs/verdict"
)

// Count returns the number of reachable states, and a fault if one is reachable. Its trace is
// looked for only if that is asked, and is missing if a limit ends the work on it.
func Count(ctx context.Context, m *frontend.Model, c machine.Config, trace bool) (count *big.Int, fault *verdict.Fault, err error) {
	err = machine.Run(ctx, m, c, func(mc *machine.Machine) {
		g := mc.Concrete()
		f := stepFault(g)
		if count = g.States(); f != nil {
			if fault = f.Fault; trace {
				fault = f.Explained(mc).Fault
			}
		}
	})
	if fault != nil {
		err = nil
	}
	return count, fault, err
}

// stepFault returns the error verdict if a step faults in a reachable state, or else nil.
func stepFault(g *machine.Graph) *Finding {
	return faultIn(g, g.Faults(g.Reachable()), g.FaultAt)
}

// atomFault is stepFault for the atoms of a question.
func atomFault(g *machine.Graph, q *Question) *Finding {
	for _, e := range q.Atoms {
		describe := func(p blast.Point) *verdict.Fault { return g.Values[e].Describe(g.EvaluatorAt(p)) }
		if f := faultIn(g, g.Where(q.Faults(g.Machine, e), g.Reachable()), describe); f != nil {
			return f
		}
	}
	return nil
}

// faultIn returns the error verdict for some faulty states, or nil if there are none. It may
// answer many questions, and looks for its trace only once.
func faultIn(g *machine.Graph, faulty bdd.Node, describe func(blast.Point) *verdict.Fault) *Finding {
	if faulty == bdd.False {
		return nil
	}
	var traced *verdict.Fault
	tooLong := false
	f := &Finding{Result: verdict.Result{Verdict: verdict.Error, Fault: describe(g.Pick(faulty, g.Origin))}}
	f.Explain = func(r *verdict.Result) {
		if traced == nil && !tooLong {
			tooLong = !g.Briefly(func() {
				run := temporal.PathTo(g, faulty).Points
				trace := g.Trace(run, -1)
				traced = describe(run[len(run)-1])
				traced.Trace = trace
			})
		}
		if tooLong {
			g.LimitPath(math.MaxInt)
		}
		r.Fault, r.Trace = traced, traced.Trace
	}
	return f
}
