package crosscheck

import (
	"reflect"
	"slices"
	"testing"

	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// A replay checks one step without listing the others. It must accept just those that the list has.
func TestReplayAcceptsTheListedStepsAlone(t *testing.T) {
	forNetworks(t, 100, func(c *trial) {
		const most = 40
		var steps []verdict.Step // of any state, and of a broadcast also without its last receiver
		for _, s := range c.States[:min(len(c.States), most)] {
			next, fault := c.Machine.Successors(s)
			if c.Machine.Stuck(s) != (len(next) == 0) || c.Machine.Faults(s) != (fault != nil) {
				c.fail("deadlock or fault is misjudged", "%s has %d steps and the fault %v", c.state(s), len(next), fault)
			}
			for _, t := range next[:min(len(next), 3)] {
				steps = append(steps, t.Step, verdict.Step{Channel: t.Step.Channel, Moves: t.Step.Moves[:max(1, len(t.Step.Moves)-1)]})
			}
		}
		for _, s := range c.States[:min(len(c.States), most)] {
			next, _ := c.Machine.Successors(s)
			for _, step := range steps {
				var want verdict.State
				if i := slices.IndexFunc(next, func(t explicit.Transition) bool { return reflect.DeepEqual(t.Step, step) }); i >= 0 {
					want = next[i].To
				}
				if c.saw("steps, possible: %t", want != nil); !slices.Equal(c.Machine.Take(step, s), want) {
					c.fail("step is misjudged", "%+v in %s should lead to %v", step, c.state(s), want)
				}
			}
		}
	})
}
