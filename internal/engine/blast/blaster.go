package blast

import (
	"math/bits"
	"slices"

	"github.com/symabs/symabs/bdd"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/term"
)

// A Blaster turns terms into diagrams. It remembers nodes, so it must not outlive a Release.
type Blaster struct {
	*Encoding
	Time     Time // at which cells are read
	Deadlock bool // the value of the Deadlock term

	// Care is where the results must be right. Every bit is read as false elsewhere, so that no
	// diagram on the way tells apart more than the states of Care.
	Care bdd.Node
	// State, if it is set, gives every cell but the inputs a constant value.
	State []int

	known map[*term.Term]vector
}

// Blaster returns a Blaster that cares for all states.
func (e *Encoding) Blaster() *Blaster {
	return &Blaster{Encoding: e, Care: bdd.True, known: map[*term.Term]vector{}}
}

func width(span int) int { return bits.Len(uint(span)) }

// Condition returns the states in which a condition holds.
func (b *Blaster) Condition(c *term.Term) bdd.Node { return b.from(c, 0, 1)[0] }

// Assigned returns the condition that the cell has the value at a time, within another condition.
func (b *Blaster) Assigned(w ground.Write, t Time, within bdd.Node) bdd.Node {
	cell := b.cell(w.Cell, t)
	return b.equal(cell, b.from(w.Value, b.program.Cells[w.Cell].Lo, len(cell)), within)
}

// Equals returns the states in which t has the value.
func (b *Blaster) Equals(t *term.Term, value int) bdd.Node {
	if value < t.Lo || value > t.Hi {
		return bdd.False
	}
	v := b.offset(t)
	return b.equal(v, constant(value-t.Lo, len(v)), bdd.True)
}

func (e *Encoding) cell(cell int, t Time) vector {
	v := make(vector, len(e.bits[cell]))
	for i, bit := range e.bits[cell] {
		v[i] = e.BDD.Var(2*bit + int(t))
	}
	return v
}

// from returns t - base in the given number of bits.
func (b *Blaster) from(t *term.Term, base, n int) vector {
	switch {
	case t.Op == term.Const:
		return constant(t.Value-base, n)
	case t.Lo == base:
		return b.offset(t).resized(n)
	}
	return b.add(b.offset(t), constant(t.Lo-base, n), n)
}

// offset returns t - t.Lo.
func (b *Blaster) offset(t *term.Term) vector {
	v, ok := b.known[t]
	if !ok {
		v = b.build(t, width(t.Hi-t.Lo))
		b.known[t] = v
		b.BDD.Charge(1)
	}
	return v
}

// rebased returns t - t.Lo, given t.
func (b *Blaster) rebased(t *term.Term, value vector, n int) vector {
	return b.add(value, constant(-t.Lo, n), n)
}

func (b *Blaster) build(t *term.Term, n int) vector {
	switch t.Op {
	case term.Const:
		return nil
	case term.Cell:
		return b.read(t)
	case term.Deadlock:
		if b.Deadlock {
			return vector{bdd.True}
		}
		return vector{bdd.False}
	case term.Narrow:
		return b.from(t.Args[0], t.Lo, n)
	case term.Sum:
		plus, minus, rest := b.sides(t)
		sum, _ := b.subtract(b.add(plus, constant(rest-t.Lo, n), n), minus, n)
		return sum
	case term.Mul:
		return b.rebased(t, b.multiply(b.from(t.Args[0], 0, n), b.from(t.Args[1], 0, n), n), n)
	case term.Quo, term.Rem:
		x, y := t.Args[0], t.Args[1]
		result, remainder := b.divide(b.from(x, 0, width(x.Hi)), b.from(y, 0, width(y.Hi)))
		if t.Op == term.Rem {
			result = remainder
		}
		return b.rebased(t, result, n)
	case term.BitAnd, term.BitOr, term.BitXor:
		return b.rebased(t, b.bitwise(t, n), n)
	case term.Ite:
		return b.ite(t, n)
	case term.Not:
		return vector{b.BDD.Not(b.Condition(t.Args[0]))}
	case term.And:
		return vector{b.junction(t, bdd.True, b.BDD.And)}
	case term.Or:
		return vector{b.junction(t, bdd.False, b.BDD.Or)}
	}
	return vector{b.compare(t.Args[0], t.Op == term.Zero)}
}

func (b *Blaster) read(t *term.Term) vector {
	if b.State != nil && b.program.Cells[t.Value].Role != ground.Input {
		return constant(b.State[t.Value]-t.Lo, width(t.Hi-t.Lo))
	}
	v := b.cell(t.Value, b.Time)
	for i := range v {
		v[i] = b.BDD.And(v[i], b.Care)
	}
	return v
}

func (b *Blaster) bitwise(t *term.Term, n int) vector {
	join := map[term.Op]func(f, g bdd.Node) bdd.Node{term.BitAnd: b.BDD.And, term.BitOr: b.BDD.Or, term.BitXor: b.BDD.Xor}[t.Op]
	x, y := b.from(t.Args[0], 0, n), b.from(t.Args[1], 0, n)
	for i := range x {
		x[i] = join(x[i], y[i])
	}
	return x
}

func (b *Blaster) ite(t *term.Term, n int) vector {
	c := b.Condition(t.Args[0])
	if c <= bdd.True {
		return b.from(t.Args[2-c], t.Lo, n)
	}
	return b.choose(c, b.from(t.Args[1], t.Lo, n), b.from(t.Args[2], t.Lo, n))
}

// junction joins all operands of a chain of And or of Or at once, in a good order.
func (b *Blaster) junction(t *term.Term, neutral bdd.Node, join func(f, g bdd.Node) bdd.Node) bdd.Node {
	operands := []*term.Term{t.Args[1]}
	rest := t.Args[0]
	for ; rest.Op == t.Op && b.known[rest] == nil; rest = rest.Args[0] {
		operands = append(operands, rest.Args[1])
	}
	var fs []bdd.Node
	for _, operand := range slices.Backward(append(operands, rest)) {
		f := b.Condition(operand)
		if f == neutral^1 {
			return f
		}
		fs = append(fs, f)
	}
	return b.fold(fs, neutral, join)
}
