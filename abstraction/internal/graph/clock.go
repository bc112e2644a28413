package graph

// This file removes clocks, which the paper does not have.

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// loosen returns a guard or an invariant with true for each test of a removed clock.
func (r *rewriter) loosen(condition *frontend.Expr) (_ *frontend.Expr, err error) {
	var visit func(e *frontend.Expr, positive bool) *frontend.Expr
	visit = func(e *frontend.Expr, positive bool) *frontend.Expr {
		return tree.Replace(e, func(e *frontend.Expr) *frontend.Expr {
			switch {
			case !r.readsRemovedClock(e):
				return e
			case e.Op == frontend.OpNot:
				return tree.Test(frontend.OpNot, visit(e.Args[0], !positive))
			case e.Op != frontend.OpTestClock:
				return nil
			}
			if why := r.needed(e, positive); why != "" && err == nil {
				err = refuse(e.Args[0].Pos, "this tests the removed clock %s, %s", r.removedClockIn(e), why)
			}
			return tree.Const(tree.Bool, 1)
		})
	}
	if !r.readsRemovedClock(condition) {
		return condition, nil
	}
	r.extraSteps = true
	return tree.And(visit(condition, true)), err
}

// needed says why true cannot stand for a test of a removed clock, or returns "".
func (r *rewriter) needed(test *frontend.Expr, positive bool) string {
	switch fx := effectsOf(test); {
	case r.Must:
		return "and a must-model cannot tell when that holds"
	case !positive:
		return "under a negation"
	case len(fx.clocks.without(r.removedClocks)) > 0:
		return "or else one that stays"
	case fx.risky:
		return "and the test may fault"
	case r.ranked():
		return "which may decide whether a step blocks those of lower priority"
	}
	return ""
}

// loosenGuard returns an edge that tests no removed clock.
func (r *rewriter) loosenGuard(e *frontend.Edge) (_ *frontend.Edge, err error) {
	if !r.readsRemovedClock(e.Guard) {
		return e, nil
	} else if r.hears(e) { // with a weaker guard the agent would have to join more often
		return nil, refuse(e.Pos, "whether this edge joins a broadcast depends on the removed clock %s", r.removedClockIn(e.Guard))
	}
	clone := *e
	clone.Guard, err = r.loosen(e.Guard)
	return &clone, err
}

func (r *rewriter) readsRemovedClock(e *frontend.Expr) bool {
	return len(r.removedClocks) > 0 && effectsOf(e).clocks.meets(r.removedClocks)
}

func (r *rewriter) removedClockIn(e *frontend.Expr) string {
	return r.model.Clocks[effectsOf(e).clocks.and(r.removedClocks).sorted()[0]].Name
}

// dropClocks lets the removed clocks vanish, but for those that a function or a risky update still sets.
func (r *rewriter) dropClocks() {
	if len(r.removedClocks) == 0 {
		return
	}
	var code []*frontend.Expr
	for _, a := range r.out.Agents {
		code = append(code, tree.AgentCode(a)...)
	}
	named, _ := tree.Reach(code...)
	for c := range r.removedClocks {
		if v := r.model.Clocks[c].Var; c == v.Base {
			r.vanished[v] = len(cellsOf(v).without(r.removedClocks)) == 0 && !slices.Contains(named, v)
		}
	}
}
