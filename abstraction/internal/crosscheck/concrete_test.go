package crosscheck

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

func TestConcrete(t *testing.T) {
	forNetworks(t, 50, func(c *trial) {
		if len(c.Graph.Faults) > 0 {
			c.saw("networks with a fault")
		}
		c.concrete("native", symbolic.Options{Backend: bdd.Native})
		c.concrete("rudd", symbolic.Options{Backend: bdd.Rudd})
	})
}

func (c *trial) concrete(how string, o symbolic.Options) {
	c.count(how, o)
	all := c.Model.Properties
	results := c.collect(how, all, symbolic.Check(c.ctx, c.Model, all, o))
	// Alone, an invariant may end the search early.
	for _, p := range all {
		if oracle.Witnessed(p, c.Check(p).Verdict) && o.Backend == bdd.Native {
			alone := []*frontend.Property{p}
			results = append(results, c.collect(how, alone, symbolic.Check(c.ctx, c.Model, alone, o))...)
		}
	}
	for _, r := range results {
		c.exact(how+", "+r.Property.Name, r)
	}
}

func (c *trial) count(how string, o symbolic.Options) {
	n, err := symbolic.Count(c.ctx, c.Model, o)
	fault, valid := c.faultOf(how, err)
	switch {
	case !valid:
	case n.Cmp(big.NewInt(int64(c.Graph.Count()))) != 0:
		c.fail("wrong count", "%s: %v, want %d", how, n, c.Graph.Count())
	case (fault != nil) != (len(c.Graph.Faults) > 0):
		c.fail("wrong fault in count", "%s: %v, want one of %v", how, err, c.Graph.Faults)
	case fault != nil && fault.Trace != nil:
		c.stepFault(how, fault.Trace)
	}
}

func (c *trial) stepFault(how string, t *verdict.Trace) {
	if err := c.Machine.Replay(t); err != nil {
		c.fail("fault trace does not replay", "%s: %v%s", how, err, c.show(t))
	} else if _, fault := c.Machine.Successors(t.States[len(t.States)-1]); fault == nil {
		c.fail("fault trace ends in no fault", "%s:%s", how, c.show(t))
	}
}

// explains is Explains, except that a tableau does not go on to explain the operand of a CTL
// operator. The product's own audit still checks its path.
func (c *trial) explains(t *verdict.Trace, p *frontend.Property, v verdict.Verdict) error {
	if !c.engine.Tuning.On(tuning.PeelOperator) {
		return nil
	}
	return c.Explains(t, p, v)
}

// traceOf gives the trace of a result, or of its fault.
func traceOf(r verdict.Result) *verdict.Trace {
	if r.Fault != nil {
		return cmp.Or(r.Fault.Trace, r.Trace)
	}
	return r.Trace
}

func (c *trial) exact(how string, r verdict.Result) {
	want, t := c.Check(r.Property), traceOf(r)
	if r.Verdict != want.Verdict || !slices.Equal(r.Values, want.Values) {
		c.fail(fmt.Sprintf("%s for %s", r.Verdict, want.Verdict), "%s: got %s %v %v, want %v", how, r.Verdict, r.Values, r.Fault, want)
		return
	}
	c.saw("verdicts %s", r.Verdict)
	if r.States != nil && r.States.Cmp(big.NewInt(int64(c.Graph.Count()))) != 0 {
		c.fail("wrong count in result", "%s: %v, want %d", how, r.States, c.Graph.Count())
	}
	if (r.Verdict == verdict.Error) != (r.Fault != nil) {
		c.fail("verdict and fault disagree", "%s: %s with the fault %v", how, r.Verdict, r.Fault)
	}
	if t == nil {
		if oracle.NeedsTrace(r.Property, r.Verdict) {
			c.fail("no trace", "%s is %s", how, r.Verdict)
		}
		return
	}
	if err := c.Machine.Replay(t); err != nil || t.Spurious {
		c.fail("trace does not replay", "%s is %s: %v, spurious: %t%s", how, r.Verdict, err, t.Spurious, c.show(t))
	} else if err := c.explains(t, r.Property, r.Verdict); err != nil {
		c.fail("trace does not explain", "%s is %s: %v%s", how, r.Verdict, err, c.show(t))
	}
	if t.Loop >= 0 {
		c.saw("lassos")
	} else {
		c.saw("finite traces")
	}
	if p := oracle.Invariant(r.Property); p != nil && r.Verdict == verdict.False && len(c.Model.Fairness) == 0 && (c.engine.Tuning == nil || !c.engine.Tuning.Frugal) {
		c.saw("traces compared with the shortest")
		if len(t.Steps) != c.Distance(p) {
			c.fail("trace is not shortest", "%s: %d steps are enough%s", how, c.Distance(p), c.show(t))
		}
	}
}
