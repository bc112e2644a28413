package term

// Test returns the condition that a clock has not passed a bound, which is in half units.
func (b *Builder) Test(clock int, bound *Term) *Term {
	if bound.Hi < 0 {
		return b.False
	}
	return b.make(Test, clock, 0, 1, bound)
}

// Tests returns the tests of clocks in some terms.
func (b *Builder) Tests(roots ...*Term) (tests []*Term) {
	b.Walk(func(t *Term) {
		if t.Op == Test {
			tests = append(tests, t)
		}
	}, roots...)
	return tests
}

// Signs calls visit with each test in a condition, once for each answer that can help to make that true.
func Signs(c *Term, visit func(test *Term, holds bool)) {
	type signed struct {
		*Term
		holds bool
	}
	seen := map[signed]bool{}
	var follow func(t *Term, holds bool)
	follow = func(t *Term, holds bool) {
		if len(t.Args) == 0 || seen[signed{t, holds}] {
			return
		}
		if seen[signed{t, holds}] = true; t.Op == Test {
			visit(t, holds)
		}
		for _, a := range t.Args {
			if t.Op != Not {
				follow(a, holds)
			}
			if t.Op != And && t.Op != Or {
				follow(a, !holds)
			}
		}
	}
	follow(c, true)
}

// A Bracket is two conditions round one that is not known: Must implies it, and it implies May.
type Bracket struct{ May, Must *Term }

// Bracketing returns a function that brackets conditions. Doubt tells which terms are not known, and
// brackets those of them that are conditions.
func (b *Builder) Bracketing(doubt func(t *Term) (_ Bracket, unknown bool)) func(*Term) Bracket {
	known := map[*Term]Bracket{}
	var bracket func(t *Term) Bracket
	compute := func(t *Term) Bracket {
		if own, unknown := doubt(t); unknown {
			return own
		}
		args, exact := make([]Bracket, len(t.Args)), true
		for i, a := range t.Args {
			args[i] = bracket(a)
			exact = exact && args[i] == Bracket{a, a}
		}
		switch {
		case exact:
			return Bracket{t, t}
		case t.Op == Not:
			return Bracket{b.Not(args[0].Must), b.Not(args[0].May)}
		case t.Op == And:
			return Bracket{b.And(args[0].May, args[1].May), b.And(args[0].Must, args[1].Must)}
		case t.Op == Or:
			return Bracket{b.Or(args[0].May, args[1].May), b.Or(args[0].Must, args[1].Must)}
		case t.Op == Ite && t.Within(0, 1):
			return bracket(b.Or(b.And(t.Args[0], t.Args[1]), b.And(b.Not(t.Args[0]), t.Args[2])))
		}
		return b.Unknown()
	}
	bracket = func(t *Term) Bracket {
		if _, ok := known[t]; !ok {
			known[t] = compute(t)
		}
		return known[t]
	}
	return bracket
}

// Unknown returns the bracket of any condition.
func (b *Builder) Unknown() Bracket { return Bracket{b.True, b.False} }
