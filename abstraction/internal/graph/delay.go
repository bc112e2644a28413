package graph

// This file keeps the delays right where hidden values have a say in them: a may-model delays if
// some value allows it, and a must-model only if all do.

import (
	"maps"
	"math/big"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/internal/tree"
)

// settleBounds returns the location's invariant with no removed clock, and with no hidden cell in
// a conjunct that bounds a clock. An edge cannot test such a one in advance, as it does the others.
func (v view) settleBounds() (*frontend.Expr, error) {
	invariant, err := v.loosen(v.agent.Locations[v.location].Invariant)
	if err != nil || tree.ClockTest(invariant) == nil {
		return invariant, err
	}
	hidden := v.hiddenAt(v.agent, v.location)
	var timed, rest *frontend.Expr
	for _, e := range tree.Conjuncts(invariant) {
		if tree.ClockTest(e) != nil && effectsOf(e).reads.meets(hidden) {
			timed = tree.And(timed, e)
		} else {
			rest = tree.And(rest, e)
		}
	}
	if timed == nil {
		return invariant, nil
	}
	settled, err := v.forDomain(timed)
	return tree.And(rest, settled), err
}

// forDomain returns what stands for some bounds, given the values that their hidden cells can have.
func (v view) forDomain(timed *frontend.Expr) (*frontend.Expr, error) {
	fx := effectsOf(timed)
	wanted := fx.reads.and(v.hiddenAt(v.agent, v.location))
	refusal := func(why string) error {
		return refuse(tree.ClockTest(timed).Args[0].Pos, "how long this invariant lets time pass depends on the hidden %s, %s", v.spell(wanted), why)
	}
	switch cells := wanted.sorted(); {
	case fx.risky || !onlyBounds(timed): // the domain lacks the values that it turns away
		return nil, refusal("and data alone may break it or make it fault")
	case v.empty(wanted):
		return nil, nil
	case !v.open(wanted):
		known := values{}
		for i, value := range v.Domains.Rows(v.agent, v.location, cells)[0] {
			known[cells[i]] = v.constant(cells[i], value)
		}
		return v.pure(timed, known, "bound"), nil
	case len(fx.reads) > len(wanted):
		return nil, refusal("and on the visible " + v.spell(fx.reads.without(wanted)))
	case v.ranked():
		return nil, refusal("which may decide whether a step blocks those of lower priority")
	case v.size(wanted).Cmp(big.NewInt(maxTried)) > 0:
		return nil, refusal("which has too many values to try")
	}
	extreme, ok := v.extremeBounds(timed, wanted.sorted())
	if !ok {
		return nil, refusal("and no one value allows the most on every clock")
	}
	v.extraSteps, v.lostSteps = v.extraSteps || !v.Must, v.lostSteps || v.Must
	return v.spellBounds(extreme), nil
}

// onlyBounds tells whether an invariant holds whenever its bounds on clocks do.
func onlyBounds(e *frontend.Expr) bool {
	fails := func(e *frontend.Expr) bool { return !onlyBounds(e) }
	switch e.Op {
	case frontend.OpOr:
		return slices.ContainsFunc(e.Args, onlyBounds)
	case frontend.OpAnd:
		return !slices.ContainsFunc(e.Args, fails)
	case frontend.OpCond:
		return !slices.ContainsFunc(e.Args[1:], fails)
	}
	return e.Op == frontend.OpTestClock || e.Op == frontend.OpConst && e.Value != 0
}

// bounds gives some clocks an upper bound: 2n for < n, and 2n+1 for <= n, so that less is tighter.
type bounds map[int]int64

func (b bounds) tighten(clock int, bound int64) {
	if old, ok := b[clock]; !ok || bound < old {
		b[clock] = bound
	}
}

func (b bounds) allows(other bounds) bool {
	for clock, bound := range b {
		if tight, ok := other[clock]; !ok || tight > bound {
			return false
		}
	}
	return true
}

// extremeBounds returns what an invariant allows for all values of some cells, or in a may-model
// for any. The latter is convex only if one row allows all that the others do.
func (v view) extremeBounds(invariant *frontend.Expr, cells []int) (_ bounds, ok bool) {
	machine, state := explicit.New(v.model), make([]int, len(v.model.Cells))
	eval := func(e *frontend.Expr) int {
		value, _ := machine.Eval(e, state) // the invariant cannot fault
		return value
	}
	var each []bounds
	tightest, loosest := bounds{}, bounds(nil)
	for _, row := range v.Domains.Rows(v.agent, v.location, cells) {
		for i, cell := range cells {
			state[cell] = row[i]
		}
		b := bounds{}
		b.collect(invariant, eval)
		tightest.collect(invariant, eval)
		if each = append(each, b); loosest == nil || b.allows(loosest) {
			loosest = b
		}
	}
	if v.Must {
		return tightest, true
	}
	return loosest, !slices.ContainsFunc(each, func(b bounds) bool { return !loosest.allows(b) })
}

// collect adds the bounds that an invariant sets in one state.
func (b bounds) collect(e *frontend.Expr, eval func(*frontend.Expr) int) {
	holds := func(data *frontend.Expr) bool { return tree.ClockTest(data) == nil && eval(data) != 0 }
	switch e.Op {
	case frontend.OpTestClock:
		bound := 2 * int64(eval(e.Args[1]))
		if e.With == frontend.OpLe {
			bound++
		}
		b.tighten(clockAt(e.Args[0], eval), bound)
	case frontend.OpCond:
		b.collect(branch(e, eval), eval)
	case frontend.OpAnd, frontend.OpOr:
		if e.Op == frontend.OpOr && slices.ContainsFunc(e.Args, holds) {
			return
		}
		for _, arg := range e.Args {
			b.collect(arg, eval)
		}
	}
}

// clockAt returns the first clock of a place in one state.
func clockAt(place *frontend.Expr, eval func(*frontend.Expr) int) int {
	switch place.Op {
	case frontend.OpIndex:
		return clockAt(place.Args[0], eval) + (eval(place.Args[1])-place.Args[0].Type.Lo)*place.Type.Size
	case frontend.OpCond:
		return clockAt(branch(place, eval), eval)
	}
	return place.Var.Base
}

func branch(conditional *frontend.Expr, eval func(*frontend.Expr) int) *frontend.Expr {
	if eval(conditional.Args[0]) != 0 {
		return conditional.Args[1]
	}
	return conditional.Args[2]
}

func (r *rewriter) spellBounds(b bounds) (invariant *frontend.Expr) {
	for _, clock := range slices.Sorted(maps.Keys(b)) {
		v := r.model.Clocks[clock].Var
		test := tree.Test(frontend.OpTestClock, tree.Scalar(v, clock-v.Base), tree.Const(tree.Int, int(b[clock]>>1)))
		if test.With = frontend.OpLt; b[clock]&1 == 1 {
			test.With = frontend.OpLe
		}
		invariant = tree.And(invariant, test)
	}
	return invariant
}

// checkUrgency refuses a timed model in which an urgent edge may not stop time just where it should.
func (r *rewriter) checkUrgency(plans []*plan) error {
	if !r.model.Timed {
		return nil
	} else if r.urgent != nil {
		return refuse(r.urgent.Pos, "the must-model loses this urgent edge, and would let time pass where it is enabled")
	}
	for _, p := range plans {
		if !r.blockers[p.edge] && r.isUrgent(p.edge) && p.open(p.tested) {
			return refuse(p.edge.Pos, "whether this urgent edge stops time depends on the hidden %s", r.spell(p.tested))
		}
	}
	return nil
}
