package term

import "github.com/symabs/symabs/internal/engine/tuning"

// Truth returns the condition that t is not zero.
func (b *Builder) Truth(t *Term) *Term {
	if t.Within(0, 1) {
		return t
	}
	return b.Not(b.zero(t))
}

// Not negates a condition.
func (b *Builder) Not(c *Term) *Term {
	if c.Op == Not {
		return c.Args[0]
	}
	return b.make(Not, 0, 1-c.Hi, 1-c.Lo, c)
}

func opposite(c, d *Term) bool { return c.Op == Not && c.Args[0] == d || d.Op == Not && d.Args[0] == c }

// And conjoins conditions.
func (b *Builder) And(conditions ...*Term) *Term { return b.join(And, b.True, b.False, conditions) }

// Or disjoins conditions.
func (b *Builder) Or(conditions ...*Term) *Term { return b.join(Or, b.False, b.True, conditions) }

func (b *Builder) join(op Op, neutral, decisive *Term, conditions []*Term) *Term {
	joined := neutral
	for _, c := range conditions {
		switch {
		case c == decisive || opposite(c, joined):
			return decisive
		case joined == neutral:
			joined = c
		case c != neutral && c != joined:
			joined = b.make(op, 0, 0, 1, joined, c)
		}
	}
	return joined
}

// Ite returns yes where the condition holds, and no elsewhere.
func (b *Builder) Ite(c, yes, no *Term) *Term {
	switch {
	case c == b.True || yes == no:
		return yes
	case c == b.False:
		return no
	case c.Op == Not:
		return b.Ite(c.Args[0], no, yes)
	}
	if yes.Within(0, 1) && no.Within(0, 1) {
		switch {
		case yes == b.True:
			return b.Or(c, no)
		case yes == b.False:
			return b.And(b.Not(c), no)
		case no == b.True:
			return b.Or(b.Not(c), yes)
		case no == b.False:
			return b.And(c, yes)
		}
	} else if step, ok := offset(yes, no); ok && yes.Op != Const && b.tuning.Take(tuning.FoldCounting) {
		// `if (c) n++` is n + c, so that counting stays one flat sum.
		return b.Add(no, b.Mul(c, b.Const(step)))
	}
	return b.make(Ite, 0, min(yes.Lo, no.Lo), max(yes.Hi, no.Hi), c, yes, no)
}

// Eq returns the condition x == y.
func (b *Builder) Eq(x, y *Term) *Term { return b.zero(b.Sub(x, y)) }

// Le returns the condition x <= y.
func (b *Builder) Le(x, y *Term) *Term {
	d := b.Sub(x, y)
	switch {
	case d.Hi <= 0:
		return b.True
	case d.Lo > 0:
		return b.False
	case d.Lo == 0:
		return b.zero(d)
	case d.Op == Sum && d.Weights[0] < 0:
		return b.Not(b.Le(b.Sub(b.True, d), b.False))
	}
	return b.make(AtMost, 0, 0, 1, d)
}

// Lt returns the condition x < y.
func (b *Builder) Lt(x, y *Term) *Term { return b.Not(b.Le(y, x)) }

// Outside returns the condition that t does not lie in [lo, hi].
func (b *Builder) Outside(t *Term, lo, hi int) *Term {
	if t.Within(lo, hi) {
		return b.False
	}
	return b.Or(b.Lt(t, b.Const(lo)), b.Lt(b.Const(hi), t))
}

func (b *Builder) zero(t *Term) *Term {
	switch {
	case t.Lo > 0 || t.Hi < 0:
		return b.False
	case t.Within(0, 1):
		return b.Not(t)
	case t.Within(-1, 0):
		return b.Add(t, b.True)
	case t.Op == Sum && t.Weights[0] < 0:
		t = b.Neg(t)
	}
	return b.make(Zero, 0, 0, 1, t)
}

// Bounds calls learn with each bound on a term that plainly follows where the condition holds.
func Bounds(c *Term, budget int, learn func(t *Term, lo, hi int)) {
	literals(c, budget, func(c *Term, holds bool) {
		switch c.Op {
		case Zero, AtMost:
			compare(c, holds, learn)
		case Cell:
			learn(c, number(holds), number(holds))
		}
	})
}

