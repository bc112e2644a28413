package graph

// This file keeps the priorities of edges that hidden values or a lost edge may change.

import (
	"cmp"
	"math"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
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

// ranked tells whether any two steps may differ in priority.
func (r *rewriter) ranked() bool {
	agents := r.model.Agents
	return agents[0].Priority != agents[len(agents)-1].Priority ||
		slices.ContainsFunc(r.model.Channels, func(c frontend.Channel) bool { return c.Priority != r.model.DefaultPriority })
}

// block returns loops that do nothing but block steps of lower priority, wherever an edge that the
// must-model has lost may do so. One that synchronises needs partners that do nothing either, so
// each edge on its channels gets a loop on their shadows.
func (r *rewriter) block() (plans []*plan) {
	shadows, shadowed := map[*frontend.Var]*frontend.Var{}, cellSet{}
	add := func(a *frontend.Agent, e *frontend.Edge) {
		loop := &frontend.Edge{Pos: e.Pos, From: e.From, To: e.From, Select: e.Select, Guard: e.Guard, Sends: e.Sends}
		loop.Channel = tree.Replace(e.Channel, func(part *frontend.Expr) *frontend.Expr {
			if part.Op != frontend.OpVar || part.Var.Storage != frontend.Channels {
				return nil
			}
			if shadows[part.Var] == nil {
				shadows[part.Var] = r.shadow(part.Var)
			}
			return tree.Name(shadows[part.Var])
		})
		r.blockers[loop], plans = true, append(plans, r.plan(a, loop))
	}
	for _, p := range r.outranking {
		r.doubt = cmp.Or(r.doubt, refuse(p.edge.Pos,
			"the must-model loses this edge, and its guard alone does not tell where it blocks those of lower priority"))
		if p.edge.Channel == nil {
			add(p.agent, p.edge)
		} else {
			shadowed.grow(channelsOf(p.edge))
		}
	}
	for _, a := range r.model.Agents {
		for _, e := range a.Edges {
			if len(shadowed) > 0 && e.Channel != nil && channelsOf(e).meets(shadowed) {
				add(a, e)
			}
		}
	}
	return plans
}

// shadow declares channels that are like some others, but never urgent.
func (r *rewriter) shadow(v *frontend.Var) *frontend.Var {
	shadow := &frontend.Var{Name: "blocks_" + v.Name, Type: v.Type, Storage: frontend.Channels, Base: len(r.out.Channels)}
	for _, c := range r.model.Channels[v.Base : v.Base+v.Type.Size] {
		c.Urgent = false
		r.out.Channels = append(r.out.Channels, c)
	}
	r.out.Globals = append(r.out.Globals, shadow)
	return shadow
}
