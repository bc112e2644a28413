package audit

import (
	"context"
	"errors"
	"fmt"

	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// twins checks that each twin of a result is a run, and ends in a state that its agents cannot tell
// from the end of the run before it.
func (a *auditor) twins(ctx context.Context, r *verdict.Result) error {
	before := r.Trace
	for i, twin := range r.Twins {
		if before == nil || twin.Trace == nil {
			return errors.New("a twin lacks one of its two runs")
		}
		if err := a.ReplayWithin(ctx, twin.Trace); err != nil {
			return fmt.Errorf("in twin %d, %w", i+1, err)
		}
		for _, index := range twin.Agents {
			if agent := a.model.Agents[index]; !explicit.LookAlike(agent, end(before), end(twin.Trace)) {
				return fmt.Errorf("%s can tell twin %d from the run before it", agent.Name, i+1)
			}
		}
		before = twin.Trace
	}
	return nil
}

func end(t *verdict.Trace) verdict.State { return t.States[len(t.States)-1] }
