package term

import "slices"

// Rebuild returns a term like t on other operands, which must lie within the bounds of its own. So
// it copies a term from another Builder, or simplifies one whose operands have become known.
func (b *Builder) Rebuild(t *Term, args []*Term) *Term {
	return b.Narrow(b.rebuild(t, args), t.Lo, t.Hi)
}

func (b *Builder) rebuild(t *Term, args []*Term) *Term {
	switch t.Op {
	case Const:
		return b.Const(t.Value)
	case Cell:
		return b.Cell(t.Value, t.Lo, t.Hi)
	case Deadlock:
		return b.Deadlock()
	case Narrow:
		return args[0]
	case Sum:
		parts, constant := b.parts, t.Value
		for i, a := range args {
			parts, constant = linear(parts, constant, a, t.Weights[i])
		}
		return b.sum(parts, constant)
	case Mul:
		return b.Mul(args[0], args[1])
	case Quo:
		return b.Div(args[0], args[1])
	case Rem:
		return b.Mod(args[0], args[1])
	case Ite:
		return b.Ite(args[0], args[1], args[2])
	case Not:
		return b.Not(args[0])
	case And:
		return b.And(args...)
	case Or:
		return b.Or(args...)
	case Zero:
		return b.zero(args[0])
	case AtMost:
		return b.Le(args[0], b.False)
	case Test:
		return b.Test(t.Value, args[0])
	}
	return b.Bitwise(t.Op, args[0], args[1])
}

// Substitution returns a function that replaces the cells of a term. With returns a term that is within
// the bounds of the cell that it is given.
func (b *Builder) Substitution(with func(cell *Term) *Term) func(*Term) *Term {
	return b.Replacement(Cell, with)
}

// Replacement is Substitution for the terms of any operator. It does not look at their operands.
func (b *Builder) Replacement(op Op, with func(*Term) *Term) func(*Term) *Term {
	known := map[*Term]*Term{}
	var replace func(t *Term) *Term
	replace = func(t *Term) *Term {
		if t.Op == op {
			return with(t)
		}
		if len(t.Args) == 0 {
			return t
		}
		if known[t] == nil {
			args := make([]*Term, len(t.Args))
			for i, a := range t.Args {
				args[i] = replace(a)
			}
			if known[t] = t; !slices.Equal(args, t.Args) {
				known[t] = b.Rebuild(t, args)
			}
		}
		return known[t]
	}
	return replace
}
