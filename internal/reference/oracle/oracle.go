// Package oracle answers properties on the explicit state graph, and judges whether a trace explains
// an answer. It is the tests' second opinion, so it uses none of the engine's methods: no temporal
// fixpoints and no symbolic tableau, but one search for fair cycles in a product that it expands on
// the fly. Nor does it solve games: it lists a coalition's strategies, and searches the outcome of each.
// Nor does it know zones: with time, its graph is one of regions.
package oracle

import (
	"errors"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/reference/explicit"
	"github.com/symabs/symabs/verdict"
)

// An Oracle knows the reachable states of one model, or its regions if it is timed. It is not safe for concurrent use.
type Oracle struct {
	Model   *frontend.Model
	Machine *explicit.Machine
	Graph   *explicit.Graph
	States  []verdict.State // by their numbers in Graph

	canIdle  set
	fairness []set
	labels   map[label]set
	listed   map[int][]explicit.Transition // by state, for those whose movers were needed
	untold   map[*frontend.Formula]bool    // coalitions with too many strategies; their labels mean nothing

	atlas     *atlas // for timed questions
	*timeline        // nil unless the states are regions
}

// A set tells for each state whether it is a member.
type set []bool

// A label names the set of states that satisfy a state formula.
type label struct {
	formula *frontend.Formula
	faulty  bool // the value of an atom where it faults
}

// New explores a model that has at most limit states.
func New(m *frontend.Model, limit int) (*Oracle, error) {
	if len(m.WeaklyFair) > maxWeaklyFair {
		return nil, errors.New("too many weakly fair agents")
	}
	o := blank(m)
	if o.atlas = newAtlas(m, limit); m.Timed {
		regions, err := o.atlas.coarsest()
		if err != nil {
			return nil, err
		}
		o.Graph, o.States, o.canIdle, o.timeline = regions.Graph, regions.States, regions.canIdle, regions.timeline
		return o, nil
	}
	var err error
	if o.Graph, err = o.Machine.Explore(limit); err != nil {
		return nil, err
	}
	for n := range o.Graph.Len() {
		o.States = append(o.States, o.Graph.State(n))
	}
	o.canIdle = o.where(func(n int) bool { return o.Machine.CanIdle(o.States[n]) })
	for _, e := range m.Fairness {
		o.fairness = append(o.fairness, o.atom(e, false))
	}
	return o, nil
}

func blank(m *frontend.Model) *Oracle {
	return &Oracle{
		Model: m, Machine: explicit.New(m),
		labels: map[label]set{}, listed: map[int][]explicit.Transition{}, untold: map[*frontend.Formula]bool{},
	}
}

// An Answer is the right verdict on a property, or Inconclusive if there are too many strategies or
// regions to list.
type Answer struct {
	Verdict verdict.Verdict
	Values  []int           // of a sup or inf query; nil if no state qualifies
	Limits  []verdict.Limit // with Values, if one of those is of a clock
}

// Check answers a property.
func (o *Oracle) Check(p *frontend.Property) Answer {
	if p.Refused != nil || o.timed(p) && !supportsTime(o.Model, p) {
		return Answer{Verdict: verdict.Unsupported}
	}
	o, err := o.answering(p)
	if err != nil {
		return Answer{Verdict: verdict.Inconclusive}
	}
	// Where an atom faults, it must neither refute an invariant nor witness a goal.
	answer := o.disregarding(p, harmless(p))
	if !Witnessed(p, answer.Verdict) && slices.Contains(o.faults(p), true) {
		return Answer{Verdict: verdict.Error}
	}
	return answer
}

// Disregarding answers a property as if faults did no harm: a faulty step is simply absent, and an
// atom that faults has the value faulty.
func (o *Oracle) Disregarding(p *frontend.Property, faulty bool) Answer {
	o, err := o.answering(p)
	if err != nil {
		return Answer{Verdict: verdict.Inconclusive}
	}
	return o.disregarding(p, faulty)
}

func (o *Oracle) disregarding(p *frontend.Property, faulty bool) Answer {
	if p.Extremum != nil {
		values := o.extremes(p.Extremum)
		return Answer{verdict.Value, values, o.limits(p.Extremum, values)}
	}
	switch holds := o.satisfying(p.Formula, faulty); {
	case o.isUntold(p.Formula):
		return Answer{Verdict: verdict.Inconclusive}
	case slices.Contains(holds[:o.Graph.Initial], false):
		return Answer{Verdict: verdict.False}
	}
	return Answer{Verdict: verdict.True}
}

// Holds tells for each state whether it satisfies an untimed property's formula when that is nested in another.
// It gives nil if there are too many strategies to list.
func (o *Oracle) Holds(p *frontend.Property) []bool {
	f := detached(p.Formula)
	if holds := o.satisfying(f, harmless(p)); !o.isUntold(f) {
		return holds
	}
	return nil
}

