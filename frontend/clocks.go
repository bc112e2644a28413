package frontend

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// newClocks declares a clock or an array of them.
func (r *resolver) newClocks(d *syntax.Declarator, t declared) *symbol {
	if d.Init != nil && (d.Init.Value.Kind != syntax.Number || d.Init.Value.Value != 0) {
		return &symbol{unusable: startedClock}
	}
	m := r.model
	v := &Var{Name: d.Name.Text, Pos: at(d.Name.Pos), Type: t.Type, Storage: Clocks, Base: len(m.Clocks)}
	if len(m.Clocks)+t.Size > limits.Cells {
		panic(exhausted(v.Pos, limits.Cells, "clocks"))
	}
	r.adopt(v, func(name string, _ *Type, _ bool) {
		m.Clocks = append(m.Clocks, Timer{Name: name, Agent: r.owner, Var: v})
	})
	return &symbol{value: place(v), readOnly: t.constant}
}

// namesClock reports whether e is written as the place of a clock, or of an array of them.
func (r *resolver) namesClock(e *syntax.Expr) bool {
	var sym *symbol
	switch e.Kind {
	case syntax.Index:
		return r.namesClock(e.Args[0])
	case syntax.Cond:
		return r.namesClock(e.Args[1]) && r.namesClock(e.Args[2])
	case syntax.Ident:
		sym = r.scope.find(e.Op)
	case syntax.Dot:
		if in := r.agentBefore(e); in != nil {
			sym = in.find(e.Op)
		}
	}
	return sym != nil && sym.value != nil && holdsClocks(sym.value.Type)
}

// clock resolves the place of a single clock.
func (r *resolver) clock(e *syntax.Expr) *Expr {
	c := r.expr(e)
	if c.Type.Kind != Clock {
		panic(misused(c, "is an array; name one of its elements"))
	}
	return c
}

var mirrored = map[Op]Op{OpLt: OpGt, OpLe: OpGe, OpEq: OpEq, OpNe: OpNe, OpGe: OpLe, OpGt: OpLt}

// compareClock resolves a comparison that has a clock on a side, and gives nil for anything else.
func (r *resolver) compareClock(e *syntax.Expr) *Expr {
	pos, op := at(e.Pos), binaryOps[e.Op]
	if op < OpEq {
		return nil
	}
	r.mustNotRelateClocks(e.Args...)
	side := slices.IndexFunc(e.Args, r.namesClock)
	if side < 0 {
		return nil
	}
	c := r.clock(e.Args[side])
	if !r.timing {
		panic(misused(c, "is compared in "+r.surroundings()+", and only a guard, an invariant or a property can compare one"))
	}
	if side == 1 {
		op = mirrored[op]
	}
	test := &Expr{Op: OpTestClock, With: op, Pos: pos, Type: boolType, Args: []*Expr{c, r.scalar(e.Args[1-side])}}
	if op == OpNe {
		test.With = OpEq
		return not(pos, test)
	}
	return test
}

func (r *resolver) surroundings() string {
	switch {
	case r.pure != "":
		return r.pure
	case r.function != nil:
		return "a function"
	}
	return "an update"
}

// mustNotRelateClocks refuses sums that have two clocks among their terms.
func (r *resolver) mustNotRelateClocks(sums ...*syntax.Expr) {
	if terms := r.clockTerms(sums); len(terms) > 1 {
		first, second := r.expr(terms[0]), r.expr(terms[1])
		panic(misused(first, "is related to "+clockName(second)+", and a difference of clocks is not supported"))
	}
}

func (r *resolver) clockTerms(sums []*syntax.Expr) (terms []*syntax.Expr) {
	for _, e := range sums {
		if (e.Kind == syntax.Binary || e.Kind == syntax.Prefix) && (e.Op == "+" || e.Op == "-") {
			terms = append(terms, r.clockTerms(e.Args)...)
		} else if r.namesClock(e) {
			terms = append(terms, e)
		}
	}
	return terms
}

func (r *resolver) setsClock(e *syntax.Expr) bool {
	return e.Kind == syntax.Assign && e.Op == "=" && r.namesClock(e.Args[0])
}

// setClocks resolves x = e, or a chain x = y = e. To set a clock gives no value, so each link
// becomes an update of its own.
func (r *resolver) setClocks(e *syntax.Expr) []*Expr {
	var sets []*Expr
	for ; r.setsClock(e); e = e.Args[1] {
		c := r.clock(e.Args[0])
		r.write(e.Args[0], true)
		sets = append(sets, &Expr{Op: OpSetClock, Pos: at(e.Start()), Type: voidType, Args: []*Expr{c, nil}})
	}
	first := r.scalar(e)
	again := first
	if len(sets) > 1 && mayHaveEffect(first) {
		first, again = r.remember(first)
	}
	for _, set := range sets {
		if _, _, fixed := locate(set.Args[0]); len(sets) > 1 && !fixed && (first != again || mayHaveEffect(set.Args[0])) {
			panic(misused(set, "is picked in a chain of assignments that calls or changes something else; set each clock on its own"))
		}
		r.spend(set.Pos, weight(again))
		set.Args[1] = again
	}
	sets[0].Args[1] = first
	return sets
}

func mayHaveEffect(e *Expr) bool {
	return e.Op == OpCall || e.Op == OpAssign || e.Op == OpPostfix || slices.ContainsFunc(e.Args, mayHaveEffect)
}

// mustNotBeClock refuses a clock where a value is needed.
func mustNotBeClock(e *Expr) {
	if holdsClocks(e.Type) || e.Op == OpSetClock {
		panic(misused(e, "is used as a value; a clock can only be set to an integer, or stand alone on one side of a comparison with one"))
	}
}

// misused refuses the clock that e is, tests or sets.
func misused(e *Expr, how string) *failure {
	if e.Op == OpTestClock || e.Op == OpSetClock {
		e = e.Args[0]
	}
	return refusal(e.Pos, clockName(e)+" "+how)
}

func clockName(place *Expr) string {
	if vars := roots(place); len(vars) > 0 {
		return fmt.Sprintf("the clock %q", vars[0].Name)
	}
	return "a clock"
}
