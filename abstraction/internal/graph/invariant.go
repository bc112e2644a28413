package graph

// This file writes invariants over hidden values, which the paper does not have.

import (
	"cmp"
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
	for _, e := range tree.Conjuncts(r.invariants[a.Locations[location]]) {
		if fx := effectsOf(e); fx.reads.meets(r.hiddenAt(a, location)) || hidden != nil && fx.risky {
			hidden = tree.And(hidden, e)
		} else {
			visible = tree.And(visible, e)
		}
	}
	return visible, hidden
}

// rewriteInvariants leaves the hidden part of each invariant to the edges that enter its location.
// If the steps of other agents can change its truth, the location asks for it too.
func (r *rewriter) rewriteInvariants() (err error) {
	for _, a := range r.model.Agents {
		r.lifted = map[string]*frontend.Func{}
		for i, l := range a.Locations {
			if r.invariants[l], err = (view{r, a, i}).settleBounds(); err != nil {
				return err
			}
			visible, hidden := r.splitInvariant(a, i)
			if test := tree.ClockTest(hidden); test != nil {
				return refuse(test.Args[0].Pos, "this bound may fault, and hidden values decide whether it is read")
			}
			out := r.out.Agents[a.Index].Locations[i]
			if out.Invariant = r.pure(visible, nil, "test"); hidden == nil {
				continue
			}
			if shared := r.globals(effectsOf(hidden).reads); r.othersWrite(a, shared) {
				standing, err := view{r, a, i}.standing(hidden, shared)
				if err != nil {
					return err
				}
				out.Invariant = tree.And(out.Invariant, standing)
			}
			r.guardByFlag(a, i)
		}
	}
	return nil
}

// standing returns the condition that some hidden values of the location satisfy an invariant, which
// reads globals that other agents write.
func (v view) standing(invariant *frontend.Expr, shared cellSet) (*frontend.Expr, error) {
	fx := effectsOf(invariant)
	wanted := fx.reads.and(v.hiddenAt(v.agent, v.location))
	refusal := refuse(tree.Conjuncts(invariant)[0].Pos, "this invariant reads the hidden %s, and the steps of other agents depend on it", v.spell(wanted))
	switch open := v.open(wanted); {
	case v.othersWrite(v.agent, v.globals(wanted)), v.overtaken(shared), open && (v.Must || fx.risky || v.ranked()):
		return nil, refusal
	case v.empty(wanted):
		return nil, nil // no step comes here, and the flag of each edge that would is enough
	case open:
		v.extraSteps, v.deadlocks = true, true
	}
	v.doubt = cmp.Or(v.doubt, refusal)
	e := &frontend.Edge{Pos: invariant.Pos}
	c, err := v.choose(e, wanted)
	if err != nil || combinations(c.selects) > maxCopies {
		return nil, refusal
	}
	e.Guard = tree.And(c.guard, v.pure(invariant, c.values, "test"))
	var some []*frontend.Expr
	for _, instance := range instances(e, c.selects) {
		some = append(some, orTrue(instance.Guard))
	}
	return tree.Or(some...), nil
}

// overtaken tells whether a partner may write some globals after an edge that enters the location
// has tested its invariant.
func (v view) overtaken(shared cellSet) bool {
	for _, e := range v.agent.Edges {
		// An edge that hears a broadcast from here may get a loop beside it, for an agent that stays.
		if hears := v.hears(e); (e.To != v.location || !e.Sends && !hears) && (e.From != v.location || !hears) {
			continue
		}
		for _, b := range v.model.Agents {
			later := func(f *frontend.Edge) bool {
				return f.Channel != nil && !f.Sends && channelsOf(f).meets(channelsOf(e)) && effectsOf(f.Updates...).writes.meets(shared)
			}
			if b != v.agent && (e.Sends || b.Index > v.agent.Index) && slices.ContainsFunc(b.Edges, later) {
				return true
			}
		}
	}
	return false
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
