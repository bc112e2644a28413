package draw

import (
	"cmp"
	"fmt"
	"iter"
	"math/big"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// Combined draws the product of the agent graphs: the tuples of locations that edges and matching
// channels lead to, whatever the guards say.
func Combined(m *frontend.Model, o Options) (*Picture, error) {
	marks := newMarks(m, o)
	g := &graph{heading: append(wrap(cmp.Or(o.Title, "Combined graph"), titleText), marks.everywhere(nil)...)}
	var tuples [][]place
	index := map[string]int{}
	visit := func(at []place) int {
		key := fmt.Sprint(at)
		if _, seen := index[key]; !seen {
			index[key], tuples = len(tuples), append(tuples, at)
		}
		return index[key]
	}
	start, bound := make([]place, len(m.Agents)), big.NewInt(1)
	for i, a := range m.Agents {
		start[i] = place{Agent: i, Location: m.Cells[a.Cell].Init}
		bound.Mul(bound, big.NewInt(int64(len(a.Locations))))
	}
	visit(start)
	for from := 0; from < len(tuples); from++ {
		for moves := range joins(m, tuples[from]) {
			next := slices.Clone(tuples[from])
			var label []line
			for _, mv := range moves {
				next[mv.agent.Index].Location = mv.edge.To
				label = slices.Concat(label, wrap(mv.agent.Name, noteText), edgeLabel(mv.agent, mv.edge, marks))
			}
			g.edges = append(g.edges, edge{from, visit(next), label})
			if len(tuples) > maxNodes || len(g.edges) > maxEdges {
				size := fmt.Sprintf("up to %v locations (the search stopped at %d, with %d edges)", bound, len(tuples), len(g.edges))
				return nil, tooLarge("the combined graph", size, "draw the agent graphs, or use fewer agents")
			}
		}
	}
	for i, at := range tuples {
		names := make([]string, len(at))
		for j, p := range at {
			names[j] = m.Agents[j].Locations[p.Location].Name
		}
		hidden := marks.scoped(at, nil)
		label := slices.Concat(wrap(strings.Join(names, ", "), nameText), invariants(m, at, marks), marks.domain(at, nil), hidden)
		g.nodes = append(g.nodes, node{label: label, initial: i == 0, marked: hidden != nil})
	}
	g.heading = append(g.heading, agentOrder(m)...)
	return &Picture{[]*graph{g}}, nil
}

// invariants gives those of a tuple's locations in a timed model, where they say how long it may last.
func invariants(m *frontend.Model, at []place, marks *marks) (lines []line) {
	for _, p := range at {
		a := m.Agents[p.Agent]
		if text := a.Locations[p.Location].InvariantText; m.Timed && text != "" {
			lines = slices.Concat(lines, wrap(a.Name, noteText), highlight(wrap(text, invariantText), marks.words(a, p.Location)))
		}
	}
	return lines
}

// agentOrder says whose locations a tuple lists.
func agentOrder(m *frontend.Model) []line {
	names := make([]string, len(m.Agents))
	for i, a := range m.Agents {
		names[i] = a.Name
	}
	return wrap("locations of "+strings.Join(names, ", "), noteText)
}

type move struct {
	agent *frontend.Agent
	edge  *frontend.Edge
}

// joins yields the sets of edges that may be taken together from a tuple of locations.
func joins(m *frontend.Model, at []place) iter.Seq[[]move] {
	committed := func(agent int) bool { return m.Agents[agent].Locations[at[agent].Location].Committed }
	anyCommitted := slices.ContainsFunc(at, func(p place) bool { return committed(p.Agent) })
	return func(yield func([]move) bool) {
		offer := func(moves []move) bool {
			barred := anyCommitted && !slices.ContainsFunc(moves, func(mv move) bool { return committed(mv.agent.Index) })
			return barred || yield(moves)
		}
		for _, a := range m.Agents {
			for _, e := range a.Edges {
				if e.From == at[a.Index].Location && (e.Channel == nil || e.Sends) && !join(m, at, move{a, e}, offer) {
					return
				}
			}
		}
	}
}

// join offers an internal or sending edge with each choice of receivers.
func join(m *frontend.Model, at []place, first move, offer func([]move) bool) bool {
	if first.edge.Channel == nil {
		return offer([]move{first})
	}
	sent := channelsOf(first.edge.Channel)
	broadcast := len(sent) > 0 && m.Channels[sent[0]].Broadcast
	var extend func(moves []move, agents []*frontend.Agent) bool
	extend = func(moves []move, agents []*frontend.Agent) bool {
		if len(agents) == 0 {
			return !broadcast || offer(moves)
		}
		a, mayStay := agents[0], true
		for _, e := range a.Edges {
			if a == first.agent || e.From != at[a.Index].Location || e.Channel == nil || e.Sends {
				continue
			}
			heard := channelsOf(e.Channel)
			if !slices.ContainsFunc(heard, func(c int) bool { return slices.Contains(sent, c) }) {
				continue
			}
			longer := append(slices.Clip(moves), move{a, e})
			if broadcast && !extend(longer, agents[1:]) || !broadcast && !offer(longer) {
				return false
			}
			mayStay = mayStay && (!broadcast || e.Guard != nil || len(sent) > 1 || len(heard) > 1)
		}
		return !mayStay || extend(moves, agents[1:])
	}
	return extend([]move{first}, m.Agents)
}

// channelsOf returns the channels at which the value of an expression may begin.
func channelsOf(e *frontend.Expr) (channels []int) {
	switch e.Op {
	case frontend.OpVar:
		return []int{e.Var.Base}
	case frontend.OpCond:
		return append(channelsOf(e.Args[1]), channelsOf(e.Args[2])...)
	case frontend.OpField:
		for _, base := range channelsOf(e.Args[0]) {
			channels = append(channels, base+e.Args[0].Type.Fields[e.Value].Offset)
		}
	case frontend.OpIndex:
		array, index := e.Args[0].Type, e.Args[1]
		lo, hi := array.Lo, array.Hi
		if index.Op == frontend.OpConst {
			lo, hi = max(lo, index.Value), min(hi, index.Value)
		}
		for _, base := range channelsOf(e.Args[0]) {
			for i := lo; i <= hi; i++ {
				channels = append(channels, base+(i-array.Lo)*array.Elem.Size)
			}
		}
	}
	return channels
}
