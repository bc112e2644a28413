package graph

// This file keeps the variables that tell the parts of fused locations out of a written model.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// partTest takes apart a guard that starts by asking for a part, as that of an edge from one does.
func (r *rewriter) partTest(guard *frontend.Expr) (cell, number int, rest *frontend.Expr, ok bool) {
	tests := tree.Conjuncts(guard)
	if len(tests) == 0 || tests[0].Op != frontend.OpEq || !r.isPart(tests[0].Args[0].Var) {
		return 0, 0, nil, false
	}
	return tests[0].Args[0].Var.Base, tests[0].Args[1].Value, tree.And(tests[1:]...), true
}

func (r *rewriter) isPart(v *frontend.Var) bool {
	return v != nil && v.Storage == frontend.State && r.parts[v.Base]
}

// settlePart returns the edge's guard and the cells that it has to choose, without the part that it
// leaves if nothing else depends on that. It also reports whether the agent can be in that part.
func (p *plan) settlePart(wanted cellSet) (guard *frontend.Expr, _ cellSet, reached bool) {
	cell, number, rest, ok := p.partTest(p.edge.Guard)
	if !ok || p.needs[cell] || !p.independent(setOf(cell), p.bearing(wanted)) {
		return p.edge.Guard, wanted, true
	}
	rows := p.Domains.Rows(p.agent, p.location, []int{cell})
	return rest, wanted.without(setOf(cell)), slices.ContainsFunc(rows, func(row []int) bool { return row[0] == number })
}

// testsPart tells whether a property can tell the parts of a fused location from each other.
func (r *rewriter) testsPart(p *frontend.Property) bool {
	vars, _ := tree.Reach(tree.Atoms(p)...)
	return slices.ContainsFunc(vars, r.isPart)
}