// detached copies the outermost operators of a formula, so that they are those of no property.
func detached(f *frontend.Formula) *frontend.Formula {
	g := *f
	if staysHere(f) {
		g.Args = nil
		for _, arg := range f.Args {
			g.Args = append(g.Args, detached(arg))
		}
	}
	return &g
}

func (o *Oracle) isUntold(f *frontend.Formula) bool {
	return contains(f, func(part *frontend.Formula) bool { return o.untold[part] })
}

// Invariant gives p if the property is exactly AG p for an atom p, else nil.
func Invariant(p *frontend.Property) *frontend.Expr {
	if f := p.Formula; f != nil && f.Op == frontend.All && f.Args[0].Op == frontend.Globally {
		return f.Args[0].Args[0].Expr
	}
	return nil
}

// Witnessed tells whether a verdict is one that reaching a state settles, whatever faults there are.
func Witnessed(p *frontend.Property, v verdict.Verdict) bool {
	settled, _ := reaching(p)
	return settled != "" && v == settled
}

// reaching recognises EF of an atom and AG of one, however their negations are written. It gives the
// verdict that reaching a state settles, and the value of the atom in that state.
func reaching(p *frontend.Property) (v verdict.Verdict, goal bool) {
	f, positive := p.Formula, true
	next := func(yes, no frontend.Connective) (is, ok bool) {
		for f != nil && f.Op == frontend.Not {
			f, positive = f.Args[0], !positive
		}
		if f == nil || f.Op != yes && f.Op != no {
			return false, false
		}
		if is = (f.Op == yes) == positive; len(f.Args) > 0 {
			f = f.Args[0]
		}
		return is, true
	}
	exists, quantified := next(frontend.Exists, frontend.All)
	finally, temporal := next(frontend.Finally, frontend.Globally)
	holds, atomic := next(frontend.Atom, frontend.Atom)
	switch {
	case !quantified || !temporal || !atomic || exists != finally:
		return "", false
	case exists:
		return verdict.True, holds
	}
	return verdict.False, !holds
}

// harmless gives the value that a faulting atom must have so that it is no witness.
func harmless(p *frontend.Property) bool {
	v, goal := reaching(p)
	return v != "" && !goal
}

// Distance gives the fewest steps to a state in which an untimed invariant is false, or -1 if there is none.
func (o *Oracle) Distance(invariant *frontend.Expr) int {
	if n := slices.Index(o.atom(invariant, true), false); n >= 0 {
		return o.Graph.Depth[n]
	}
	return -1
}

func (o *Oracle) extremes(x *frontend.Extremum) (best []int) {
	for n := range o.States {
		values, _ := o.measure(x, n)
		if best == nil {
			best = values
		}
		for i, v := range values {
			if (v > best[i]) == x.Sup {
				best[i] = v
			}
		}
	}
	return best
}

// measure gives the values that a state contributes to a sup or inf query, if it qualifies. That
// of a clock is its index.
func (o *Oracle) measure(x *frontend.Extremum, n int) (values []int, faulty bool) {
	if x.Where != nil {
		if v, faults := o.eval(x.Where, n); faults || v == 0 {
			return nil, faults
		}
	}
	for _, e := range x.Of {
		v, faults := o.eval(e, n)
		if faults {
			return nil, true
		}
		values = append(values, v)
	}
	return values, false
}

// faults gives the states in which a step, or something that p evaluates, has a fault.
func (o *Oracle) faults(p *frontend.Property) set {
	return o.where(func(n int) bool {
		faults := func(e *frontend.Expr) bool {
			_, faults := o.eval(e, n)
			return faults
		}
		switch {
		case o.Graph.Faults[n] != nil:
			return true
		case p.Extremum != nil:
			_, faulty := o.measure(p.Extremum, n)
			return faulty
		}
		return slices.ContainsFunc(o.Model.Fairness, faults) ||
			contains(p.Formula, func(f *frontend.Formula) bool { return f.Op == frontend.Atom && faults(f.Expr) })
	})
}

// contains tells whether f or any part of it passes a test.
func contains(f *frontend.Formula, test func(*frontend.Formula) bool) bool {
	return test(f) || slices.ContainsFunc(f.Args, func(arg *frontend.Formula) bool { return contains(arg, test) })
}

func (o *Oracle) where(member func(n int) bool) set {
	s := make(set, len(o.States))
	for n := range s {
		s[n] = member(n)
	}
	return s
}

func (o *Oracle) atom(e *frontend.Expr, faulty bool) set {
	return o.where(func(n int) bool {
		v, faults := o.eval(e, n)
		if faults {
			return faulty
		}
		return v != 0
	})
}

func (o *Oracle) eval(e *frontend.Expr, n int) (value int, faults bool) {
	if o.timeline != nil {
		r := o.read(e)
		return r.values[n], r.faulty[n]
	}
	value, fault := o.Machine.Eval(e, o.States[n])
	return value, fault != nil
}
