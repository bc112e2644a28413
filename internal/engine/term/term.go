// Package term represents integer functions of the state as a shared graph of word-level terms.
//
// Terms stand between a model's code and its decision diagrams. They show what a step reads and
// which values it can write before any bit is given out, and only those that a question needs are
// ever turned into diagrams.
package term

import (
	"slices"

	"github.com/symabs/symabs/internal/engine/tuning"
)

// An Op is the operator of a Term.
type Op uint8

// The operators. A condition is a term whose values are 0 and 1.
const (
	Const    Op = iota // Value
	Cell               // cell number Value
	Deadlock           // a condition that the user of the term supplies
	Narrow             // Args[0] where that lies in [Lo, Hi]; unspecified elsewhere
	Sum                // Value + Σ Weights[i]·Args[i]
	Mul
	Quo // of a natural number and a positive one
	Rem // likewise
	BitAnd
	BitOr
	BitXor
	Ite
	Not
	And
	Or
	Zero   // Args[0] == 0
	AtMost // Args[0] <= 0
	Test   // clock number Value has not passed Args[0], in half units: x <= c has the bound 2c, and x < c has 2c-1
)

// A Term is a function of the cells. Equal terms of one Builder are the same pointer.
type Term struct {
	Op      Op
	ID      int32 // larger than those of Args
	Lo, Hi  int   // bounds on the value
	Value   int
	Args    []*Term
	Weights []int
}

// Is reports whether t is the constant.
func (t *Term) Is(value int) bool { return t.Op == Const && t.Value == value }

// Within reports whether the bounds of t lie in [lo, hi].
func (t *Term) Within(lo, hi int) bool { return lo <= t.Lo && t.Hi <= hi }

type key struct {
	op    int32
	args  [3]int32
	value int
}

// A Builder makes terms, simplified and shared.
type Builder struct {
	False, True *Term

	tuning *tuning.Switches
	terms  map[key]*Term
	sums   map[string]*Term
	consts map[int]*Term
	small  [512]*Term // the constants round zero
	count  int32

	visits []int32 // by ID: the last walk that reached the term
	walks  int32

	parts []summand // spare, like name, to save allocations
	name  []byte
}

// NewBuilder returns an empty Builder.
func NewBuilder(t *tuning.Switches) *Builder {
	b := &Builder{tuning: t, terms: map[key]*Term{}, sums: map[string]*Term{}, consts: map[int]*Term{}}
	b.False, b.True = b.Const(0), b.Const(1)
	return b
}

// Len returns the number of terms, which is one more than the largest ID.
func (b *Builder) Len() int { return int(b.count) }

func (b *Builder) add(t Term) *Term {
	t.ID = b.count
	b.count++
	return &t
}

// Const returns a constant.
func (b *Builder) Const(value int) *Term {
	small, t := uint(value+len(b.small)/2), (*Term)(nil)
	if small >= uint(len(b.small)) {
		t = b.consts[value]
	} else {
		t = b.small[small]
	}
	if t == nil {
		t = b.add(Term{Op: Const, Lo: value, Hi: value, Value: value})
		if b.consts[value] = t; small < uint(len(b.small)) {
			b.small[small] = t
		}
	}
	return t
}

func (b *Builder) make(op Op, value, lo, hi int, args ...*Term) *Term {
	if lo == hi {
		return b.Const(lo)
	}
	k := key{op: int32(op), value: value}
	for i, a := range args {
		k.args[i] = a.ID
	}
	t := b.terms[k]
	if t == nil {
		t = b.add(Term{Op: op, Lo: lo, Hi: hi, Value: value, Args: slices.Clone(args)})
		b.terms[k] = t
	}
	return t
}

// Cell returns the value of a cell. Its range must be the same at every call.
func (b *Builder) Cell(cell, lo, hi int) *Term { return b.make(Cell, cell, lo, hi) }

// Deadlock returns the condition that no step is possible.
func (b *Builder) Deadlock() *Term { return b.make(Deadlock, 0, 0, 1) }

// Narrow returns t for use only where it is known to lie in [lo, hi], a range of 32-bit values.
func (b *Builder) Narrow(t *Term, lo, hi int) *Term {
	if t.Within(lo, hi) {
		return t
	}
	if t.Hi < lo || hi < t.Lo {
		return b.Const(lo)
	}
	lo, hi = max(lo, t.Lo), min(hi, t.Hi)
	if t.Op == Narrow {
		t = t.Args[0]
	}
	return b.make(Narrow, lo<<32|int(uint32(hi)), lo, hi, t)
}

// Walk visits each term under the roots once.
func (b *Builder) Walk(visit func(*Term), roots ...*Term) {
	b.startWalk()
	stack := slices.Clone(roots)
	for len(stack) > 0 {
		t := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; b.firstVisit(t) {
			visit(t)
			stack = append(stack, t.Args...)
		}
	}
}

func (b *Builder) startWalk() { b.walks++ }

// firstVisit reports whether the current walk has not yet come to a term, and notes that it has.
func (b *Builder) firstVisit(t *Term) bool {
	if int(t.ID) >= len(b.visits) {
		b.visits = append(b.visits, make([]int32, b.Len()-len(b.visits))...)
	}
	first := b.visits[t.ID] != b.walks
	b.visits[t.ID] = b.walks
	return first
}

// Support returns the cells that the terms read, ascending.
func (b *Builder) Support(roots ...*Term) []int {
	var cells []int
	b.Walk(func(t *Term) {
		if t.Op == Cell {
			cells = append(cells, t.Value)
		}
	}, roots...)
	slices.Sort(cells)
	return cells
}

// ReadsDeadlock reports whether the terms depend on Deadlock.
func (b *Builder) ReadsDeadlock(roots ...*Term) (reads bool) {
	b.Walk(func(t *Term) { reads = reads || t.Op == Deadlock }, roots...)
	return reads
}
