package ground

import (
	"slices"

	"github.com/symabs/symabs/internal/limits"
)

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
	d.Reads = d.reads(g.Terms)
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
		choices, most := g.undecidedChoices(d), max(limits.Cases, g.Spelt)
		for _, cell := range choices {
			x.cuts = slices.Insert(x.cuts, 0, cut{cell, most})
		}
		return func() {
			if len(choices) > 0 {
				g.refuse("the choices of this broadcast's receivers must be spelt out, for priorities or an export, and pass the limit of %d cases", most)
			}
			if d.Channel >= 0 && g.Model.Channels[d.Channel].Urgent {
				g.urgent = x.Or(g.urgent, offered)
			}
			g.accept(d)
		}
	})
}

// undecidedChoices returns the inputs that d may not have: those on which it depends whether it
// blocks other steps, or all.
func (g *grounder) undecidedChoices(d *draft) []int {
	var cells []int
	if g.Spelt > 0 {
		cells = append(d.reads(g.Terms), g.Terms.Support(d.executable, d.Fault, d.Escape)...)
	} else if g.ranked {
		cells = g.Terms.Support(d.executable)
	}
	slices.Sort(cells)
	return slices.DeleteFunc(slices.Compact(cells), func(cell int) bool { return g.Cells[cell].Role != Input })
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
