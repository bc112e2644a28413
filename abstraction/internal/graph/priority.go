package graph

import (
	"math"
	"slices"

	"github.com/symabs/symabs/frontend"
)

// outranks tells whether a step that an edge takes part in may block another step.
func (r *rewriter) outranks(a *frontend.Agent, e *frontend.Edge) bool {
	agents := r.model.Agents // in order of rising priority
	if lowest := agents[0].Priority; a.Priority > lowest || e.Channel != nil && agents[len(agents)-1].Priority > lowest {
		return true
	}
	level := r.model.DefaultPriority
	if e.Channel != nil {
		level = math.MinInt
		for c := range channelsOf(e) {
			level = max(level, r.model.Channels[c].Priority)
		}
	}
	return level > r.model.DefaultPriority ||
		slices.ContainsFunc(r.model.Channels, func(c frontend.Channel) bool { return c.Priority < level })
}
