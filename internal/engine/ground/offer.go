package ground

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// wideSelect is the number of values from which a select over data is an input of one step, not
// a step for each value. Fewer are cheaper to list: constants fold, and the relations are merged.
const wideSelect = 64

// An offer is an edge with its select values, and with the channel that it then uses.
type offer struct {
	agent   *frontend.Agent
	index   int
	values  []int      // of the selects that are not inputs
	inputs  []int      // for each select, its Input cell or -1
	channel int        // -1 on an internal edge
	when    *term.Term // it stands; nil if that was found case by case
}

func (o offer) edge() *frontend.Edge { return o.agent.Edges[o.index] }

func (o offer) fromCommitted() bool { return o.agent.Locations[o.edge().From].Committed }

// offers lists what an edge may offer, and records the hazards of its guard.
func (g *grounder) offers(a *frontend.Agent, index int) []offer {
	e := a.Edges[index]
	g.doing = e.Pos
	o := offer{agent: a, index: index, values: make([]int, len(e.Select)), channel: -1}
	for _, v := range e.Select {
		cell := -1
		if !g.chooses(a, e) && g.overData(e, v) {
			cell = g.input(input{selected: v}, a.Index, v.Type.Lo, v.Type.Hi)
		}
		o.inputs = append(o.inputs, cell)
	}

	var offers []offer
	var choose func(i int)
	choose = func(i int) {
		switch {
		case i == len(e.Select):
			o := o
			o.values = slices.Clone(o.values)
			if g.chooses(a, e) {
				g.option(o)
			}
			uses := g.channels(o)
			for _, o.channel = range slices.Sorted(maps.Keys(uses)) {
				o.when = uses[o.channel]
				offers = append(offers, o)
			}
		case o.inputs[i] >= 0:
			choose(i + 1)
		default:
			for o.values[i] = e.Select[i].Type.Lo; o.values[i] <= e.Select[i].Type.Hi; o.values[i]++ {
				choose(i + 1)
			}
		}
	}
	choose(0)
	return offers
}

// overData reports whether a select should be an input. Where other steps ask whether the edge is
// enabled for some value (a broadcast, priorities, urgency), it cannot be.
func (g *grounder) overData(e *frontend.Edge, v *frontend.Var) bool {
	if v.Type.Hi-v.Type.Lo+1 < g.Tuning.Threshold(wideSelect, 0) || g.ranked || g.Spelt > 0 {
		return false
	}
	if e.Channel != nil && (reads(e.Channel, v) || g.mayBe(e.Channel, func(c frontend.Channel) bool {
		return c.Urgent || c.Broadcast && !e.Sends
	})) {
		return false
	}
	var indexes func(e *frontend.Expr) bool
	indexes = func(e *frontend.Expr) bool {
		return e != nil && (e.Op == frontend.OpIndex && reads(e.Args[1], v) || slices.ContainsFunc(e.Args, indexes))
	}
	return !indexes(e.Guard) && !slices.ContainsFunc(e.Updates, indexes) && g.Tuning.Take(tuning.SelectAsInput)
}

func reads(e *frontend.Expr, v *frontend.Var) bool {
	return e.Var == v || slices.ContainsFunc(e.Args, func(a *frontend.Expr) bool { return reads(a, v) })
}

// mayBe reports whether an expression names a channel of some kind. An array has only one kind.
func (g *grounder) mayBe(e *frontend.Expr, kind func(frontend.Channel) bool) bool {
	return e.Var != nil && e.Var.Storage == frontend.Channels && kind(g.Model.Channels[e.Var.Base]) ||
		slices.ContainsFunc(e.Args, func(a *frontend.Expr) bool { return g.mayBe(a, kind) })
}

// channels returns the channels on which the offer may be enabled, and records its hazards.
func (g *grounder) channels(o offer) map[int]*term.Term {
	found := map[int]*term.Term{}
	g.split(func(x *executor) func() {
		x.assume(x.pinned())
		uses, hazards := x.guard(o)
		return func() {
			for channel, when := range uses {
				if found[channel] = when; len(x.pins)+len(x.cuts) > 0 {
					found[channel] = nil
				}
			}
			if g.Model.Timed {
				g.noteGuard(o, uses, hazards)
			}
			if !o.fromCommitted() {
				hazards.Fault = x.And(x.calm(), hazards.Fault)
				if o.edge().Channel == nil { // else a committed partner may need to know
					hazards.Escape, hazards.Alarm = x.And(x.calm(), hazards.Escape), x.And(x.calm(), hazards.Alarm)
				}
			}
			if hazards.Fault != x.False || hazards.Escape != x.False {
				g.Guards = append(g.Guards, &Step{Enabled: x.False, Hazards: hazards, Moves: []Move{{o.agent.Index, o.index, nil, x.True, true}}})
			}
		}
	})
	return found
}

// bind gives the offer's select variables their values, and returns these.
func (x *executor) bind(o offer) []*term.Term {
	var values []*term.Term
	for i, v := range o.edge().Select {
		t := x.Const(o.values[i])
		if o.inputs[i] >= 0 {
			t = x.before(o.inputs[i])
		}
		x.names[v], values = x.temporary(t), append(values, t)
	}
	return values
}

// guard returns, by channel, the condition that the offer's edge is enabled on it, and the hazards
// of finding that out. It leaves the executor as it was.
func (x *executor) guard(o offer) (map[int]*term.Term, Hazards) {
	e, path, known, outer := o.edge(), x.path, len(x.facts), x.hazards
	x.context, x.path = path, x.True
	x.hazards = noHazards(x.Builder)
	x.tick(1)
	x.bind(o)
	x.assume(x.at(o.agent, e.From))
	if e.Guard != nil && x.path != x.False {
		x.assume(x.condition(e.Guard))
	}
	spots := place{{when: x.True, base: -1}}
	if e.Channel != nil && x.path != x.False {
		spots = x.place(e.Channel)
	}
	uses := map[int]*term.Term{}
	for _, s := range spots {
		if when := x.And(x.path, x.sound(), s.when); when != x.False {
			if other := uses[s.base+s.offset]; other != nil {
				when = x.Or(other, when)
			}
			uses[s.base+s.offset] = when
		}
	}
	hazards := x.hazards
	x.context, x.path, x.facts, x.hazards = x.True, path, x.facts[:known], outer
	return uses, hazards
}

// enabled returns the condition that the offer stands.
func (x *executor) enabled(o offer) *term.Term {
	if o.when != nil && len(x.pins) == 0 {
		return o.when
	}
	// The step may be split less finely than its guard was, and so cut a loop that the guard did not.
	uses, hazards := x.guard(o)
	if hazards.Fault = x.False; hazards.Escape != x.False {
		x.guards = append(x.guards, &Step{Enabled: x.False, Hazards: hazards})
	}
	if uses[o.channel] != nil {
		return uses[o.channel]
	}
	return x.False
}
