package crosscheck

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/tuning"
	"github.com/symabs/symabs/internal/reference/audit"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/internal/reference/randnet"
	"github.com/symabs/symabs/symbolic"
	"github.com/symabs/symabs/verdict"
)

// timeShortcuts are those that need clocks.
var timeShortcuts = []tuning.Shortcut{
	tuning.Extrapolate, tuning.CloseCycles, tuning.PostponeCalls, tuning.ZonesFirst,
	tuning.HideClocks, tuning.BlameFew, tuning.WholeTime, tuning.KeepVigil, tuning.FollowWaves,
}

func TestTime(t *testing.T) {
	const quick = 120
	demand(t, forDrawn(t, quick, randnet.NewTimed, func(c *trial) {
		random := rand.New(rand.NewPCG(c.seed, 9))
		c.engine.Tuning = drawSwitches(random)
		// Zones finish so small a network before the diagrams have a turn.
		c.engine.Tuning.Off[tuning.ZonesFirst] = random.IntN(2) == 0
		defer c.countShortcuts()
		newTimedTrial(c).compare(random)
	}), quick, timeShortcuts)
}

// A timedTrial is about those properties whose regions the oracle can list.
type timedTrial struct {
	*trial
	asked []*frontend.Property
	wants map[*frontend.Property]oracle.Answer
}

func newTimedTrial(plain *trial) timedTrial {
	c := timedTrial{trial: plain, wants: map[*frontend.Property]oracle.Answer{}}
	for _, p := range c.Model.Properties {
		if c.wants[p] = c.Check(p); c.wants[p].Verdict == verdict.Inconclusive {
			c.saw("properties with too many regions")
		} else {
			c.asked = append(c.asked, p)
		}
	}
	return c
}

func (c timedTrial) compare(random *rand.Rand) {
	c.countConcrete()
	c.checkConcrete("together", c.asked)
	// Alone, a property may end the search early, and no other's constants refine the zones.
	for i := range c.asked {
		c.checkConcrete("alone", c.asked[i:i+1])
	}
	level := abstraction.Level(random.IntN(2))
	for side := range sides {
		if len(c.Model.Abstractions) > 0 {
			c.checkAbstract(sides[side], abstraction.Options{Use: c.Model.Abstractions, Level: level, Side: abstraction.Side(side)})
		}
	}
	c.checkAbstract("auto", abstraction.Options{})
}

func (c timedTrial) countConcrete() {
	n, err := symbolic.Count(c.ctx, c.Model, c.engine)
	fault, valid := c.faultOf("count", err)
	switch {
	case !valid:
	case n.Cmp(big.NewInt(int64(c.Graph.Count()))) != 0:
		c.fail("wrong count", "%v, want %d", n, c.Graph.Count())
	case (fault != nil) != (len(c.Graph.Faults) > 0):
		c.fail("wrong fault in count", "%v, want one of %v", err, c.Graph.Faults)
	case fault != nil && fault.Trace != nil:
		if err := audit.Fault(c.ctx, c.Model, fault); err != nil {
			c.fail("fault trace fails its audit", "%v%s", err, c.showTimed(fault.Trace))
		}
	}
}

func (c timedTrial) checkConcrete(how string, properties []*frontend.Property) {
	for _, r := range c.collect(how, properties, symbolic.Check(c.ctx, c.Model, properties, c.engine)) {
		how, want := fmt.Sprintf("%s, %s is %s", how, r.Property.Name, r.Verdict), c.wants[r.Property]
		switch c.saw("verdicts %s", r.Verdict); {
		case r.Verdict != want.Verdict || !slices.Equal(r.Values, want.Values) || !slices.Equal(r.Limits, want.Limits):
			c.fail(fmt.Sprintf("%s for %s", r.Verdict, want.Verdict), "%s %v %v %v %s, want %v", how, r.Values, r.Limits, r.Fault, r.Reason, want)
		case r.States != nil && r.States.Cmp(big.NewInt(int64(c.Graph.Count()))) != 0:
			c.fail("wrong count in result", "%s: %v, want %d", how, r.States, c.Graph.Count())
		case (r.Verdict == verdict.Error) != (r.Fault != nil):
			c.fail("verdict and fault disagree", "%s, with the fault %v", how, r.Fault)
		case traceOf(r) == nil && (oracle.NeedsTrace(r.Property, r.Verdict) || oracle.Witnessed(r.Property, r.Verdict)):
			c.fail("no trace", "%s", how)
		case traceOf(r) != nil && traceOf(r).Spurious:
			c.fail("concrete trace is spurious", "%s", how)
		default:
			c.checkTrace(how, r, c.Model.Timed || r.Property.Timed || c.engine.Tuning.On(tuning.PeelOperator))
		}
	}
}

func (c timedTrial) checkAbstract(way string, o abstraction.Options) {
	o.Engine = c.engine
	for _, r := range c.collect(way, c.asked, abstraction.Check(c.ctx, c.Model, c.asked, o)) {
		how, want := fmt.Sprintf("%s, %s is %s", way, r.Property.Name, outcome(r)), c.wants[r.Property]
		switch c.saw("%-4s  %s", way, outcome(r)); {
		case r.Verdict == verdict.Inconclusive && o.Use == nil:
			c.fail("auto is inconclusive", "%s: %s", how, r.Reason)
		case !c.sound(how, r):
		case r.Verdict == want.Verdict && !slices.Equal(r.Limits, want.Limits):
			c.fail("abstract limits are wrong", "%s %v %v, want %v", how, r.Values, r.Limits, want)
		default:
			c.checkTrace(how, r, r.Verdict == want.Verdict && (r.Verdict == verdict.Error || oracle.Witnessed(r.Property, r.Verdict)))
		}
	}
}

// checkTrace has the trace of a result audited as the product does, and if asked, judged by the oracle.
func (c timedTrial) checkTrace(how string, r verdict.Result, mustExplain bool) {
	t := traceOf(r)
	if t == nil || t.Spurious {
		return
	}
	c.saw("traces, lasso: %t", t.Loop >= 0)
	r.Trace = t
	for _, err := range audit.Results(c.ctx, c.Model, func(yield func(verdict.Result, error) bool) { yield(r, nil) }) {
		if err != nil {
			c.fail("trace fails its audit", "%s: %v%s", how, err, c.showTimed(t))
			return
		}
	}
	if !mustExplain {
		return
	}
	if err := c.Explains(t, r.Property, r.Verdict); err != nil {
		c.fail("trace does not explain", "%s: %v%s", how, err, c.showTimed(t))
	}
}

func (c timedTrial) showTimed(t *verdict.Trace) string {
	var b strings.Builder
	for i, delay := range t.Delays[:min(len(t.Delays), len(t.Clocks))] {
		fmt.Fprintf(&b, "\n  %d: clocks %v, delay %v", i, t.Clocks[i], delay)
	}
	return c.show(t) + b.String()
}
