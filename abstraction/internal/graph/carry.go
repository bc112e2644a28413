package graph

// This file says which verdicts carry over, by the paper's soundness theorems (section 4.3).

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/unparse"
	"github.com/symabs/symabs/internal/tree"
)

// The remarks on a property that is carried over.
const (
	trueCarries  = "If this is true here, it is true of the concrete model"
	falseCarries = "If this is false here, it is false of the concrete model"
	bothCarry    = "This has the same answer on the concrete model"
	widerRange   = "The concrete model's extremes lie within these"
	narrowRange  = "The concrete model reaches these values, and maybe more extreme ones"
)

// A carrier decides what the written model may promise.
type carrier struct {
	*rewriter
	unfair []*frontend.Expr // the fairness constraints that are left out
	unseen *frontend.Expr   // see unseenFault
}

// document adds the fairness and the properties whose verdicts say something about the model.
func (r *rewriter) document() unparse.Document {
	r.lifted = map[string]*frontend.Func{}
	r.deadlocks = r.deadlocks || r.model.Timed && r.differs() // whether a step can still come depends on the clocks
	c := &carrier{rewriter: r, unseen: r.unseenFault()}
	c.carryFairness()
	d := unparse.Document{Model: r.out, Header: c.header(), Remarks: map[*frontend.Property]string{}}
	for _, p := range r.model.Properties {
		carried, remark := c.carry(p)
		if carried == nil {
			d.Header = append(d.Header, fmt.Sprintf("Left out: %s (%s), which %s.", p.Name, p.Pos, remark))
			continue
		}
		r.out.Properties, d.Remarks[carried] = append(r.out.Properties, carried), remark
	}
	return d
}

// header returns the promise that the model makes of any formula, with its exceptions.
func (c *carrier) header() []string {
	lines := []string{
		"Each run of the concrete model is one of this model. So an A formula that is true here is true",
		"there, and an E formula that is false here is false there.",
	}
	if c.Must {
		lines = []string{
			"Each run of this model is one of the concrete model, up to where it stops. So an E formula",
			"that is true here is true there, and an A formula that is false here is false there.",
		}
	}
	if len(c.blockers) > 0 {
		lines = append(lines, "A state also repeats where an edge that is left out may block those of lower priority.")
	}
	lines = append(lines, "The formula must read nothing hidden. A fault here may be spurious, and it settles nothing.")
	if c.losesDelays() && slices.ContainsFunc(c.model.Properties, func(p *frontend.Property) bool { return p.Timed }) {
		lines = append(lines, "It must read no clock either, since hidden values may decide whether an urgent edge stops time.")
	}
	switch {
	case c.deadlocks && c.model.Timed:
		lines = append(lines, "The model is timed, so that holds for reachability alone: A[] and E<>, with no deadlock atom.")
	case c.deadlocks:
		lines = append(lines, "The deadlocks differ, so that holds for reachability alone: A[] and E<>, with no deadlock atom.")
	case c.urgent != nil:
		lines = append(lines, fmt.Sprintf("The urgent edge at %s is left out, so that does not hold for A<>, E[] and -->.", c.urgent.Pos))
	}
	switch {
	case len(c.unfair) > 0 && c.Must:
		lines = append(lines, "Some fairness constraints are left out, so it holds only of the concrete model without them.")
	case len(c.unfair) > 0:
		lines = append(lines, "Some fairness constraints are left out, so more paths count as fair here.")
	}
	switch weak := len(c.model.WeaklyFair) > 0; {
	case weak && c.Must:
		lines = append(lines, "`fairness weak` is left out, so it holds only of the concrete model without that.")
	case weak:
		lines = append(lines, "`fairness weak` is left out, so more paths count as fair here.")
	}
	if c.concernsKnowledge() {
		lines = append(lines, "`observe` is left out, and no verdict on K, EK, DK, CK or <<…>> carries over.")
	}
	if c.merge != nil {
		lines = append(lines, fmt.Sprintf("A step faults here, and not there, if it leaves %s (%s) no value in its range.", c.merge.Into.Name, c.merge.Pos))
	}
	if e := cmp.Or(c.unseen, firstRisky(c.unfair), c.masked(c.model.Fairness)); e != nil {
		lines = append(lines, fmt.Sprintf("All this holds unless the concrete model has a fault in code that is not run here, as it may at %s.", e.Pos))
	}
	return lines
}

func (c *carrier) concernsKnowledge() bool {
	return slices.ContainsFunc(c.model.Agents, func(a *frontend.Agent) bool { return len(tree.Foreign(c.model, a)) > 0 }) ||
		slices.ContainsFunc(c.model.Properties, func(p *frontend.Property) bool { return tree.GroupOperators(p.Formula) != nil })
}

// needsWeakFairness tells whether a verdict may change without it. Any finite run can go on in a
// weakly fair way, so what such a run settles does not, unless there are constraints as well.
func (c *carrier) needsWeakFairness(s shape) bool {
	return len(c.model.WeaklyFair) > 0 && (s.endless || s.idles || len(c.model.Fairness) > 0 && (s.universal || s.existential))
}

