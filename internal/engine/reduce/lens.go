package reduce

import (
	"iter"
	"math/bits"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A mask is a set of values of a cell, from its least up.
type mask uint64

const maskValues = 64

func (m mask) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for rest := uint64(m); rest != 0 && yield(bits.TrailingZeros64(rest)); {
			rest &= rest - 1
		}
	}
}

// A lens tells what can be known of terms from the value of one small cell, the witness, alone.
type lens struct {
	*ground.Program
	witness int
	all     mask
	sole    soles

	truths memo[truth]
	seen   memo[mask] // by reads
	meter  *meter
	eval   term.Evaluator
	state  []int
}

// A truth is the values at which a condition may hold, and at which it may fail.
type truth struct{ holds, fails mask }

// soles tells of each term the only cell that it reads.
type soles struct{ byTerm []int32 }

const (
	unknown int32 = iota
	none
	several
	firstCell
)

func (s *soles) of(t *term.Term) int32 {
	if int(t.ID) >= len(s.byTerm) {
		s.byTerm = append(s.byTerm, make([]int32, int(t.ID)+1-len(s.byTerm))...)
	}
	if s.byTerm[t.ID] == unknown {
		sole := none
		switch t.Op {
		case term.Cell:
			sole = firstCell + int32(t.Value)
		case term.Deadlock:
			sole = several
		}
		for _, a := range t.Args {
			if other := s.of(a); sole == none {
				sole = other
			} else if other != none && other != sole {
				sole = several
			}
		}
		s.byTerm[t.ID] = sole
	}
	return s.byTerm[t.ID]
}

func newLens(p *ground.Program, m *meter) *lens {
	return &lens{Program: p, meter: m, state: p.Start()}
}

// canWitness reports whether a cell is a part of the state that has few values.
func canWitness(c ground.Cell) bool {
	return (c.Role == ground.Location || c.Role == ground.Variable) && c.Lo < c.Hi && c.Hi-c.Lo < maskValues
}

// focus makes a cell the witness.
func (l *lens) focus(cell int) {
	l.witness, l.all = cell, ^mask(0)>>(maskValues-1-l.Cells[cell].Hi+l.Cells[cell].Lo)
	l.truths.forget()
}

// settles reports whether a term reads nothing but the witness.
func (l *lens) settles(t *term.Term) bool {
	sole := l.sole.of(t)
	return sole == none || sole == firstCell+int32(l.witness)
}

// value returns that of a term which the witness settles.
func (l *lens) value(t *term.Term, at int) int {
	l.state[l.witness] = l.Cells[l.witness].Lo + at
	l.eval.At(l.state)
	return l.eval.Value(t)
}

func (l *lens) truth(c *term.Term) truth {
	known, ok := l.truths.get(c)
	if ok {
		return known
	}
	switch {
	case l.settles(c):
		for at := range l.all.members() {
			if l.value(c, at) != 0 {
				known.holds |= 1 << at
			}
		}
		known.fails = l.all &^ known.holds
	case c.Op == term.Not:
		a := l.truth(c.Args[0])
		known = truth{a.fails, a.holds}
	case c.Op == term.And:
		a, b := l.truth(c.Args[0]), l.truth(c.Args[1])
		known = truth{a.holds & b.holds, a.fails | b.fails}
	case c.Op == term.Or:
		a, b := l.truth(c.Args[0]), l.truth(c.Args[1])
		known = truth{a.holds | b.holds, a.fails & b.fails}
	default:
		return truth{l.all, l.all}
	}
	l.meter.work++
	l.truths.set(c, known)
	return known
}

// next returns the values that the witness may have after a step from one.
func (l *lens) next(s *ground.Step, at int) mask {
	if t := s.Written(l.witness); t != nil {
		return l.outcomes(t, at, maskValues)
	}
	return 1 << at
}

func (l *lens) outcomes(t *term.Term, at, budget int) (some mask) {
	c := l.Cells[l.witness]
	lo, hi := max(t.Lo, c.Lo), min(t.Hi, c.Hi)
	switch {
	case l.settles(t):
		lo, hi = max(l.value(t, at), c.Lo), min(l.value(t, at), c.Hi)
	case t.Op == term.Ite && budget > 1:
		choice := l.truth(t.Args[0])
		for i, possible := range []mask{choice.holds, choice.fails} {
			if possible>>at&1 == 1 {
				some |= l.outcomes(t.Args[1+i], at, budget/2)
			}
		}
		return some
	}
	for value := lo; value <= hi; value++ {
		some |= 1 << (value - c.Lo)
	}
	return some
}

// reads calls visit with each other cell on which a term may depend at some values of the witness,
// and with those values. It may do so more than once for a cell, and skips what it has seen.
func (l *lens) reads(t *term.Term, at mask, visit func(cell int, at mask)) {
	if t.Op == term.And || t.Op == term.Or {
		known := l.truth(t)
		at &= known.holds & known.fails
	}
	seen, _ := l.seen.get(t)
	if at &^= seen; at == 0 || l.settles(t) {
		return
	}
	l.meter.work++
	switch l.seen.set(t, seen|at); t.Op {
	case term.Cell:
		visit(t.Value, at)
	case term.Ite:
		choice := l.truth(t.Args[0])
		for i, possible := range []mask{l.all, choice.holds, choice.fails} {
			l.reads(t.Args[i], at&possible, visit)
		}
	default:
		for _, a := range t.Args {
			l.reads(a, at, visit)
		}
	}
}

// among returns the condition that a value of the witness is one of some.
func (l *lens) among(value *term.Term, some mask) *term.Term {
	b, lo, c := l.Terms, l.Cells[l.witness].Lo, l.Terms.False
	for rest := uint64(some); rest != 0; {
		first := bits.TrailingZeros64(rest)
		n := bits.TrailingZeros64(^(rest >> first))
		if rest &^= (1<<n - 1) << first; n == 1 {
			c = b.Or(c, b.Eq(value, b.Const(lo+first)))
		} else {
			c = b.Or(c, b.Not(b.Outside(value, lo+first, lo+first+n-1)))
		}
	}
	return c
}
