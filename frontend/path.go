package frontend

import (
	"errors"
	"fmt"

	"github.com/symabs/symabs/frontend/internal/source"
	"github.com/symabs/symabs/frontend/internal/syntax"
)

// A target is some cells or clocks of one agent, or with no instance some global ones.
type target struct {
	in     *instance
	v      *Var
	cells  []int
	clocks []int
	pos    Pos
}

// owners gives the agents that e names: Voter(2) is one, and Voter every instance.
func (r *resolver) owners(e *syntax.Expr) []*instance {
	pos := at(e.Start())
	name, args := processOf(e)
	r.sawProcess(pos, name)
	if r.families[name] == nil {
		r.findProcess(syntax.Name{Pos: e.Start(), Text: name})
	}
	switch {
	case len(args) > 0:
		f := r.family(pos, name)
		if len(args) != len(f.ranges) {
			panic(wrongArity(pos, name, len(f.ranges), len(args)))
		}
		values := mapped(args, r.integer)
		for i, arg := range args {
			if f.ranges[i].Enum != nil {
				r.subscript(arg, f.ranges[i]) // for what it says of other enumerations
			}
		}
		return []*instance{f.mustHave(pos, name, values)}
	case r.families[name] == nil && len(r.instances[name]) > 0:
		return r.instances[name]
	}
	return r.family(pos, name).members
}

// targets resolves a variable, an element or a field in each agent that it names.
func (r *resolver) targets(path *syntax.Expr) []target {
	saved := r.context
	r.query, r.pure = true, "an abstraction"
	owners := []*instance{nil}
	if dot := r.intoAgent(path); dot != nil {
		owners = r.owners(dot.Args[0])
	}
	var all []target
	for _, in := range owners {
		r.enter(in)
		t := r.target(path)
		if t.in = in; in != nil && r.ownerOf(t.v) != in.Agent {
			panic(failf(t.pos, "this is a reference to the global %q; name that instead", t.v.Name))
		}
		all = append(all, t)
	}
	r.context = saved
	return all
}

// intoAgent gives the dot by which a path looks into an agent, or nil if it does not.
func (r *resolver) intoAgent(path *syntax.Expr) *syntax.Expr {
	for e := path; e.Kind == syntax.Index || e.Kind == syntax.Dot; e = e.Args[0] {
		if e.Kind == syntax.Dot && r.namesAgent(e.Args[0]) {
			return e
		}
	}
	return nil
}

// enter makes an agent's own names visible, or with nil only the globals. Heads shadow both.
func (r *resolver) enter(in *instance) {
	r.self, r.scope = in, r.globals
	if in != nil {
		r.scope = in.scope
	}
	r.scope = &scope{outer: r.scope, symbols: r.heads.symbols}
}

// target resolves a path in the scope at hand.
func (r *resolver) target(path *syntax.Expr) target {
	pos, e := at(path.Start()), r.expr(path)
	if isFixed(e) {
		panic(failf(pos, "this never changes, so it is no part of the state"))
	}
	v, offset := r.fixedPlace(e)
	if v.Storage != State && v.Storage != Clocks {
		panic(failf(pos, "%q is no part of the state", v.Name))
	}
	r.spend(pos, e.Type.Size/8)
	indices := make([]int, e.Type.Size)
	for i := range indices {
		indices[i] = v.Base + offset + i
	}
	if v.Storage == Clocks {
		return target{v: v, clocks: indices, pos: pos}
	}
	return target{v: v, cells: indices, pos: pos}
}

func (r *resolver) ownerOf(v *Var) *Agent {
	if v.Storage == Clocks {
		return r.model.Clocks[v.Base].Agent
	}
	return r.model.Cells[v.Base].Agent
}

// onlyCells gives the cells of t, and fails if it is a clock, with what follows from that.
func (t target) onlyCells(consequence string) []int {
	if t.clocks != nil {
		panic(failf(t.pos, "%q is a clock, %s", t.v.Name, consequence))
	}
	return t.cells
}

// Lookup resolves a variable as an abstraction does: Voter.x, Voter(2).x, g or a[2].f. It gives
// the indices in Cells of its scalars, in every instance that it names.
func (m *Model) Lookup(path string) ([]int, error) {
	list, bad := syntax.Label[syntax.List](source.File("", path))
	if bad != nil || list == nil || len(list.Exprs) != 1 || m.names == nil {
		return nil, fmt.Errorf("%q is not a variable such as x, a[2].f, Voter.x or Voter(2).x", path)
	}
	r := m.reopen()
	var cells []int
	failed := r.attempt(func() {
		for _, t := range r.targets(list.Exprs[0]) {
			cells = append(cells, t.onlyCells("and only a variable has values to list")...)
		}
	})
	if failed != nil {
		return nil, errors.New(failed.message)
	}
	return cells, nil
}
