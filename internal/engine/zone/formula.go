package zone

import (
	"slices"

	"github.com/symabs/symabs/frontend"
)

// An Operator is that of a Formula.
type Operator uint8

// The operators. The last two are under E.
const (
	Literal Operator = iota
	And              // of none, it is true
	Or
	Not // of a formula with E
	Until
	Globally
)

// A Formula is one of CTL without X, in which A is the negation of E.
type Formula struct {
	Op    Operator
	Args  []*Formula
	Atom  *frontend.Expr
	Holds bool // of a Literal: its atom is true
	Idles bool // of Globally: a path may wait for ever
}

// Eventually returns p if f is EF p, or else nil.
func (f *Formula) Eventually() *Formula {
	if f.Op == Until && f.Args[0].Op == And && len(f.Args[0].Args) == 0 {
		return f.Args[1]
	}
	return nil
}

type signed struct {
	*frontend.Formula
	holds bool
}

type translator struct {
	known   map[signed]*Formula
	refusal string
}

// Translate returns a formula and its negation, or else why it has no exact answer in dense time.
func Translate(f *frontend.Formula) (holds, fails *Formula, refusal string) {
	t := &translator{known: map[signed]*Formula{}}
	holds, fails = t.state(f, true), t.state(f, false)
	return holds, fails, t.refusal
}

func of(op Operator, args ...*Formula) *Formula { return &Formula{Op: op, Args: args} }

func (t *translator) state(f *frontend.Formula, holds bool) *Formula {
	if t.known[signed{f, holds}] == nil {
		t.known[signed{f, holds}] = t.translate(f, holds)
	}
	return t.known[signed{f, holds}]
}

func (t *translator) translate(f *frontend.Formula, holds bool) *Formula {
	switch f.Op {
	case frontend.Atom:
		return &Formula{Atom: f.Expr, Holds: holds}
	case frontend.Not:
		return t.state(f.Args[0], !holds)
	case frontend.And, frontend.Or, frontend.Imply:
		joined := of(Or)
		if (f.Op == frontend.And) == holds {
			joined.Op = And
		}
		for i, a := range f.Args {
			joined.Args = append(joined.Args, t.state(a, holds != (f.Op == frontend.Imply && i == 0)))
		}
		return joined
	case frontend.All, frontend.Exists:
		if (f.Op == frontend.Exists) != holds {
			return of(Not, t.state(f, !holds))
		}
		return t.exists(f.Args[0], holds, f.Idle)
	case frontend.Next:
		return t.refuse("X has no meaning with clocks: dense time has no next state")
	case frontend.EachKnows, frontend.DistributedKnowledge, frontend.CommonKnowledge:
		return t.refuse("knowledge is not supported with clocks")
	case frontend.CanEnforce:
		return t.refuse("strategies are not supported with clocks")
	}
	t.refuse("with clocks only CTL is supported: each F, G, U, R or W needs an A or E of its own")
	for _, a := range f.Args { // which may have a better reason
		t.state(a, holds)
	}
	return of(And)
}

func (t *translator) refuse(why string) *Formula {
	t.refusal = why
	return of(And)
}

// exists translates E before a path formula or its negation.
func (t *translator) exists(path *frontend.Formula, holds, idles bool) *Formula {
	if path.Op == frontend.Not {
		return t.exists(path.Args[0], !holds, idles)
	} else if !slices.Contains([]frontend.Connective{frontend.Finally, frontend.Globally, frontend.Until, frontend.Release, frontend.WeakUntil}, path.Op) {
		return t.state(path, holds)
	}
	always := func(p *Formula) *Formula { return &Formula{Op: Globally, Args: []*Formula{p}, Idles: idles} }
	p, q := t.state(path.Args[0], holds), t.state(path.Args[len(path.Args)-1], holds)
	switch op := (signed{path, holds}); {
	case op.is(frontend.Finally, frontend.Globally):
		return of(Until, of(And), p)
	case op.is(frontend.Globally, frontend.Finally):
		return always(p)
	case op.is(frontend.Until, frontend.Release):
		return of(Until, p, q)
	case op.is(frontend.Release, frontend.Until):
		return of(Or, of(Until, q, of(And, p, q)), always(q))
	case holds:
		return of(Or, of(Until, p, q), always(p))
	}
	return of(Until, q, of(And, p, q))
}

// is reports whether the operator is the one, or is the other and is negated.
func (s signed) is(one, other frontend.Connective) bool {
	return s.holds && s.Op == one || !s.holds && s.Op == other
}
