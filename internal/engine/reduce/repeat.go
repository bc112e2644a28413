package reduce

// This file lets a step be taken many times at once (Boigelot and Wolper, 1994). A thousand agents
// then take as few rounds of a search as ten.

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// repeated returns a step that is another taken as many times as an input says, or nil. That needs one
// which only adds constants, and whose guard holds all along the way if it does at both ends.
func repeated(p *ground.Program, s *ground.Step, input int) *ground.Step {
	b, strides := p.Terms, map[int]int{}
	for _, w := range s.Writes {
		stride := b.Sub(plain(b, w.Value), p.Term(w.Cell))
		if stride.Op != term.Const {
			return nil
		}
		strides[w.Cell] = stride.Value
	}
	still := func(t *term.Term) bool {
		return !slices.ContainsFunc(b.Support(t), func(cell int) bool { return strides[cell] != 0 })
	}
	bends := func(c *term.Term) bool { return !still(c) && !convex(c, still) }
	tests := b.Conjuncts(s.Enabled)
	for i, c := range tests {
		tests[i] = plain(b, c)
	}
	if len(strides) == 0 || slices.ContainsFunc(tests, bends) || !p.Tuning.Take(tuning.RepeatSteps) {
		return nil
	}

	times := p.Term(input)
	after := func(cell int, times *term.Term) *term.Term {
		return b.Add(p.Term(cell), b.Mul(times, b.Const(strides[cell])))
	}
	last := b.Substitution(func(cell *term.Term) *term.Term {
		return b.Narrow(after(cell.Value, b.Sub(times, b.True)), cell.Lo, cell.Hi)
	})
	many := &ground.Step{Enabled: b.And(b.Le(b.True, times), s.Enabled), Hazards: s.Hazards, Moves: s.Moves, Original: s}
	for _, w := range s.Writes {
		c, value := p.Cells[w.Cell], after(w.Cell, times)
		many.Enabled = b.And(many.Enabled, b.Not(b.Outside(value, c.Lo, c.Hi)))
		many.Writes = append(many.Writes, ground.Write{Cell: w.Cell, Value: b.Narrow(value, c.Lo, c.Hi)})
	}
	many.Enabled = b.And(many.Enabled, last(b.And(tests...)))
	many.Revise(b)
	return many
}

// plain returns a sum, or a test of one, without the bounds that the guard of its step has put on its parts.
func plain(b *term.Builder, t *term.Term) *term.Term {
	switch t.Op {
	case term.Narrow:
		return plain(b, t.Args[0])
	case term.Not:
		if a := t.Args[0]; a.Op == term.Zero || a.Op == term.AtMost {
			return b.Not(plain(b, a))
		}
	case term.Zero:
		return b.Eq(plain(b, t.Args[0]), b.False)
	case term.AtMost:
		return b.Le(plain(b, t.Args[0]), b.False)
	case term.Sum:
		sum := b.Const(t.Value)
		for i, a := range t.Args {
			sum = b.Add(sum, b.Mul(plain(b, a), b.Const(t.Weights[i])))
		}
		return sum
	}
	return t
}

// convex reports whether a condition bounds a sum of cells and of terms that stay still.
func convex(c *term.Term, still func(*term.Term) bool) bool {
	negated := c.Op == term.Not
	if negated {
		c = c.Args[0]
	}
	if c.Op != term.AtMost && c.Op != term.Zero {
		return false
	}
	sum := c.Args[0]
	if c.Op == term.Zero && negated && sum.Lo < 0 && sum.Hi > 0 {
		return false
	}
	return sum.Op == term.Cell || sum.Op == term.Sum && !slices.ContainsFunc(sum.Args, func(a *term.Term) bool { return a.Op != term.Cell && !still(a) })
}
