package graph

// This file tells what is hidden where: the scopes of section 3.4.

import (
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// A hiding is a Hide with the variable that it merges its cells into, if any.
type hiding struct {
	*frontend.Hide
	merger
}

func (h hiding) covers(location int) bool {
	return h.Scope == nil || slices.Contains(h.Scope, location)
}

// declareHidings gives each merge its variable, and finds the variables that vanish.
func (r *rewriter) declareHidings() error {
	start := make([]int, len(r.model.Cells))
	for i, c := range r.model.Cells {
		start[i] = c.Init
	}
	for _, h := range r.Hides {
		k := hiding{Hide: h}
		if h.Into != nil {
			var err error
			if k.merger, err = r.declareMerger(k, start); err != nil {
				return err
			}
		}
		r.hidings[h.Agent] = append(r.hidings[h.Agent], k)
		r.named.grow(setOf(h.Cells...))
		r.removedClocks.grow(setOf(h.Clocks...))
	}
	for c := range r.named {
		if cell := r.model.Cells[c]; c == cell.Var.Base {
			r.vanished[cell.Var] = r.parts[c] || r.alwaysHidden(cell.Agent, cellsOf(cell.Var))
		}
	}
	return nil
}

func (r *rewriter) alwaysHidden(owner *frontend.Agent, cells cellSet) bool {
	if owner == nil {
		return len(cells.without(r.named)) == 0
	}
	for l := range owner.Locations {
		if len(cells.without(r.hiddenAt(owner, l))) > 0 {
			return false
		}
	}
	return true
}

// declare adds a scalar variable to an agent of the abstract model, or to its globals.
func (r *rewriter) declare(owner *frontend.Agent, name string, t *frontend.Type, initial int) *frontend.Var {
	v := &frontend.Var{Name: name, Type: t, Storage: frontend.State, Base: len(r.out.Cells)}
	r.out.Cells = append(r.out.Cells, frontend.Cell{Name: name, Lo: t.Lo, Hi: t.Hi, Init: initial, Var: v})
	if owner == nil {
		r.out.Globals = append(r.out.Globals, v)
	} else {
		r.out.Agents[owner.Index].Vars = append(r.out.Agents[owner.Index].Vars, v)
	}
	return v
}

// inScope returns the hidings of the globals, and those of an agent that cover a location.
func (r *rewriter) inScope(a *frontend.Agent, location int) []hiding {
	return slices.DeleteFunc(slices.Concat(r.hidings[nil], r.hidings[a]), func(h hiding) bool { return !h.covers(location) })
}

// hiddenAt returns the cells that an agent cannot see from a location. Do not change the result.
func (r *rewriter) hiddenAt(a *frontend.Agent, location int) cellSet {
	l := a.Locations[location]
	if r.hidden[l] == nil {
		r.hidden[l] = cellSet{}
		for _, h := range r.inScope(a, location) {
			r.hidden[l].grow(setOf(h.Cells...))
		}
	}
	return r.hidden[l]
}

// withMerged adds to some cells all those that are merged with one of them.
func (r *rewriter) withMerged(a *frontend.Agent, location int, cells cellSet) cellSet {
	all := union(cells)
	for _, h := range r.inScope(a, location) {
		if h.into != nil && setOf(h.Cells...).meets(cells) {
			all.grow(setOf(h.Cells...))
		}
	}
	return all
}

func (r *rewriter) globals(cells cellSet) cellSet {
	return cells.where(func(c int) bool { return r.model.Cells[c].Agent == nil })
}

func cellsOf(v *frontend.Var) cellSet {
	cells := cellSet{}
	for i := range v.Type.Size {
		cells[v.Base+i] = true
	}
	return cells
}

// place returns the expression that names a cell.
func (r *rewriter) place(cell int) *frontend.Expr {
	v := r.out.Cells[cell].Var
	return tree.Scalar(v, cell-v.Base)
}

// constant returns a value in the type of a cell.
func (r *rewriter) constant(cell, value int) *frontend.Expr {
	return tree.Const(r.place(cell).Type, value)
}

func (r *rewriter) initial(cell int) *frontend.Expr { return r.constant(cell, r.out.Cells[cell].Init) }

// spell names the variables of some cells, for a message.
func (r *rewriter) spell(cells cellSet) string {
	var names []string
	for _, c := range cells.sorted() {
		cell := r.model.Cells[c]
		if len(cellsOf(cell.Var).without(cells)) == 0 && !r.parts[c] {
			if cell.Name = cell.Var.Name; cell.Agent != nil {
				cell.Name = cell.Agent.Name + "." + cell.Name
			}
		}
		names = append(names, cell.Name)
	}
	const most = 4
	if names = slices.Compact(names); len(names) > most {
		names = append(names[:most], "...")
	}
	return strings.Join(names, ", ")
}
