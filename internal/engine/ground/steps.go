package ground

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/limits"
)

// A draft is a step before priorities are applied.
type draft struct {
	*Step
	executable *term.Term // enabled, if no range were assumed
	channel    int        // the priority of its channel
	agent      *term.Term // the highest priority of an agent that takes part
}

// groundSteps pairs the offers of all edges into steps.
func (g *grounder) groundSteps() {
	var internal []offer
	senders, receivers := map[int][]offer{}, map[int][]offer{}
	for _, a := range g.Model.Agents {
		g.watch(a)
		for i, e := range a.Edges {
			for _, o := range g.offers(a, i) {
				switch {
				case e.Channel == nil:
					internal = append(internal, o)
				case e.Sends:
					senders[o.channel] = append(senders[o.channel], o)
				default:
					receivers[o.channel] = append(receivers[o.channel], o)
				}
			}
		}
	}

	for _, o := range internal {
		g.candidate([]offer{o}, nil)
	}
	for channel, c := range g.Model.Channels {
		for _, sender := range senders[channel] {
			others := slices.DeleteFunc(slices.Clone(receivers[channel]), func(o offer) bool { return o.agent == sender.agent })
			if c.Broadcast {
				g.candidate([]offer{sender}, others)
				continue
			}
			for _, receiver := range others {
				g.candidate([]offer{sender, receiver}, nil)
			}
		}
		if !c.Broadcast {
			g.unmatched(senders[channel], receivers[channel])
		}
		g.unmatched(receivers[channel], senders[channel])
	}

}

func (g *grounder) finished(d *draft) *Step {
	roots := []*term.Term{d.Enabled}
	for _, w := range d.Writes {
		roots = append(roots, w.Value)
	}
	d.Reads = g.Terms.Support(roots...)
	return d.Step
}

// unmatched grounds the offers that have no partner, if they concern a Declared cell.
func (g *grounder) unmatched(offers, partners []offer) {
	for _, o := range offers {
		if len(g.Declared) == 0 || slices.ContainsFunc(partners, func(p offer) bool { return p.agent != o.agent }) {
			continue
		}
		x := g.executor(nil)
		x.assume(x.enabled(o))
		if d := x.draft([]offer{o}, nil); d.Enabled != x.False {
			g.Unmatched = append(g.Unmatched, g.finished(d))
		}
	}
}

// candidate grounds the step in which all of parts move, and each agent of audience that can.
func (g *grounder) candidate(parts, audience []offer) {
	g.doing = parts[0].edge().Pos
	g.split(func(x *executor) func() {
		x.assume(x.pinned())
		for _, o := range parts {
			x.assume(x.enabled(o))
		}
		offered := x.path
		if offered == x.False {
			return func() {}
		}
		d := x.draft(parts, audience)
		if len(audience) > 0 {
			x.cuts = nil // so many cases for each receiver would multiply
		}
		choices := g.undecidedChoices(d)
		for _, cell := range choices {
			x.cuts = slices.Insert(x.cuts, 0, cut{cell, limits.Cases})
		}
		return func() {
			if len(choices) > 0 {
				g.refuse("under priorities, the choices of this broadcast's receivers pass the limit of %d cases", limits.Cases)
			}
			if d.Channel >= 0 && g.Model.Channels[d.Channel].Urgent {
				g.urgent = x.Or(g.urgent, offered)
			}
			g.accept(d)
		}
	})
}

// undecidedChoices returns the inputs on which it depends whether d blocks other steps.
func (g *grounder) undecidedChoices(d *draft) []int {
	if !g.ranked {
		return nil
	}
	return slices.DeleteFunc(g.Terms.Support(d.executable), func(cell int) bool { return g.Cells[cell].Role != Input })
}

func (g *grounder) accept(d *draft) {
	b := g.Terms
	if b.Or(d.executable, d.Fault, d.Escape) == b.False {
		return
	}
	if g.drafts = append(g.drafts, d); len(g.drafts) > limits.Steps {
		g.refuse("the edges, partners and select values make more than the limit of %d steps", limits.Steps)
	}
	if d.executable == b.False {
		return
	}
	for _, w := range d.Writes {
		include(g.written, w.Cell, interval{w.Value.Lo, w.Value.Hi})
	}
	for _, e := range d.escapes {
		if e.value != nil {
			include(g.written, e.cell, interval{e.value.Lo, e.value.Hi})
		}
	}
}

