package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

func (r *resolver) abstraction(a *syntax.Abstraction) {
	out := &Abstraction{Name: a.Name.Text, Pos: at(a.Name.Pos)}
	if first, ok := r.abstractions[out.Name]; ok {
		panic(redeclared(a.Name, first))
	}
	if out.Name == "auto" {
		panic(failf(out.Pos, `"auto" names the abstraction that is found automatically; choose another name`))
	}
	r.abstractions[out.Name] = out.Pos
	for _, h := range a.Hides {
		r.try(func() { r.under("forall", h.Heads, func() { r.item(out, h) }) })
	}
	r.model.Abstractions = append(r.model.Abstractions, out)
}

func (r *resolver) item(a *Abstraction, h *syntax.Hide) {
	if h.Fuse != nil {
		r.fuse(a, at(h.Pos), h.Fuse)
	} else {
		r.hide(a, h)
	}
}

// hide adds a Hide for each agent that an item names.
func (r *resolver) hide(a *Abstraction, h *syntax.Hide) {
	paths := h.Removed
	if h.Into != nil {
		paths = h.Merged
	}
	var owners []*instance
	hides := map[*instance]*Hide{}
	for i, path := range paths.Exprs {
		before := len(owners)
		targets := r.targets(path)
		for _, t := range targets {
			if t.clocks != nil && (h.Into != nil || h.Scope != nil) {
				panic(failf(t.pos, `%q is a clock, which can be removed everywhere, but neither merged nor hidden "at" a location`, t.v.Name))
			}
			if hides[t.in] == nil {
				hides[t.in] = r.newHide(h, t)
				owners = append(owners, t.in)
			}
			hides[t.in].Cells = append(hides[t.in].Cells, t.cells...)
			hides[t.in].Clocks = append(hides[t.in].Clocks, t.clocks...)
		}
		if h.Into != nil && i > 0 && (len(owners) != before || len(targets) != before) {
			panic(failf(at(path.Start()), "merged variables must all belong to the same agent, or all be global"))
		}
	}
	for _, in := range owners {
		out := hides[in]
		slices.Sort(out.Cells)
		slices.Sort(out.Clocks)
		out.Cells, out.Clocks = slices.Compact(out.Cells), slices.Compact(out.Clocks)
		if h.Into != nil {
			out.Into = r.merge(a, in, out.Cells, h.Into)
		}
		a.Hides = append(a.Hides, out)
	}
}

func (r *resolver) newHide(h *syntax.Hide, t target) *Hide {
	out := &Hide{Pos: at(h.Pos)}
	if t.in != nil {
		out.Agent = t.in.Agent
	}
	if h.Scope == nil {
		return out
	}
	if t.in == nil {
		panic(failf(t.pos, `a global variable belongs to no agent, so it cannot be hidden "at" a location`))
	}
	for _, e := range h.Scope.Exprs {
		out.Scope = append(out.Scope, r.scopeLocation(t.in, e))
	}
	slices.Sort(out.Scope)
	out.Scope = slices.Compact(out.Scope)
	return out
}

// scopeLocation resolves one location of a scope, which may be written with its agent.
func (r *resolver) scopeLocation(in *instance, e *syntax.Expr) int {
	pos := r.visit(e)
	foreign := func(other *instance) *failure {
		return failf(pos, "%q is a location of %s, but a variable of %s can be hidden only at its own locations (%s)",
			e.Op, other.Name, in.Name, listed(in.locationNames()))
	}
	switch {
	case e.Kind == syntax.Dot:
		name, args := processOf(e.Args[0])
		if len(args) > 0 || !in.derivesFrom(name) {
			if others := r.owners(e.Args[0]); others[0] != in {
				panic(foreign(others[0]))
			}
		}
	case e.Kind != syntax.Ident:
		panic(failf(at(e.Start()), "expected the name of a location"))
	case !in.has(e.Op):
		for _, name := range r.processNames() {
			if others := r.instances[name]; len(others) > 0 {
				if _, ok := others[0].location(e.Op); ok {
					panic(foreign(others[0]))
				}
			}
		}
	}
	return in.mustBeLocation(syntax.Name{Pos: e.Pos, Text: e.Op})
}
