package graph

// This file decides which values each edge takes from its source's local domain, before Algorithm 5 writes it.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// maxCopies bounds the edges that one edge is split into.
const maxCopies = 1000

// A plan is an edge on its way into the abstract model. Its code still reads hidden cells.
type plan struct {
	view // of the source
	edge *frontend.Edge

	tested  cellSet // the hidden cells that its guard and its channel read
	changed cellSet // what its updates may write

	// Hidden globals that take part in a synchronisation; see passGlobals.
	takes, leaves, clears cellSet

	updates []*frontend.Expr // those that matter
	needs   cellSet          // the hidden cells whose values before the updates matter
}

func (r *rewriter) planEdges() (plans []*plan, err error) {
	for _, a := range r.model.Agents {
		var edges []*frontend.Edge
		for _, e := range a.Edges {
			if e, err = r.loosenGuard(e); err != nil {
				return nil, err
			}
			edges = append(edges, e)
		}
		if r.Must {
			edges = r.mustEdges(a)
		} else if edges, err = r.mayEdges(a, edges); err != nil {
			return nil, err
		}
		for _, e := range edges {
			plans = append(plans, r.plan(a, e))
		}
	}
	plans = append(plans, r.block()...)
	slices.SortStableFunc(plans, func(p, q *plan) int { return p.agent.Index - q.agent.Index })
	return plans, r.checkUrgency(plans)
}

func (r *rewriter) plan(a *frontend.Agent, e *frontend.Edge) *plan {
	p := &plan{view: view{r, a, e.From}, edge: e, takes: cellSet{}, leaves: cellSet{}, clears: cellSet{}}
	p.tested = effectsOf(e.Guard, e.Channel).reads.and(r.hiddenAt(a, e.From))
	p.changed = effectsOf(e.Updates...).writes
	p.slice()
	return p
}

// slice drops the updates that cannot fault and change only what is hidden at the target and not
// read before then. It goes backwards, and keeps the set of cells whose values still matter.
func (p *plan) slice() {
	before, after := p.hiddenAt(p.agent, p.edge.From), p.hiddenAt(p.agent, p.edge.To)
	live := union(before.without(after).without(p.parts), p.leaves)
	p.updates = nil
	for _, u := range slices.Backward(slices.Concat(p.edge.Updates, p.epilogue())) {
		fx := effectsOf(u)
		if !fx.risky && len(fx.writes.without(after).without(p.parts)) == 0 && !fx.writes.meets(live) && len(fx.clocks.without(p.removedClocks)) == 0 {
			continue
		}
		live = union(live.without(fx.kills), fx.reads)
		p.updates = append(p.updates, u)
	}
	slices.Reverse(p.updates)
	p.needs = live.and(before)
}

// epilogue returns the updates that follow the edge's own: they set the merged variables, and test
// the target's invariant while its hidden cells still have their values.
func (p *plan) epilogue() (updates []*frontend.Expr) {
	from, to := p.edge.From, p.edge.To
	for _, h := range slices.Concat(p.hidings[nil], p.hidings[p.agent]) {
		switch {
		case p.sets(h):
			updates = append(updates, tree.Assign(tree.Name(h.into), h.value))
		case h.into != nil && h.covers(from) && !h.covers(to):
			updates = append(updates, tree.Assign(tree.Name(h.into), tree.Const(h.into.Type, resting(h.into.Type))))
		}
	}
	if _, hidden := p.splitInvariant(p.agent, to); hidden != nil {
		flag := tree.Name(p.flag(p.agent))
		updates = append(updates, tree.Assign(flag, tree.And(flag, hidden)))
	}
	return updates
}

// sets tells whether the edge has to compute a merged variable.
func (p *plan) sets(h hiding) bool {
	return h.into != nil && h.covers(p.edge.To) && (!h.covers(p.edge.From) || setOf(h.Cells...).meets(p.changed))
}

// split gives an edge one copy for each value of a select variable, where that narrows the hidden
// cells that it needs: a[i] with i selected then chooses a value for one cell, not for all of a.
func (r *rewriter) split(a *frontend.Agent, e *frontend.Edge) []*frontend.Edge {
	hidden := r.hiddenAt(a, e.From)
	if len(e.Select) == 0 || len(hidden) == 0 {
		return []*frontend.Edge{e}
	}
	wanted := func(e *frontend.Edge) int {
		p := r.plan(a, e)
		if r.Must { // some of the globals that it may write can be certain, and others not
			return len(union(p.tested, p.needs, r.globals(p.changed.and(hidden))))
		}
		return len(union(p.tested, p.needs))
	}
	var narrowing []*frontend.Var
	first := e // of the copies
	for _, s := range e.Select {
		if more := append(narrowing, s); combinations(more) <= maxCopies && wanted(fixed(first, s, s.Type.Lo)) < wanted(first) {
			narrowing, first = more, fixed(first, s, s.Type.Lo)
		}
	}
	return instances(e, narrowing)
}

// instances returns a copy of an edge for each choice of values for some of its select variables.
func instances(e *frontend.Edge, selects []*frontend.Var) (copies []*frontend.Edge) {
	if len(selects) == 0 {
		return []*frontend.Edge{e}
	}
	s := selects[0]
	for value := s.Type.Lo; value <= s.Type.Hi; value++ {
		copies = append(copies, instances(fixed(e, s, value), selects[1:])...)
	}
	return copies
}

func fixed(e *frontend.Edge, s *frontend.Var, value int) *frontend.Edge {
	with := func(e *frontend.Expr) *frontend.Expr {
		if e.Op == frontend.OpVar && e.Var == s {
			return tree.Const(s.Type, value)
		}
		return nil
	}
	clone := *e
	clone.Select = slices.DeleteFunc(slices.Clone(e.Select), func(v *frontend.Var) bool { return v == s })
	clone.Guard, clone.Channel, clone.Updates = tree.Replace(e.Guard, with), tree.Replace(e.Channel, with), nil
	for _, u := range e.Updates {
		clone.Updates = append(clone.Updates, tree.Replace(u, with))
	}
	return &clone
}
