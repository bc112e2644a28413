package graph

// This file writes α of the initial states.

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/tree"
)

// rewriteStart carries over the `initially` constraints, without the cells hidden at the start.
func (r *rewriter) rewriteStart() error {
	r.lifted = map[string]*frontend.Func{}
	hidden, known := cellSet{}, values{}
	var open []hiding // the merges that may start at several values
	constraints := tree.Conjuncts(tree.And(r.model.Initially...))
	for _, a := range r.model.Agents {
		location := r.model.Cells[a.Cell].Init
		hidden.grow(r.hiddenAt(a, location))
		for _, h := range r.inScope(a, location) {
			if h.into != nil && len(r.free(setOf(h.Cells...))) > 0 && !slices.Contains(open, h) {
				open = append(open, h)
			}
		}
		_, secret := r.splitInvariant(a, location)
		constraints = append(constraints, tree.Conjuncts(secret)...)
	}
	for c := range hidden {
		known[c] = r.initial(c)
	}
	// The model has an initial state, so constraints on hidden cells alone can be met.
	for _, e := range constraints {
		switch free := r.free(effectsOf(e).reads); {
		case !free.meets(hidden) && len(free) > 0:
			r.out.Initially = append(r.out.Initially, r.pure(e, known, "test"))
		case len(free.without(hidden)) > 0:
			return refuse(e.Pos, "this ties the first value of %s to that of the hidden %s", r.spell(free.without(hidden)), r.spell(free.and(hidden)))
		}
	}
	if err := r.startMerges(open); err != nil {
		return err
	}
	r.pinFree(hidden)
	if r.Uppaal && len(r.out.Initially) > 0 {
		return &frontend.Error{Pos: r.model.Initially[0].Pos, Message: "an Uppaal file has one initial state, and no place for `initially`; write a .mas file"}
	}
	return nil
}

// startMerges lets some merged variables start at the values that the initial states give them.
func (r *rewriter) startMerges(open []hiding) error {
	if len(open) == 0 {
		return nil
	}
	machine := explicit.New(r.model)
	states, err := machine.Initial(maxTried)
	if err != nil {
		return refuse(open[0].Pos, "%s starts from what `initially` leaves open, in more than %d states", open[0].into.Name, maxTried)
	}
	var cases []*frontend.Expr
	seen := map[string]bool{}
	for _, state := range states {
		var row []int
		var tests []*frontend.Expr
		for _, h := range open {
			value, fault := machine.Eval(h.value, state)
			if t := h.into.Type; fault != nil || value < t.Lo || value > t.Hi {
				return refuse(h.Pos, "%s has no value at the start", h.into.Name)
			}
			r.out.Cells[h.into.Base].Free = true
			row, tests = append(row, value), append(tests, tree.Test(frontend.OpEq, tree.Name(h.into), tree.Const(h.into.Type, value)))
		}
		if key := fmt.Sprint(row); !seen[key] {
			cases, seen[key] = append(cases, tree.And(tests...)), true
		}
	}
	r.out.Initially = append(r.out.Initially, tree.Or(cases...))
	return nil
}

func (r *rewriter) free(cells cellSet) cellSet {
	return cells.where(func(c int) bool { return r.model.Cells[c].Free })
}

// pinFree makes the right cells free. In text that goes by whole variables: one is free if a
// constraint names it and it has no initialiser.
func (r *rewriter) pinFree(hidden cellSet) {
	named, _ := tree.Reach(r.out.Initially...)
	for c, cell := range r.model.Cells {
		switch {
		case !cell.Free:
		case len(cellsOf(cell.Var).without(hidden)) == 0:
			r.out.Cells[c].Free = false
		case hidden[c]:
			r.out.Initially = append(r.out.Initially, tree.Test(frontend.OpEq, r.place(c), r.initial(c)))
		case !slices.Contains(named, cell.Var):
			named = append(named, cell.Var)
			r.out.Initially = append(r.out.Initially, tree.Test(frontend.OpGe, r.place(c), tree.Const(tree.Int, cell.Lo)))
		}
	}
}
