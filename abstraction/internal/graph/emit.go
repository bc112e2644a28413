package graph

// This file writes one edge, as the body of Algorithm 5 does.

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// wholeReset is the size from which a variable is reset in one assignment.
const wholeReset = 4

// emit adds a planned edge to the abstract model.
func (r *rewriter) emit(p *plan) error {
	loads := p.needs.without(p.takes)
	wanted := union(p.tested, loads)
	before, after := r.hiddenAt(p.agent, p.edge.From), r.hiddenAt(p.agent, p.edge.To)
	if p.empty(union(wanted, p.changed.and(union(before, after)), before.without(after), after.without(before))) {
		return nil // the concrete model never comes here
	}
	if err := cmp.Or(p.noteChoice(loads), p.noteMerges()); err != nil {
		return err
	}
	guard, wanted, reached := p.settlePart(wanted)
	if !reached {
		return nil
	}
	c, err := p.choose(p.edge, wanted)
	if err != nil {
		return err
	}
	e := *p.edge
	e.Select = slices.Concat(e.Select, c.selects)
	e.Guard = tree.And(c.guard, r.pure(guard, c.values, "test"))
	e.Channel = r.pure(e.Channel, c.values, "index")
	known := values{}
	for cell := range loads {
		known[cell] = c.values[cell]
	}
	e.Updates = p.rewriteUpdates(known)
	a := r.out.Agents[p.agent.Index]
	a.Edges = append(a.Edges, &e)
	return nil
}

// rewriteUpdates returns the updates with the known values put in, and then the resets.
func (p *plan) rewriteUpdates(known values) (updates []*frontend.Expr) {
	before, after := p.hiddenAt(p.agent, p.edge.From), p.hiddenAt(p.agent, p.edge.To)
	fx := effectsOf(p.updates...)
	vanishing := func(cell int) bool { return p.vanished[p.out.Cells[cell].Var] }
	loaded := p.needs.where(func(c int) bool { return known[c] != nil && !vanishing(c) })

	direct := !known.hold(fx.writes) && len(fx.writes.where(vanishing)) == 0
	var body []*frontend.Expr
	for _, u := range p.updates {
		u, ok := p.substitute(u, known)
		body, direct = append(body, u), direct && ok
	}
	if direct {
		loaded = loaded.where(func(c int) bool { return !after[c] || p.leaves[c] })
	} else {
		body = p.updates
		vars, _ := tree.Reach(body...)
		if vars = slices.DeleteFunc(vars, func(v *frontend.Var) bool { return !p.vanished[v] }); len(vars) > 0 {
			body = []*frontend.Expr{p.enclose("update", tree.Void, body, vars, p.starting(known))}
		}
	}
	for _, cell := range loaded.sorted() {
		updates = append(updates, tree.Assign(p.place(cell), known[cell]))
	}
	dirty := union(after.without(before), loaded, fx.writes, p.clears).and(after).without(p.leaves)
	return slices.Concat(updates, body, p.resets(dirty.where(func(c int) bool { return !vanishing(c) })))
}

func (r *rewriter) resets(cells cellSet) (updates []*frontend.Expr) {
	for rest := cells.sorted(); len(rest) > 0; {
		v := r.out.Cells[rest[0]].Var
		if v.Type.Size < wholeReset || rest[0] != v.Base || len(cellsOf(v).without(cells)) > 0 {
			updates, rest = append(updates, tree.Assign(r.place(rest[0]), r.initial(rest[0]))), rest[1:]
			continue
		}
		start := make([]int, v.Type.Size)
		for i := range start {
			start[i] = r.out.Cells[v.Base+i].Init
		}
		constant := r.constantArray("initial_"+v.Name, v.Type, start)
		updates, rest = append(updates, tree.Assign(tree.Name(v), tree.Name(constant))), rest[len(start):]
	}
	return updates
}
