package crosscheck

import (
	"fmt"
	"slices"
	"testing"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/internal/reference/oracle"
	"github.com/symabs/symabs/verdict"
)

var (
	levels = []string{abstraction.Template: "template", abstraction.System: "system"}
	sides  = []string{abstraction.Both: "both", abstraction.May: "may", abstraction.Must: "must"}
)

func TestAbstractVerdicts(t *testing.T) { forNetworks(t, 20, (*trial).abstractions) }

// abstractions checks the declared ones at each level and on each side.
func (c *trial) abstractions() {
	if len(c.Model.Abstractions) == 0 {
		return
	}
	for level := range levels {
		for side := range sides {
			o := abstraction.Options{Use: c.Model.Abstractions, Level: abstraction.Level(level), Side: abstraction.Side(side)}
			for _, r := range c.abstract(levels[level]+", "+sides[side], o) {
				c.saw("%-4s  %s", sides[side], outcome(r))
			}
		}
	}
}

func outcome(r verdict.Result) string {
	if r.DecidedOn == "" {
		return string(r.Verdict)
	}
	return fmt.Sprintf("%s on %s", r.Verdict, r.DecidedOn)
}

func (c *trial) abstract(how string, o abstraction.Options) []verdict.Result {
	o.Engine = c.engine
	results := c.collect(how, c.Model.Properties, abstraction.Check(c.ctx, c.Model, c.Model.Properties, o))
	for _, r := range results {
		how := fmt.Sprintf("%s, %s is %s", how, r.Property.Name, outcome(r))
		if c.sound(how, r) {
			c.abstractTrace(how, r)
		}
	}
	return results
}

// sound checks that an abstract verdict does not contradict the concrete one. An abstract model may
// be in doubt of a fault, and then answers for the model in which faulty steps are absent, and says so.
func (c *trial) sound(how string, r verdict.Result) bool {
	want := c.Check(r.Property)
	agrees := func(a oracle.Answer) bool { return r.Verdict == a.Verdict && slices.Equal(r.Values, a.Values) }
	switch {
	case r.Verdict == verdict.Inconclusive, agrees(want):
		return true
	case want.Verdict != verdict.Error:
		c.fail(fmt.Sprintf("abstract %s for %s", r.Verdict, want.Verdict), "%s %v %v, want %v", how, r.Values, r.Fault, want)
		return false
	case !agrees(c.Disregarding(r.Property, false)) && !agrees(c.Disregarding(r.Property, true)):
		c.fail("abstract verdict wrong even without faults", "%s %v, want error or %v", how, r.Values, c.Disregarding(r.Property, false))
		return false
	case len(r.Assumes) == 0:
		c.fail("verdict does not say that it assumes", "%s, with the faults %v", how, c.Graph.Faults)
		return false
	}
	c.saw("verdicts that assume a real fault away")
	for _, f := range c.Graph.Faults {
		if !slices.ContainsFunc(r.Assumes, func(a verdict.Fault) bool { return a.Pos.Line == f.Pos.Line }) {
			c.fail("a real fault is not among those assumed", "%s unless %v, but there is %v", how, r.Assumes, f)
		}
	}
	return true
}

func (c *trial) abstractTrace(how string, r verdict.Result) {
	t := traceOf(r)
	if t == nil || t.Spurious {
		if r.DecidedOn == verdict.Replay && oracle.NeedsTrace(r.Property, r.Verdict) {
			c.fail("replayed verdict without a real trace", "%s", how)
		}
		return
	}
	c.saw("traces replayed")
	if err := c.Machine.Replay(t); err != nil {
		c.fail("abstract trace does not replay", "%s: %v%s", how, err, c.show(t))
	} else if r.Verdict == verdict.Error || oracle.Witnessed(r.Property, r.Verdict) || r.DecidedOn == verdict.Replay {
		if err := c.explains(t, r.Property, r.Verdict); err != nil && c.Check(r.Property).Verdict == r.Verdict {
			c.fail("abstract trace does not explain", "%s: %v%s", how, err, c.show(t))
		}
	}
}
