package oracle

import (
	"errors"
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/verdict"
)

// Explains checks that t is a run of the model, and that it shows why p has the verdict v.
func (o *Oracle) Explains(t *verdict.Trace, p *frontend.Property, v verdict.Verdict) error {
	if err := o.Machine.Replay(t); err != nil {
		return err
	}
	o, err := o.answering(p)
	if err == nil && o.timeline != nil {
		t, err = o.unfold(t)
	}
	if err != nil {
		return err
	}
	r := run{Oracle: o, trace: t, faulty: harmless(p)}
	for _, s := range t.States {
		n, _ := o.Graph.Number(s)
		r.states = append(r.states, n)
	}
	last := r.states[len(r.states)-1]
	switch v {
	case verdict.Error:
		if !o.faults(p)[last] {
			return errors.New("the last state has no fault")
		}
	case verdict.Value:
		values, _ := o.measure(p.Extremum, last)
		for i, best := range o.extremes(p.Extremum) {
			if values != nil && (values[i] == best || isClock(p.Extremum.Of[i])) {
				return nil
			}
		}
		return errors.New("the last state has no extreme value")
	case verdict.True, verdict.False:
		return r.explains(p.Formula, v == verdict.True)
	}
	return nil
}

// NeedsTrace tells whether one path can explain the verdict v, so that it must come with a trace.
func NeedsTrace(p *frontend.Property, v verdict.Verdict) bool {
	switch v {
	case verdict.True:
		return claimsPath(p.Formula, true)
	case verdict.False:
		return claimsPath(p.Formula, false) || isKnowledge(p.Formula)
	}
	return v == verdict.Error
}

// claimsPath tells whether f is a quantifier that has the value want because some path exists.
func claimsPath(f *frontend.Formula, want bool) bool {
	return f.Op == frontend.Exists && want || f.Op == frontend.All && !want
}

// mayClaimPath looks for such a quantifier under the Boolean connectives of a state formula.
func mayClaimPath(f *frontend.Formula, want bool) bool {
	if f.Op == frontend.All || f.Op == frontend.Exists || f.Group != nil {
		return claimsPath(f, want)
	}
	for i, arg := range f.Args {
		if mayClaimPath(arg, wanted(f, i, want)) {
			return true
		}
	}
	return false
}

// A run is a trace that replays, with the numbers of its states.
type run struct {
	*Oracle
	trace  *verdict.Trace
	states []int
	faulty bool
}

func (r run) explains(f *frontend.Formula, want bool) error {
	idles := slices.ContainsFunc(r.trace.Steps, func(s verdict.Step) bool { return s.Idle })
	if idles && !contains(f, func(f *frontend.Formula) bool { return f.Idle }) {
		return errors.New("the trace idles, which the property does not allow")
	}
	for i, constraint := range r.fairness {
		if r.trace.Loop >= 0 && !slices.ContainsFunc(r.states[r.trace.Loop:], func(n int) bool { return constraint[n] }) {
			return fmt.Errorf("fairness constraint %d never holds in the loop", i+1)
		}
	}
	if a := r.Machine.Neglected(r.trace); a != nil {
		return fmt.Errorf("%s can move all round the loop, and never does", a.Name)
	}
	switch {
	case r.satisfying(f, r.faulty)[r.states[0]] != want:
		return fmt.Errorf("the property is not %t in the first state", want)
	case !r.shows(f, want, 0):
		return fmt.Errorf("the path does not show that the property is %t", want)
	}
	return nil
}

// shows tells whether a state formula has the value want at a position, and whether the trace from
// there on is a path that this claims, if it claims any.
func (r run) shows(f *frontend.Formula, want bool, at int) bool {
	switch {
	case r.satisfying(f, r.faulty)[r.states[at]] != want:
		return false
	case !mayClaimPath(f, want):
		return true
	case claimsPath(f, want):
		w := r.walk(at, f.Idle)
		return r.satisfies(w, r.normal(f.Args[0], want, r.faulty)) && r.carriesOn(w, f.Args[0], want)
	}
	for i, arg := range f.Args {
		// Where all operands are needed, the trace must be about one that claims a path.
		if helps := wanted(f, i, want); (!needsAll(f, want) || mayClaimPath(arg, helps)) && r.shows(arg, helps, at) {
			return true
		}
	}
	return false
}

// carriesOn tells whether a walk that ends its CTL operator at some state goes on to show the operand.
func (r run) carriesOn(w walk, f *frontend.Formula, want bool) bool {
	if isState(f) || slices.ContainsFunc(f.Args, func(arg *frontend.Formula) bool { return !isState(arg) }) {
		return true
	}
	showsOperand := func(at int) bool { return r.shows(f.Args[len(f.Args)-1], want, at) }
	switch {
	case f.Op == frontend.Next:
		return showsOperand(w.positions[w.after(0)])
	case want && (f.Op == frontend.Finally || f.Op == frontend.Until),
		!want && (f.Op == frontend.Globally || f.Op == frontend.Release):
		return slices.ContainsFunc(w.positions, showsOperand)
	}
	return true
}
