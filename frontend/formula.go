package frontend

import "github.com/symabs/symabs/frontend/internal/syntax"

var letters = map[string]Connective{
	"A": All, "E": Exists, "X": Next, "F": Finally, "G": Globally, "U": Until, "R": Release, "W": WeakUntil,
}

func connect(op Connective, pos Pos, args ...*Formula) *Formula {
	return &Formula{Op: op, Pos: pos, Args: args}
}

func idling(f *Formula) *Formula {
	f.Idle = true
	return f
}

func atom(pos Pos, e *Expr) *Formula { return &Formula{Op: Atom, Pos: pos, Expr: e} }

func (f *Formula) isConstant(truth bool) bool { return f.Op == Atom && isConstant(f.Expr, truth) }

// stateFormula reads a path formula under A.
func stateFormula(f *Formula) *Formula {
	if unquantified(f, map[*Formula]bool{}) != nil {
		return connect(All, f.Pos, f)
	}
	return f
}

func (op Connective) isTemporal() bool { return Next <= op && op <= WeakUntil }

// unquantified finds a temporal operator of f that is under no path quantifier or coalition. It
// gives nil for a state formula.
func unquantified(f *Formula, seen map[*Formula]bool) *Formula {
	switch {
	case f.Op.isTemporal():
		return f
	case seen[f], f.Op == All, f.Op == Exists, f.Group != nil:
		return nil
	}
	seen[f] = true
	for _, arg := range f.Args {
		if found := unquantified(arg, seen); found != nil {
			return found
		}
	}
	return nil
}

func (r *resolver) formula(e *syntax.Expr) *Formula {
	if r.survey != nil {
		defer r.salvage(e, r.context)
	}
	if !e.Temporal {
		f := atom(at(e.Start()), r.scalar(e))
		r.findPremises(e)
		return f
	}
	pos := r.visit(e)
	switch {
	case e.Kind == syntax.Modal:
		return r.modal(pos, e)
	case e.Kind == syntax.Prefix && e.Op == "!":
		return connect(Not, pos, r.formula(e.Args[0]))
	case e.Kind == syntax.Quantifier && e.Op != "sum":
		var args []*Formula
		r.forEach(e, func() { args = append(args, r.formula(e.Args[0])) })
		return joinFormulas(pos, e.Op == "exists", args...)
	case e.Kind == syntax.Cond:
		return r.choice(pos, e)
	case e.Kind == syntax.Assign && e.Op == "=":
		panic(r.cannotAssign(e))
	case e.Kind != syntax.Binary:
	case e.Op == "&&", e.Op == "||":
		return r.connective(pos, e)
	case e.Op == "imply":
		return r.implication(pos, e, func(conclusion *Formula) *Formula { return conclusion })
	case e.Op == "xor", (e.Op == "==" || e.Op == "!=") && r.isTruth(e.Args[0]) && r.isTruth(e.Args[1]):
		left, right := r.formula(e.Args[0]), r.formula(e.Args[1])
		if e.Op == "==" {
			return either(pos, left, right, connect(Not, pos, right))
		}
		return either(pos, left, connect(Not, pos, right), right)
	}
	panic(failf(pos, "a temporal formula has no value to compute with; join formulas with !, &&, ||, imply or U, and check the parentheses"))
}

func (r *resolver) isTruth(e *syntax.Expr) bool { return e.Temporal || r.scalar(e).Type.Kind == Bool }

// choice resolves c ? p : q.
func (r *resolver) choice(pos Pos, e *syntax.Expr) *Formula {
	holds, then, otherwise := r.formula(e.Args[0]), e.Args[1], e.Args[2]
	switch {
	case holds.isConstant(true):
		r.discard(otherwise)
		return r.formula(then)
	case holds.isConstant(false):
		r.discard(then)
		return r.formula(otherwise)
	}
	return either(pos, holds, r.formula(then), r.formula(otherwise))
}

