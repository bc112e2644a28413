package graph

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// rewriteStart carries over the `initially` constraints, without the cells hidden at the start.
func (r *rewriter) rewriteStart() error {
	r.lifted = map[string]*frontend.Func{}
	hidden, known := cellSet{}, values{}
	constraints := tree.Conjuncts(tree.And(r.model.Initially...))
	for _, a := range r.model.Agents {
		location := r.model.Cells[a.Cell].Init
		hidden.grow(r.hiddenAt(a, location))
		for _, h := range r.inScope(a, location) {
			if free := r.free(setOf(h.Cells...)); h.into != nil && len(free) > 0 {
				return refuse(h.Pos, "%s has no one value to start with, as `initially` leaves %s open", h.into.Name, r.spell(free))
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
	r.pinFree(hidden)
	if r.Uppaal && len(r.out.Initially) > 0 {
		return &frontend.Error{Pos: r.model.Initially[0].Pos, Message: "an Uppaal file has one initial state, and no place for `initially`; write a .mas file"}
	}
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
