package ground

import (
	"fmt"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/export/term"
)

// A place is where an expression may point. Unless there was a fault, exactly one spot applies.
type place []spot

// A spot is a part of a variable, or of a value that is stored nowhere.
type spot struct {
	when   *term.Term
	v      *frontend.Var // nil for a value
	value  []*term.Term
	base   int // the variable's first slot
	offset int
}

func (x *machine) place(e *frontend.Expr) place {
	switch e.Op {
	case frontend.OpVar:
		return x.variable(e.Var)
	case frontend.OpField:
		var p place
		for _, s := range x.place(e.Args[0]) {
			s.offset += e.Args[0].Type.Fields[e.Value].Offset
			p = append(p, s)
		}
		return p
	case frontend.OpIndex:
		return x.element(e)
	case frontend.OpCond:
		var p place
		side := func(when *term.Term, arg *frontend.Expr) func() {
			return func() {
				for _, s := range x.place(arg) {
					s.when = x.And(when, s.when)
					p = append(p, s)
				}
			}
		}
		c := x.truth(e.Args[0])
		x.branch(c, side(c, e.Args[1]), side(x.Not(c), e.Args[2]))
		return p
	}
	return place{{when: x.True, value: x.value(e)}}
}

func (x *machine) variable(v *frontend.Var) place {
	switch v.Storage {
	case frontend.Selected:
		return place{{when: x.True, value: []*term.Term{x.selected[v]}}}
	case frontend.Local, frontend.Reference:
		return x.local(v)
	}
	return place{{when: x.True, v: v, base: v.Base}}
}

func (x *machine) element(e *frontend.Expr) place {
	array, t := x.place(e.Args[0]), e.Args[0].Type
	i := x.scalar(e.Args[1])
	x.fault(x.Outside(i, t.Lo, t.Hi), e.Pos, fmt.Sprintf("an index is outside %d..%d", t.Lo, t.Hi))
	var p place
	for _, whole := range array {
		for k := max(t.Lo, i.Lo); k <= min(t.Hi, i.Hi); k++ {
			x.tick()
			s := whole
			s.when = x.And(s.when, x.Eq(i, x.Const(k)))
			s.offset += (k - t.Lo) * t.Elem.Size
			p = append(p, s)
		}
	}
	if p == nil {
		return array[:1]
	}
	return p
}

// load reads the first size scalars at a place. The scalar of a channel is its number.
func (x *machine) load(p place, size int) []*term.Term {
	value := make([]*term.Term, size)
	for k := range value {
		x.tick()
		value[k] = x.scalarAt(p[len(p)-1], k)
		for i := len(p) - 2; i >= 0; i-- {
			value[k] = x.If(p[i].when, x.scalarAt(p[i], k), value[k])
		}
	}
	return value
}

func (x *machine) scalarAt(s spot, k int) *term.Term {
	k += s.offset
	switch {
	case s.v == nil:
		return s.value[k]
	case s.v.Storage == frontend.Constant:
		return x.Const(s.v.Values[k])
	case s.v.Storage == frontend.Channels:
		return x.Const(s.base + k)
	}
	return x.get(s.base + k)
}

// store writes a value, and returns it as it was stored.
func (x *machine) store(p place, value []*term.Term, pos frontend.Pos) []*term.Term {
	for _, s := range p {
		if s.v == nil { // what stands in for a place after a fault
			return value
		}
		for k, t := range value {
			x.tick()
			slot := s.base + s.offset + k
			t = x.convert(t, s.v.Type.Leaf(s.offset+k), s, pos)
			x.set(slot, x.If(s.when, t, x.get(slot)))
		}
	}
	return x.load(p, len(value))
}

// convert fits a scalar to the type of the spot that it goes to.
func (x *machine) convert(t *term.Term, to *frontend.Type, s spot, pos frontend.Pos) *term.Term {
	if to.Kind == frontend.Bool {
		return x.Truth(t)
	}
	if outside := x.Outside(t, to.Lo, to.Hi); outside != x.False {
		x.fault(x.And(s.when, outside), pos, fmt.Sprintf("a value for %s is outside %d..%d", s.v.Name, to.Lo, to.Hi))
	}
	return x.Clamp(t, to.Lo, to.Hi)
}
