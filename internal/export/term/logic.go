package term

// maxFlatten is the most operands that an And or Or gives up to a parent of its own kind. A wider
// one stays whole, so that it can be shared.
const maxFlatten = 8

func (b *Builder) truthValue(op Op, args ...*Term) *Term {
	return b.intern(Term{Op: op, Args: args, Hi: 1, Bool: true})
}

func (b *Builder) isTruth(t *Term) bool { return t.Bool || t == b.True || t == b.False }

// Truth returns whether t is not zero.
func (b *Builder) Truth(t *Term) *Term {
	if b.isTruth(t) {
		return t
	}
	return b.Not(b.Eq(t, b.False))
}

// Not negates a truth value.
func (b *Builder) Not(t *Term) *Term {
	switch t.Op {
	case Const:
		return b.Const(1 - t.Value)
	case Not:
		return t.Args[0]
	}
	return b.truthValue(Not, t)
}

// And returns the conjunction of truth values.
func (b *Builder) And(args ...*Term) *Term { return b.join(And, b.True, b.False, args) }

// Or returns the disjunction of truth values.
func (b *Builder) Or(args ...*Term) *Term { return b.join(Or, b.False, b.True, args) }

func (b *Builder) join(op Op, unit, zero *Term, args []*Term) *Term {
	var kept []*Term
	sign := map[*Term]bool{}
	for i, arg := range args {
		parts := args[i : i+1]
		if arg.Op == op && len(arg.Args) <= maxFlatten {
			parts = arg.Args
		}
		for _, t := range parts {
			atom := t
			if t.Op == Not {
				atom = t.Args[0]
			}
			positive, seen := sign[atom]
			if t == zero || seen && positive != (atom == t) {
				return zero
			}
			if t != unit && !seen {
				sign[atom] = atom == t
				kept = append(kept, t)
			}
		}
	}
	switch len(kept) {
	case 0:
		return unit
	case 1:
		return kept[0]
	}
	return b.truthValue(op, kept...)
}

// Eq returns x == y.
func (b *Builder) Eq(x, y *Term) *Term {
	if x.Op == Const || y.Op != Const && x.ID > y.ID {
		x, y = y, x
	}
	switch {
	case x == y:
		return b.True
	case x.Hi < y.Lo || y.Hi < x.Lo:
		return b.False
	case x.Bool && y == b.True:
		return x
	case x.Bool && y == b.False:
		return b.Not(x)
	}
	if rest, k, ok := offset(x); ok && y.Op == Const {
		return b.Eq(rest, b.Const(y.Value-k))
	}
	return b.truthValue(Eq, x, y)
}

// Lt returns x < y.
func (b *Builder) Lt(x, y *Term) *Term {
	switch {
	case x.Hi < y.Lo:
		return b.True
	case x == y || x.Lo >= y.Hi:
		return b.False
	case x.Op == Const:
		return b.Not(b.Lt(y, b.Const(x.Value+1)))
	}
	if rest, k, ok := offset(x); ok && y.Op == Const {
		return b.Lt(rest, b.Const(y.Value-k))
	}
	return b.truthValue(Lt, x, y)
}

// offset splits t into rest + k.
func offset(t *Term) (rest *Term, k int, ok bool) {
	switch {
	case t.Op == Add && t.Args[1].Op == Const:
		return t.Args[0], t.Args[1].Value, true
	case t.Op == Sub && t.Args[1].Op == Const:
		return t.Args[0], -t.Args[1].Value, true
	}
	return nil, 0, false
}

// Outside returns whether t is below lo or above hi.
func (b *Builder) Outside(t *Term, lo, hi int) *Term {
	return b.Or(b.Lt(t, b.Const(lo)), b.Lt(b.Const(hi), t))
}

// If returns c ? x : y.
func (b *Builder) If(c, x, y *Term) *Term {
	switch {
	case c == b.True || x == y:
		return x
	case c == b.False:
		return y
	case c.Op == Not:
		return b.If(c.Args[0], y, x)
	case x.Op == If && x.Args[0] == c:
		return b.If(c, x.Args[1], y)
	case y.Op == If && y.Args[0] == c:
		return b.If(c, x, y.Args[2])
	case !b.isTruth(x) || !b.isTruth(y):
		return b.intern(Term{Op: If, Args: []*Term{c, x, y}, Lo: min(x.Lo, y.Lo), Hi: max(x.Hi, y.Hi)})
	case x == b.True:
		return b.Or(c, y)
	case x == b.False:
		return b.And(b.Not(c), y)
	case y == b.True:
		return b.Or(b.Not(c), x)
	case y == b.False:
		return b.And(c, x)
	}
	return b.truthValue(If, c, x, y)
}

// Clamp returns t where that lies between lo and hi, and some value between them elsewhere. It
// stands for a value that was checked: to need the replacement is a fault.
func (b *Builder) Clamp(t *Term, lo, hi int) *Term {
	switch outside := b.Outside(t, lo, hi); outside {
	case b.False:
		return t
	case b.True:
		return b.Const(lo)
	default:
		lo, hi = max(lo, t.Lo), min(hi, t.Hi)
		return b.intern(Term{Op: Clamp, Args: []*Term{outside, b.Const(lo), t}, Lo: lo, Hi: hi})
	}
}

// Unclamp returns a simpler term that equals t when no fault has occurred.
func (b *Builder) Unclamp(t *Term) *Term {
	const largest = 64 // beyond this size, the rebuilt term would lose more sharing than it saves
	switch {
	case t.Op == Clamp:
		return t.Args[2]
	case t.Op == If && t.Size <= largest:
		return b.If(t.Args[0], b.Unclamp(t.Args[1]), b.Unclamp(t.Args[2]))
	}
	return t
}
