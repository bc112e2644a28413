// Package term builds simplified, shared expressions over the cells of a state.
//
// A term is total: in every state it has a value, which lies between its Lo and Hi, and nothing
// on the way to it overflows 32 bits or divides by zero. So a target may evaluate terms in any
// order, lazily or not. Whoever builds an arithmetic term must keep to this.
package term

import (
	"encoding/binary"
	"math"
)

// An Op is the operator of a Term.
type Op uint8

// The operators. Not, And and Or take truth values, as does the first operand of If.
const (
	Const   Op = iota // Value
	Cell              // the cell number Value
	Unknown           // a variable of a Loop, or a value not yet chosen
	After             // what variable number Value of Loop holds in the end
	Not
	And
	Or
	Eq
	Lt
	Add
	Sub
	Mul
	Div
	Mod
	BitAnd
	BitOr
	BitXor
	If
	Clamp // an If that replaces a value out of range; see Builder.Clamp
)

// A Term is an expression. Equal terms of one Builder are the same pointer.
type Term struct {
	Op     Op
	Args   []*Term
	Value  int
	Loop   *Loop
	Lo, Hi int
	Bool   bool // a truth value, for targets that tell these from numbers; a Const can be either
	ID     int  // greater than that of any operand

	Size, Depth int  // when written out as a tree
	Loops       bool // it has an After in it
}

// A Loop starts Vars at Init and, for as long as Vars[0] is true, sets them all at once to Next.
type Loop struct{ Vars, Init, Next []*Term }

// A Builder makes terms.
type Builder struct {
	True, False *Term

	known map[string]*Term
	key   []byte
	count int
}

// NewBuilder returns a Builder that has made only True and False.
func NewBuilder() *Builder {
	b := &Builder{known: map[string]*Term{}}
	b.False, b.True = b.Const(0), b.Const(1)
	return b
}

// Count returns the number of terms made so far.
func (b *Builder) Count() int { return b.count }

// Const returns a constant.
func (b *Builder) Const(v int) *Term { return b.intern(Term{Op: Const, Value: v, Lo: v, Hi: v}) }

// Cell returns the value of a cell with the given range.
func (b *Builder) Cell(cell, lo, hi int, isBool bool) *Term {
	return b.intern(Term{Op: Cell, Value: cell, Lo: lo, Hi: hi, Bool: isBool})
}

// Unknown returns a new value of which only the range is known.
func (b *Builder) Unknown(lo, hi int, isBool bool) *Term {
	return b.intern(Term{Op: Unknown, Value: b.count, Lo: lo, Hi: hi, Bool: isBool})
}

// After returns the last value of a loop's variable.
func (b *Builder) After(l *Loop, i int) *Term {
	v := l.Vars[i]
	b.count++
	return &Term{Op: After, Loop: l, Value: i, Lo: v.Lo, Hi: v.Hi, Bool: v.Bool, ID: b.count, Size: 1, Loops: true}
}

func (b *Builder) intern(t Term) *Term {
	t.Lo, t.Hi = fit(t.Lo), fit(t.Hi)
	if t.Lo == t.Hi && t.Op != Const {
		return b.Const(t.Lo)
	}
	b.key = binary.AppendVarint(append(b.key[:0], byte(t.Op)), int64(t.Value))
	t.Size = 1
	for _, a := range t.Args {
		b.key = binary.AppendUvarint(b.key, uint64(a.ID))
		t.Size = min(t.Size+a.Size, math.MaxInt32)
		t.Depth = max(t.Depth, a.Depth+1)
		t.Loops = t.Loops || a.Loops
	}
	if old := b.known[string(b.key)]; old != nil {
		return old
	}
	b.count++
	made := t
	made.ID = b.count
	b.known[string(b.key)] = &made
	return &made
}

func fit(v int) int { return min(max(v, math.MinInt32), math.MaxInt32) }

// Conjuncts returns terms whose conjunction is t, none of them an And.
func Conjuncts(t *Term) []*Term {
	var all []*Term
	seen := map[*Term]bool{}
	var add func(*Term)
	add = func(t *Term) {
		if seen[t] {
			return
		}
		seen[t] = true
		if t.Op != And {
			all = append(all, t)
			return
		}
		for _, a := range t.Args {
			add(a)
		}
	}
	add(t)
	return all
}
