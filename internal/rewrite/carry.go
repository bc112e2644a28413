package rewrite

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/rewrite/tree"
	"github.com/symabs/symabs/internal/rewrite/unparse"
)

// The remarks on a property that is carried over.
const (
	trueCarries  = "If this is true here, it is true of the concrete model."
	falseCarries = "If this is false here, it is false of the concrete model."
	bothCarry    = "This has the same answer on the concrete model."
	widerRange   = "The concrete model's extremes lie within these."
	narrowRange  = "The concrete model reaches these values, and maybe more extreme ones."
)

// document adds the fairness and the properties whose verdicts say something about the model.
func (r *rewriter) document() unparse.Document {
	r.lifted = map[string]*frontend.Func{}
	d := unparse.Document{Model: r.out, Remarks: map[*frontend.Property]string{}}
	if r.Must {
		d.Header = []string{
			"Each run of this model is one of the concrete model, up to where it stops. So an E formula",
			"that is true here is true there, and an A formula that is false here is false there.",
		}
	} else {
		d.Header = []string{
			"Each run of the concrete model is one of this model. So an A formula that is true here is true",
			"there, and an E formula that is false here is false there. A fault here may be spurious.",
		}
	}
	fairness := r.carryFairness()
	switch {
	case r.inexact:
		d.Header = append(d.Header, "The deadlocks differ, so that holds for reachability alone: A[] and E<>, with no deadlock atom.")
	case !fairness:
		d.Header = append(d.Header, "Some fairness constraints are left out, so more paths count as fair here.")
	}
	for _, p := range r.model.Properties {
		carried, remark := r.carry(p, fairness)
		if carried == nil {
			d.Header = append(d.Header, fmt.Sprintf("Left out: %s (%s), which %s.", p.Name, p.Pos, remark))
			continue
		}
		r.out.Properties, d.Remarks[carried] = append(r.out.Properties, carried), remark
	}
	return d
}

// carryFairness tells whether all the constraints could be kept. With fewer, a verdict of the
// may-model still carries over. Where deadlocks differ none is kept, as a fair path may end in one.
func (r *rewriter) carryFairness() (all bool) {
	for _, e := range r.model.Fairness {
		if visible := r.observe(e); visible != nil && !r.inexact && !r.Uppaal {
			r.out.Fairness = append(r.out.Fairness, visible)
		}
	}
	return len(r.out.Fairness) == len(r.model.Fairness)
}

// observe returns an atom as the abstract model has it, or nil if it reads something hidden.
func (r *rewriter) observe(e *frontend.Expr) *frontend.Expr {
	for _, a := range append([]*frontend.Agent{nil}, r.model.Agents...) {
		for _, h := range r.hidings[a] {
			if h.into != nil && h.Scope == nil {
				e = tree.Replace(e, func(part *frontend.Expr) *frontend.Expr {
					if tree.Equal(part, h.Into.Value) && part.Op != frontend.OpConst {
						return tree.Name(h.into)
					}
					return nil
				})
			}
		}
	}
	vars, _ := tree.Reach(e)
	if effectsOf(e).reads.meets(r.named) || slices.ContainsFunc(vars, func(v *frontend.Var) bool { return r.vanished[v] }) {
		return nil
	}
	return e
}

// carry returns a property as the abstract model has it, and which of its verdicts carry over; or
// else nil, and why not.
func (r *rewriter) carry(p *frontend.Property, fairness bool) (_ *frontend.Property, remark string) {
	if p.Refused != nil {
		return nil, "is not supported"
	}
	visible, deadlock := true, false
	carried := mapAtoms(p, func(e *frontend.Expr) *frontend.Expr {
		tree.Walk(e, func(e *frontend.Expr) { deadlock = deadlock || e.Op == frontend.OpDeadlock })
		e = r.observe(e)
		visible = visible && e != nil
		return e
	})
	universal, existential := quantifiers(p.Formula, true)
	switch {
	case !visible:
		return nil, "reads a hidden variable"
	case r.Uppaal && !unparse.IsQuery(p):
		return nil, "is not one of Uppaal's queries"
	case r.inexact && (deadlock || p.Formula != nil && !reachability(p.Formula)):
		return nil, "depends on the deadlocks"
	case !fairness && p.Formula != nil && (r.Must || universal && existential):
		return nil, "depends on fairness that is left out"
	case fairness && len(r.Hides) == 0, p.Formula != nil && !universal && !existential:
		return carried, bothCarry
	case p.Extremum != nil && r.Must:
		return carried, narrowRange
	case p.Extremum != nil:
		return carried, widerRange
	case universal && existential:
		return nil, "mixes A and E"
	case universal != r.Must:
		return carried, trueCarries
	}
	return carried, falseCarries
}

func mapAtoms(p *frontend.Property, with func(*frontend.Expr) *frontend.Expr) *frontend.Property {
	out := &frontend.Property{Name: p.Name}
	var formula func(*frontend.Formula) *frontend.Formula
	formula = func(f *frontend.Formula) *frontend.Formula {
		clone := &frontend.Formula{Op: f.Op, Idle: f.Idle}
		if f.Op == frontend.Atom {
			clone.Expr = with(f.Expr)
		}
		for _, arg := range f.Args {
			clone.Args = append(clone.Args, formula(arg))
		}
		return clone
	}
	if p.Formula != nil {
		out.Formula = formula(p.Formula)
		return out
	}
	out.Extremum = &frontend.Extremum{Sup: p.Extremum.Sup}
	if p.Extremum.Where != nil {
		out.Extremum.Where = with(p.Extremum.Where)
	}
	for _, e := range p.Extremum.Of {
		out.Extremum.Of = append(out.Extremum.Of, with(e))
	}
	return out
}

// quantifiers tells which path quantifiers a formula has once its negations are pushed inwards.
func quantifiers(f *frontend.Formula, positive bool) (universal, existential bool) {
	if f == nil {
		return false, false
	}
	if f.Op == frontend.All || f.Op == frontend.Exists {
		universal = (f.Op == frontend.All) == positive
		existential = !universal
	}
	for i, arg := range f.Args {
		negated := f.Op == frontend.Not || f.Op == frontend.Imply && i == 0
		u, e := quantifiers(arg, positive != negated)
		universal, existential = universal || u, existential || e
	}
	return universal, existential
}

// reachability tells whether a formula is made of atoms, AG and EF, and connectives. Whether a state
// loops on itself does not change the truth of such a formula.
func reachability(f *frontend.Formula) bool {
	switch f.Op {
	case frontend.All:
		return f.Args[0].Op == frontend.Globally && reachability(f.Args[0].Args[0])
	case frontend.Exists:
		return f.Args[0].Op == frontend.Finally && reachability(f.Args[0].Args[0])
	}
	return f.Op < frontend.All && !slices.ContainsFunc(f.Args, func(arg *frontend.Formula) bool { return !reachability(arg) })
}
