package graph

// This file lets both sides of a synchronisation see one value of a hidden global.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// passGlobals arranges for hidden globals that both sides of a synchronisation use. Each side
// could select its own values, but they must agree, and a receiver must see what the sender wrote.
// So the sender leaves the values in the variables, which are kept for this as meta, and the
// receiver takes them from there and clears them.
func (r *rewriter) passGlobals(plans []*plan) error {
	globals := r.globals(r.named)
	if len(globals) == 0 {
		return nil
	}
	pairs := r.pairs(slices.DeleteFunc(slices.Clone(plans), func(p *plan) bool { return r.blockers[p.edge] }))
	for grown := true; grown; {
		grown = false
		for _, pair := range pairs {
			first, second := pair[0], pair[1]
			used := first.tied(union(first.tested, first.needs, first.changed).and(globals), globals)
			if needs := second.needs.and(globals); needs.meets(used) {
				grown = second.takes.grow(second.tied(needs.and(used), globals).and(needs)) || grown
			}
			handed := second.takes
			if !first.edge.Sends { // one receiver after another must only not clear them
				handed = handed.and(union(first.changed, first.needs))
			}
			if first.leaves.grow(handed) {
				first.slice()
				grown = true
			}
		}
	}
	for _, pair := range pairs {
		first, second := pair[0], pair[1]
		chosen := first.tied(union(first.tested, first.needs).and(globals), globals)
		if tested := second.tested.and(chosen); second.open(tested) {
			return refuse(second.edge.Pos, "this guard and the edge at %s must agree on the hidden %s", first.edge.Pos, r.spell(tested))
		}
		if !r.hears(second.edge) {
			second.clears.grow(first.leaves)
		}
	}
	return r.keepPassed(plans, globals)
}

// pairs lists the edges that may take part in one step, in the order in which their updates run.
func (r *rewriter) pairs(plans []*plan) (pairs [][2]*plan) {
	receivers := map[int][]*plan{}
	for _, p := range plans {
		if p.edge.Channel != nil && !p.edge.Sends {
			for c := range channelsOf(p.edge) {
				receivers[c] = append(receivers[c], p)
			}
		}
	}
	for _, first := range plans {
		if first.edge.Channel == nil || !first.edge.Sends && !r.hears(first.edge) {
			continue
		}
		seen := map[*plan]bool{}
		for _, c := range channelsOf(first.edge).sorted() {
			for _, second := range receivers[c] {
				if !seen[second] && second.agent != first.agent && (first.edge.Sends || first.agent.Index < second.agent.Index) {
					pairs, seen[second] = append(pairs, [2]*plan{first, second}), true
				}
			}
		}
	}
	return pairs
}

// tied adds to some globals those that cannot be chosen apart from them.
func (v view) tied(cells, globals cellSet) cellSet {
	if cells = v.withMerged(v.agent, v.location, cells); len(cells) == 0 || v.independent(cells, globals) {
		return cells
	}
	joint := globals.where(func(c int) bool { return !v.independent(setOf(c), globals) })
	return v.withMerged(v.agent, v.location, union(cells, joint))
}

// keepPassed keeps the variables in which values are passed. No receiver of a broadcast knows that
// it is the last, so those values stay behind in a meta variable, or else are swept up.
func (r *rewriter) keepPassed(plans []*plan, globals cellSet) error {
	var sweeps []*frontend.Edge
	for _, p := range plans {
		left := cellSet{}
		for _, c := range p.leaves.sorted() {
			v := r.model.Cells[c].Var
			if len(cellsOf(v).without(globals)) == 0 {
				r.vanished[v] = false
				for cell := range cellsOf(v) {
					r.out.Cells[cell].Meta = true
				}
			} else if r.model.Channels[channelsOf(p.edge).sorted()[0]].Broadcast && !r.model.Cells[c].Meta {
				left[c] = true
			}
		}
		if len(left) == 0 {
			continue
		} else if agents := r.model.Agents; agents[0].Priority != agents[len(agents)-1].Priority {
			return refuse(p.edge.Pos, "this broadcast passes on %s, a part of a variable, among agents with priorities", r.spell(left))
		}
		for _, channel := range channelsOf(p.edge).sorted() {
			loop := loopOn(p.edge, channel)
			i := slices.IndexFunc(sweeps, func(e *frontend.Edge) bool { return tree.Equal(e.Channel, loop.Channel) })
			if i < 0 {
				i, sweeps = len(sweeps), append(sweeps, &frontend.Edge{Channel: loop.Channel})
			}
			sweeps[i].Updates = append(sweeps[i].Updates, r.resets(left)...)
		}
	}
	if sweeps != nil {
		r.addSweeper(sweeps)
	}
	return nil
}

// addSweeper adds an agent that is the last to hear some broadcasts. With one location it adds no states.
func (r *rewriter) addSweeper(edges []*frontend.Edge) {
	a := &frontend.Agent{
		Name: "Sweeper", Index: len(r.out.Agents), Cell: len(r.out.Cells), Priority: r.model.Agents[0].Priority,
		Locations: []*frontend.Location{{Name: "ready"}}, Edges: edges,
	}
	r.out.Agents, r.out.Cells = append(r.out.Agents, a), append(r.out.Cells, frontend.Cell{Name: a.Name, Agent: a})
}