// either spells out holds ? then : otherwise. Its two cases share holds, or a chain would double
// at each link.
func either(pos Pos, holds, then, otherwise *Formula) *Formula {
	fails := connect(Not, pos, holds)
	if holds.Op == Atom {
		fails = atom(holds.Pos, not(pos, holds.Expr))
	}
	return joinFormulas(pos, true, joinFormulas(pos, false, holds, then), joinFormulas(pos, false, fails, otherwise))
}

func (r *resolver) modal(pos Pos, e *syntax.Expr) *Formula {
	switch {
	case syntax.IsKnowledge(e.Op):
		return r.knows(pos, e)
	case e.Op == syntax.Coalition:
		return r.coalition(pos, e)
	case e.Op == "-->":
		inevitably := func(f *Formula) *Formula { return idling(connect(All, pos, connect(Finally, pos, f))) }
		return idling(connect(All, pos, connect(Globally, pos, r.implication(pos, e, inevitably))))
	}
	args := mapped(e.Args, r.formula)
	switch e.Op {
	case "A[]":
		return connect(All, pos, connect(Globally, pos, args...))
	case "E<>":
		return connect(Exists, pos, connect(Finally, pos, args...))
	case "A<>":
		return idling(connect(All, pos, connect(Finally, pos, args...)))
	case "E[]":
		return idling(connect(Exists, pos, connect(Globally, pos, args...)))
	}
	return connect(letters[e.Op], pos, args...)
}

// implication resolves the two sides of e, and passes the right one through wrap.
func (r *resolver) implication(pos Pos, e *syntax.Expr, wrap func(*Formula) *Formula) *Formula {
	premise := r.formula(e.Args[0])
	if !e.Args[0].Temporal {
		r.premises.add(e.Args[0], premise.Expr)
	}
	if premise.isConstant(false) {
		r.discard(e.Args[1])
		return atom(pos, boolean(pos, true))
	}
	return connect(Imply, pos, premise, wrap(r.formula(e.Args[1])))
}

// discard checks a formula that a constant before it makes irrelevant. Its atoms must not reach the
// engine, where one such as P(i+1).done for the last i would be a fault.
func (r *resolver) discard(e *syntax.Expr) {
	saved := r.context
	r.mayBeCut, r.discarded, r.premises = true, true, &premises{}
	r.formula(e)
	r.context = saved
}

// connective resolves a chain of && or ||, in which neighbours with no temporal operator are one atom.
func (r *resolver) connective(pos Pos, e *syntax.Expr) *Formula {
	isOr := e.Op == "||"
	var args []*Formula
	for rest := e.Args; len(rest) > 0; {
		operand, n := rest[0], 1
		for !operand.Temporal && n < len(rest) && !rest[n].Temporal {
			n++
		}
		if n > 1 {
			operand = &syntax.Expr{Kind: syntax.Binary, Op: e.Op, Pos: rest[1].Start(), Args: rest[:n]}
		}
		rest = rest[n:]
		if len(args) > 0 && args[len(args)-1].isConstant(isOr) {
			r.discard(operand)
		} else {
			args = append(args, r.formula(operand))
		}
	}
	return joinFormulas(pos, isOr, args...)
}

// joinFormulas gives the flat Or or And of operands, without the constants among them.
func joinFormulas(pos Pos, isOr bool, operands ...*Formula) *Formula {
	out := connect(And, pos)
	if isOr {
		out.Op = Or
	}
	for _, f := range operands {
		switch {
		case f.isConstant(isOr) && len(out.Args) == 0:
			return f
		case f.Op == out.Op:
			out.Args = append(out.Args, f.Args...)
		case !f.isConstant(!isOr):
			out.Args = append(out.Args, f)
		}
	}
	switch len(out.Args) {
	case 0:
		return atom(pos, boolean(pos, !isOr))
	case 1:
		return out.Args[0]
	}
	return out
}