// literals takes a conjunction apart. A long one is a graph that is followed as a tree, so only for
// a budget of steps.
func literals(c *Term, budget int, visit func(c *Term, holds bool)) {
	var follow func(c *Term, holds bool)
	follow = func(c *Term, holds bool) {
		if budget--; budget < 0 {
			return
		}
		switch {
		case c.Op == Not:
			follow(c.Args[0], !holds)
		case c.Op == And && holds, c.Op == Or && !holds:
			follow(c.Args[1], holds)
			follow(c.Args[0], holds)
		default:
			visit(c, holds)
		}
	}
	follow(c, true)
}

// Exclusive reports whether two conditions plainly never hold together.
func Exclusive(c, d *Term) (exclusive bool) {
	const budget = 256
	known := map[*Term][2]int{}
	learn := func(t *Term, lo, hi int) {
		if old, ok := known[t]; ok {
			lo, hi = max(lo, old[0]), min(hi, old[1])
		}
		known[t], exclusive = [2]int{lo, hi}, exclusive || lo > hi
	}
	for _, condition := range []*Term{c, d} {
		Bounds(condition, budget, learn)
		literals(condition, budget, func(t *Term, holds bool) { learn(t, number(holds), number(holds)) })
	}
	return exclusive
}

// compare learns from a comparison of one term with a constant.
func compare(c *Term, holds bool, learn func(t *Term, lo, hi int)) {
	t, k := c.Args[0], 0
	if t.Op == Sum {
		if len(t.Args) != 1 || t.Weights[0] != 1 {
			return
		}
		t, k = t.Args[0], -t.Value
	}
	switch {
	case c.Op == AtMost && holds:
		learn(t, t.Lo, k)
	case c.Op == AtMost:
		learn(t, k+1, t.Hi)
	case holds:
		learn(t, k, k)
	case k == t.Lo:
		learn(t, k+1, t.Hi)
	case k == t.Hi:
		learn(t, t.Lo, k-1)
	}
}

// Conjuncts returns conditions that are no conjunctions, and all hold just where c does.
func (b *Builder) Conjuncts(c *Term) (conjuncts []*Term) {
	b.startWalk()
	var add func(c *Term)
	add = func(c *Term) {
		switch {
		case c == b.True || !b.firstVisit(c):
		case c.Op == And:
			add(c.Args[0])
			add(c.Args[1])
		case c.Op == Not && c.Args[0].Op == Or:
			add(b.Not(c.Args[0].Args[0]))
			add(b.Not(c.Args[0].Args[1]))
		default:
			conjuncts = append(conjuncts, c)
		}
	}
	add(c)
	return conjuncts
}

// Disjuncts takes a condition apart into the ways in which it can hold.
func (b *Builder) Disjuncts(c *Term) []*Term {
	ways := b.Conjuncts(b.Not(c))
	for i, way := range ways {
		ways[i] = b.Not(way)
	}
	return ways
}

// Given returns a condition that agrees with c where another holds, with no And, Or or Not of that one.
func (b *Builder) Given(c, known *Term) *Term {
	simpler := map[*Term]*Term{known: b.True}
	var visit func(c *Term) *Term
	visit = func(c *Term) *Term {
		switch {
		case simpler[c] != nil:
		case c.ID < known.ID || c.Op != Not && c.Op != And && c.Op != Or:
			return c
		case c.Op == Not:
			simpler[c] = b.Not(visit(c.Args[0]))
		default:
			simpler[c] = b.rebuild(c, []*Term{visit(c.Args[0]), visit(c.Args[1])})
		}
		return simpler[c]
	}
	if known.Op == Const || c.Op == Const || !b.tuning.Take(tuning.DropKnown) {
		return c
	}
	return visit(c)
}

// Pin reports whether a condition says that a cell has one value, and returns both.
func (t *Term) Pin() (cell *Term, value int, ok bool) {
	if t.Op != Zero {
		return nil, 0, false
	}
	if cell = t.Args[0]; cell.Op == Sum && len(cell.Args) == 1 && cell.Weights[0] == 1 {
		cell, value = cell.Args[0], -cell.Value
	}
	return cell, value, cell.Op == Cell
}
