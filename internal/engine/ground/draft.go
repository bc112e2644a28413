package ground

import (
	"maps"
	"slices"

	"github.com/symabs/symabs/internal/engine/term"
)

// A draft is a step before priorities are applied.
type draft struct {
	*Step
	executable *term.Term // enabled, if no range were assumed
	channel    int        // the priority of its channel
	agent      *term.Term // the highest priority of an agent that takes part
}

// draft runs a step whose parts are assumed to be enabled.
func (x *executor) draft(parts, audience []offer) *draft {
	m := x.g.Model
	d := &draft{Step: &Step{Channel: parts[0].channel}, channel: m.DefaultPriority, agent: x.Const(parts[0].agent.Priority)}
	if d.Channel >= 0 {
		d.channel = m.Channels[d.Channel].Priority
	}
	listeners := x.listeners(audience)
	if len(listeners) > 0 {
		d.Dilemmas = map[int]*term.Term{}
	}
	allowed := x.calm()
	for _, o := range parts {
		d.agent = x.Max(d.agent, x.Const(o.agent.Priority))
		if o.fromCommitted() {
			allowed = x.True
		}
	}
	for _, l := range listeners {
		d.agent = x.Ite(l.joins, x.Max(d.agent, x.Const(l.offers[0].agent.Priority)), d.agent)
		if allowed = x.Or(allowed, l.committed); l.input >= 0 {
			d.Dilemmas[l.input] = l.dilemma
		}
	}
	x.assume(allowed)

	// From here on path is relative, so that the guards stay out of the values that are written.
	guards := x.path
	d.Offered, x.context, x.path = guards, guards, x.True
	for _, o := range parts {
		d.Moves = append(d.Moves, Move{o.agent.Index, o.index, x.take(o), x.True, true})
	}
	for _, l := range listeners {
		d.Moves = append(d.Moves, x.hear(l)...)
	}
	for _, a := range x.concerned() {
		x.invariant(m.Agents[a])
	}
	d.executable = x.And(guards, x.path, x.Given(x.sound(), guards))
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
	if x.g.Model.Timed {
		x.noteResets(o)
	}
	if e.From != e.To {
		x.set(o.agent.Cell, x.Const(e.To))
	}
	switch count := x.g.committed; {
	case count < 0 || o.agent.Locations[e.To].Committed == o.fromCommitted():
	case o.fromCommitted():
		x.set(count, x.Sub(x.get(count), x.True))
	default:
		x.set(count, x.Add(x.get(count), x.True))
	}
	return values
}

// collect turns the store into the writes of d, which escapes where they leave an assumed range.
func (x *executor) collect(d *draft) {
	d.Enabled = d.executable
	for _, cell := range slices.Sorted(maps.Keys(x.store)) {
		value := x.store[cell]
		if value == x.before(cell) {
			continue
		} else if cell >= firstClock {
			d.Resets = append(d.Resets, Write{cell - firstClock, value})
			continue
		}
		c := x.g.Cells[cell]
		outside := x.Outside(value, c.Lo, c.Hi)
		if c.Role == Variable {
			x.escape(escape{when: x.And(d.executable, outside), cell: cell, value: value})
		}
		d.Enabled = x.And(d.Enabled, x.Not(outside))
		d.Writes = append(d.Writes, Write{cell, x.Narrow(value, c.Lo, c.Hi)})
	}
	d.Hazards = x.hazards
}
