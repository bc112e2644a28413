package graph

import (
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// flag returns an agent's variable that is true in every state. A location that has it for an
// invariant lets an update cancel the whole step, by making it false.
func (r *rewriter) flag(a *frontend.Agent) *frontend.Var {
	if r.flags[a] == nil {
		r.flags[a] = r.declare(a, "allowed", tree.Bool, 1)
	}
	return r.flags[a]
}

// guardByFlag makes a location's invariant ask for the flag: last, so that it hides no fault.
func (r *rewriter) guardByFlag(a *frontend.Agent, location int) {
	l, flag := r.out.Agents[a.Index].Locations[location], tree.Name(r.flag(a))
	if !slices.ContainsFunc(tree.Conjuncts(l.Invariant), func(e *frontend.Expr) bool { return tree.Equal(e, flag) }) {
		l.Invariant = tree.And(l.Invariant, flag)
	}
}

// splitInvariant parts a location's invariant before the first conjunct that reads a hidden cell.
// A later conjunct that reads none, and cannot fault, goes with the visible part too.
func (r *rewriter) splitInvariant(a *frontend.Agent, location int) (visible, hidden *frontend.Expr) {
	for _, e := range tree.Conjuncts(a.Locations[location].Invariant) {
		if fx := effectsOf(e); fx.reads.meets(r.hiddenAt(a, location)) || hidden != nil && fx.risky {
			hidden = tree.And(hidden, e)
		} else {
			visible = tree.And(visible, e)
		}
	}
	return visible, hidden
}

// rewriteInvariants leaves the hidden part of each invariant to the edges that enter its location.
// That is exact if no other agent's step can change its truth.
func (r *rewriter) rewriteInvariants() error {
	for _, a := range r.model.Agents {
		r.lifted = map[string]*frontend.Func{}
		for i, l := range a.Locations {
			visible, hidden := r.splitInvariant(a, i)
			r.out.Agents[a.Index].Locations[i].Invariant = r.pure(visible, nil, "test")
			if hidden == nil {
				continue
			}
			reads := effectsOf(hidden).reads
			if shared := r.globals(reads); r.othersWrite(a, shared) || shared.meets(r.named) {
				return refuse(l.Invariant.Pos, "this invariant reads the hidden %s, and the steps of other agents depend on it",
					r.spell(reads.and(r.hiddenAt(a, i))))
			}
			r.guardByFlag(a, i)
		}
	}
	return nil
}

func (r *rewriter) othersWrite(a *frontend.Agent, cells cellSet) bool {
	return len(cells) > 0 && slices.ContainsFunc(r.model.Agents, func(b *frontend.Agent) bool {
		return b != a && slices.ContainsFunc(b.Edges, func(e *frontend.Edge) bool { return effectsOf(e.Updates...).writes.meets(cells) })
	})
}

func (r *rewriter) hasInvariants() bool {
	return slices.ContainsFunc(r.model.Agents, func(a *frontend.Agent) bool {
		return slices.ContainsFunc(a.Locations, func(l *frontend.Location) bool { return l.Invariant != nil })
	})
}