// draft runs a step whose parts are assumed to be enabled.
func (x *executor) draft(parts, audience []offer) *draft {
	m := x.g.Model
	d := &draft{Step: &Step{Channel: parts[0].channel}, channel: m.DefaultPriority, agent: x.Const(parts[0].agent.Priority)}
	if d.Channel >= 0 {
		d.channel = m.Channels[d.Channel].Priority
	}
	listeners := x.listeners(audience)
	allowed := x.calm()
	for _, o := range parts {
		d.agent = x.Max(d.agent, x.Const(o.agent.Priority))
		if o.fromCommitted() {
			allowed = x.True
		}
	}
	for _, l := range listeners {
		d.agent = x.Ite(l.joins, x.Max(d.agent, x.Const(l.offers[0].agent.Priority)), d.agent)
		allowed = x.Or(allowed, l.committed)
	}
	x.assume(allowed)

	// From here on path is relative, so that the guards stay out of the values that are written.
	guards := x.path
	x.context, x.path = guards, x.True
	for _, o := range parts {
		d.Moves = append(d.Moves, Move{o.agent.Index, o.index, x.take(o), x.True, true})
	}
	for _, l := range listeners {
		d.Moves = append(d.Moves, x.hear(l)...)
	}
	for _, a := range x.concerned() {
		x.invariant(m.Agents[a])
	}
	d.executable = x.And(guards, x.path, x.sound())
	x.collect(d)
	return d
}

// take runs an edge, and returns its select values.
func (x *executor) take(o offer) []*term.Term {
	e, values := o.edge(), x.bind(o)
	for _, update := range e.Updates {
		if x.path != x.False {
			x.value(update)
		}
	}
	if e.From != e.To {
		x.set(o.agent.Cell, x.Const(e.To))
	}
	if count := x.g.committed; o.agent.Locations[e.To].Committed && !o.fromCommitted() {
		x.set(count, x.Add(x.get(count), x.True))
	} else if !o.agent.Locations[e.To].Committed && o.fromCommitted() {
		x.set(count, x.Sub(x.get(count), x.True))
	}
	return values
}

// collect turns the store into the writes of d, which escapes where they leave an assumed range.
func (x *executor) collect(d *draft) {
	d.Enabled = d.executable
	for _, cell := range slices.Sorted(maps.Keys(x.store)) {
		value, c := x.store[cell], x.g.Cells[cell]
		if value == x.before(cell) {
			continue
		}
		outside := x.Outside(value, c.Lo, c.Hi)
		if c.Role == Variable {
			x.escape(escape{when: x.And(d.executable, outside), cell: cell, value: value})
		}
		d.Enabled = x.And(d.Enabled, x.Not(outside))
		d.Writes = append(d.Writes, Write{cell, x.Narrow(value, c.Lo, c.Hi)})
	}
	d.Hazards = x.hazards
}

// watch records which cells the agent's invariants read.
func (g *grounder) watch(a *frontend.Agent) {
	x := g.executor(nil)
	x.invariant(a)
	for _, cell := range x.Support(x.path, x.hazards.Fault, x.hazards.Escape) {
		g.watchers[cell] = append(g.watchers[cell], a.Index)
	}
	// Past a loop that was cut short it may read others, so that must happen in no reachable state.
	if x.hazards.Escape != x.False {
		x.hazards.Fault = x.False
		g.Guards = append(g.Guards, &Step{Enabled: x.False, Hazards: x.hazards})
	}
}

// concerned returns the agents whose invariants the writes may break. The others still hold.
func (x *executor) concerned() []int {
	var agents []int
	for cell := range x.store {
		agents = append(agents, x.g.watchers[cell]...)
	}
	slices.Sort(agents)
	return slices.Compact(agents)
}

// invariant goes on only where the invariant of the agent's location holds.
func (x *executor) invariant(a *frontend.Agent) {
	for i, l := range a.Locations {
		if l.Invariant != nil && x.path != x.False {
			here, holds := x.Eq(x.get(a.Cell), x.Const(i)), x.True
			x.fork(here, func() { holds = x.condition(l.Invariant) }, nil)
			x.assume(x.Or(x.Not(here), holds))
		}
	}
}