// carryFairness keeps the constraints that it can. With fewer, a verdict of the may-model still
// carries over. Where deadlocks differ none is kept, as a fair path may end in one.
func (c *carrier) carryFairness() {
	for _, e := range c.model.Fairness {
		if visible := c.observe(e); visible != nil && !c.deadlocks && !c.Uppaal {
			c.out.Fairness = append(c.out.Fairness, visible)
		} else {
			c.unfair = append(c.unfair, e)
		}
	}
}

// observe returns an atom as the abstract model has it, or nil if it reads something hidden.
func (r *rewriter) observe(e *frontend.Expr) *frontend.Expr {
	for _, h := range r.observable() {
		e = tree.Replace(e, func(part *frontend.Expr) *frontend.Expr {
			if tree.Equal(part, h.Into.Value) && part.Op != frontend.OpConst {
				return tree.Name(h.into)
			}
			return nil
		})
	}
	vars, _ := tree.Reach(e)
	if effectsOf(e).reads.meets(r.named) || slices.ContainsFunc(vars, func(v *frontend.Var) bool { return r.vanished[v] }) {
		return nil
	}
	return e
}

// carry returns a property as the abstract model has it, and which of its verdicts carry over; or
// else nil, and why not.
func (c *carrier) carry(p *frontend.Property) (_ *frontend.Property, remark string) {
	if p.Refused != nil {
		return nil, "is not supported"
	}
	if operators := tree.GroupOperators(p.Formula); operators != nil {
		return nil, "has " + strings.Join(operators, " and ") + ", and a written model keeps neither knowledge nor strategies"
	}
	visible, deadlock := true, false
	carried := tree.MapAtoms(p, func(e *frontend.Expr) *frontend.Expr {
		tree.Walk(e, func(e *frontend.Expr) { deadlock = deadlock || e.Op == frontend.OpDeadlock })
		e = c.observe(e)
		visible = visible && e != nil
		return e
	})
	s := shapeOf(p.Formula)
	switch {
	case c.testsPart(p):
		return nil, "tests a part of a fused location"
	case slices.ContainsFunc(tree.Atoms(p), c.readsRemovedClock):
		return nil, "reads a removed clock"
	case !visible:
		return nil, "reads a hidden variable"
	case p.Timed && c.losesDelays():
		return nil, "reads a clock, while hidden values may decide whether an urgent edge stops time"
	case (p.Timed || c.model.Timed) && c.differs() && (deadlock || !isReachability(p.Formula)):
		return nil, "is not plain reachability (A[] or E<>, with no deadlock atom), and with time nothing else carries over"
	case c.Uppaal && !unparse.IsQuery(p):
		return nil, "is not one of Uppaal's queries"
	case c.needsWeakFairness(s):
		return nil, "depends on `fairness weak`"
	case c.deadlocks && (deadlock || s.endless || s.idles && !c.alwaysIdles()):
		return nil, "depends on the deadlocks"
	}
	remark, ok := c.promise(p, s)
	if !ok {
		return nil, remark
	}
	if e := c.assumed(p, s, remark); e != nil {
		remark += fmt.Sprintf(", unless the concrete model has a fault, as it may at %s", e.Pos)
	}
	return carried, remark + "."
}

// promise returns what a property's answer says of the concrete model, or else why it says nothing.
// A true A formula needs all the concrete paths to be here; a true E formula, no others.
func (c *carrier) promise(p *frontend.Property, s shape) (remark string, ok bool) {
	all, only := !c.lostSteps, !c.extraSteps
	if p.Extremum != nil {
		switch {
		case !all:
			return narrowRange, true
		case !only:
			return widerRange, true
		}
		return bothCarry, true
	}
	why := "mixes A and E"
	if only && len(c.unfair) > 0 {
		only, why = false, "depends on fairness that is left out"
	} else if only && s.idles && c.urgent != nil {
		only, why = false, "depends on where the model may idle"
	}
	proves := (all || !s.universal) && (only || !s.existential)
	refutes := (only || !s.universal) && (all || !s.existential)
	switch {
	case proves && refutes:
		return bothCarry, true
	case proves:
		return trueCarries, true
	case refutes:
		return falseCarries, true
	}
	return why, false
}

// assumed returns code that a promise takes to be free of faults, though the written model cannot
// tell; or nil.
func (c *carrier) assumed(p *frontend.Property, s shape, remark string) *frontend.Expr {
	if e := c.masked(slices.Concat(tree.Atoms(p), c.model.Fairness)); e != nil {
		return e
	}
	if remark == trueCarries && reaches(p.Formula, frontend.Exists, frontend.Finally) ||
		remark == falseCarries && reaches(p.Formula, frontend.All, frontend.Globally) {
		return nil // the run that shows it stands whatever faults there are
	}
	unseen := s.skippable
	if c.lostSteps {
		unseen = tree.Atoms(p)
	}
	if p.Formula != nil {
		unseen = append(unseen, c.unfair...)
	}
	return cmp.Or(c.unseen, firstRisky(unseen))
}
