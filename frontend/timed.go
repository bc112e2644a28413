package frontend

import "slices"

// In each state, a condition must be a Boolean combination of bounds on single clocks. What follows
// holds resolved conditions to that, and finds out what is timed.

// firstTest gives the first comparison of a clock in e, or nil. No function has one.
func firstTest(e *Expr) *Expr {
	if e == nil || e.Op == OpTestClock {
		return e
	}
	for _, arg := range e.Args {
		if test := firstTest(arg); test != nil {
			return test
		}
	}
	return nil
}

// mustBeCondition refuses a comparison of a clock that is under anything but logic.
func mustBeCondition(e *Expr) {
	for i, arg := range e.Args {
		if e.Op == OpAnd || e.Op == OpOr || e.Op == OpNot || e.Op == OpCond && i > 0 {
			mustBeCondition(arg)
		} else {
			mustBeData(arg)
		}
	}
}

func mustBeData(e *Expr) {
	if test := firstTest(e); test != nil {
		panic(misused(test, "is compared inside a value; such a comparison can stand only under &&, ||, !, imply, forall and exists, or as a branch of ?:"))
	}
}

// mustBeConvex refuses an invariant that is not, in each state, a conjunction of upper bounds. Such
// a one holds throughout a delay if it holds at the end.
func mustBeConvex(e *Expr) {
	const rule = ", and an invariant must be convex: a conjunction of upper bounds (< or <=) and conditions on data"
	switch e.Op {
	case OpTestClock:
		if e.With != OpLt && e.With != OpLe {
			panic(misused(e, "is bounded from below"+rule))
		}
	case OpNot:
		if test := firstTest(e); test != nil {
			panic(misused(test, "is compared under a negation"+rule))
		}
	case OpOr:
		if tests := slices.DeleteFunc(mapped(e.Args, firstTest), func(test *Expr) bool { return test == nil }); len(tests) > 1 {
			panic(misused(tests[1], "is bounded in a second alternative"+rule))
		}
		fallthrough
	case OpAnd, OpCond:
		for _, arg := range e.Args {
			mustBeConvex(arg)
		}
	}
}

// mustNotWaitIfUrgent refuses a clock guard on an edge whose channel may be urgent.
func (r *resolver) mustNotWaitIfUrgent(e *Edge) {
	if e.Channel == nil {
		return
	}
	for _, v := range roots(e.Channel) {
		if !r.model.Channels[v.Base].Urgent {
			continue
		}
		if test := firstTest(e.Guard); test != nil {
			panic(misused(test, `guards an edge with the urgent channel "`+v.Name+`", which is not supported`))
		}
	}
}

// readsClock checks the comparisons of clocks in a property, and tells whether it reads any clock.
func readsClock(p *Property) (reads bool) {
	conditions := slices.Clone(p.Premises)
	if x := p.Extremum; x == nil {
		conditions = append(atoms(nil, p.Formula, map[*Formula]bool{}), conditions...)
	} else {
		if x.Where != nil {
			conditions = append(conditions, x.Where)
		}
		for _, e := range x.Of {
			mustBeData(e)
			reads = reads || e.Type.Kind == Clock
		}
	}
	for _, e := range conditions {
		mustBeCondition(e)
		reads = reads || firstTest(e) != nil
	}
	return reads
}

func atoms(found []*Expr, f *Formula, seen map[*Formula]bool) []*Expr {
	if seen[f] {
		return found
	}
	if seen[f] = true; f.Op == Atom {
		return append(found, f.Expr)
	}
	for _, arg := range f.Args {
		found = atoms(found, arg, seen)
	}
	return found
}

// settleTime sets Timed. If no property needs the clocks either, it takes them off the lists of variables.
func (m *Model) settleTime() {
	if len(m.Clocks) == 0 {
		return
	}
	code := &Expr{Op: OpList} // one walk, so that each function is entered once
	for _, a := range m.Agents {
		for _, l := range a.Locations {
			code.Args = append(code.Args, l.Invariant)
		}
		for _, e := range a.Edges {
			code.Args = append(append(code.Args, e.Guard), e.Updates...)
		}
	}
	code.Args = slices.DeleteFunc(code.Args, func(e *Expr) bool { return e == nil })
	eachRead(code, func(_ *Expr, v *Var, _ int) { m.Timed = m.Timed || v.Storage == Clocks })
	if m.Timed || slices.ContainsFunc(m.Properties, func(p *Property) bool { return p.Timed }) {
		return
	}
	isClock := func(v *Var) bool { return v.Storage == Clocks }
	m.Globals = slices.DeleteFunc(m.Globals, isClock)
	for _, a := range m.Agents {
		a.Vars = slices.DeleteFunc(a.Vars, isClock)
	}
}
