package ground

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/term"
)

// A place is where a value lies: at the one spot whose condition holds.
type place []spot

// A spot is a run of scalars, from offset on.
type spot struct {
	when   *term.Term
	offset int

	owner *frontend.Var
	base  int          // the owner's first address or channel
	terms []*term.Term // in place of an owner: a value that cannot change
}

func (x *executor) temporary(terms ...*term.Term) place { return place{{when: x.True, terms: terms}} }

// declare gives a function's variable new addresses, and a value.
func (x *executor) declare(v *frontend.Var, terms []*term.Term) {
	x.names[v] = place{{when: x.True, owner: v, base: x.free}}
	for _, t := range terms {
		x.set(x.free, t)
		x.free++
	}
}

func (x *executor) place(e *frontend.Expr) place {
	switch e.Op {
	case frontend.OpVar:
		p, ok := x.names[e.Var]
		if !ok {
			if p = (place{{when: x.True, owner: e.Var, base: e.Var.Base}}); e.Var.Storage == frontend.Clocks {
				p[0].base += firstClock
			}
			x.names[e.Var] = p
		}
		return p
	case frontend.OpField:
		p := slices.Clone(x.place(e.Args[0]))
		for i := range p {
			p[i].offset += e.Args[0].Type.Fields[e.Value].Offset
		}
		return p
	case frontend.OpIndex:
		return x.element(e)
	case frontend.OpCond:
		var p place
		c := x.condition(e.Args[0])
		way := func(when *term.Term, e *frontend.Expr) func() {
			return func() {
				for _, s := range x.place(e) {
					s.when = x.And(when, s.when)
					p = append(p, s)
				}
			}
		}
		x.fork(c, way(c, e.Args[1]), way(x.Not(c), e.Args[2]))
		return p
	}
	return x.temporary(x.value(e)...)
}

func (x *executor) element(e *frontend.Expr) place {
	array, whole := e.Args[0].Type, x.place(e.Args[0])
	index := x.confine(x.scalar(e.Args[1]), array.Lo, array.Hi, e.Pos, func() string {
		return fmt.Sprintf("index %%d is out of the bounds %s%s", extent(array), whole.of())
	})
	if index.Op != term.Const && len(whole) > 0 && whole[0].owner != nil && whole[0].owner.Storage == frontend.State {
		x.noteIndex(index)
	}
	var p place
	for i := index.Lo; i <= index.Hi; i++ {
		chosen := x.Eq(index, x.Const(i))
		for _, s := range whole {
			if s.when = x.And(s.when, chosen); s.when != x.False {
				s.offset += (i - array.Lo) * array.Elem.Size
				p = append(p, s)
			}
		}
		x.tick(len(whole))
	}
	return p
}

func (p place) of() string {
	if len(p) == 0 || p[0].owner == nil {
		return ""
	}
	return " of " + p[0].owner.Name
}

func (x *executor) loadSpot(s spot, i int) *term.Term {
	switch {
	case s.owner == nil:
		return s.terms[s.offset+i]
	case s.owner.Storage == frontend.Constant:
		return x.Const(s.owner.Values[s.offset+i])
	}
	return x.get(s.base + s.offset + i)
}

// load returns scalar i of a place. A place with no spot follows a certain fault.
func (x *executor) load(p place, i int) *term.Term {
	t := x.False
	for n, s := range slices.Backward(p) {
		if n == len(p)-1 {
			t = x.loadSpot(s, i)
		} else {
			t = x.Ite(s.when, x.loadSpot(s, i), t)
		}
	}
	x.tick(len(p))
	return t
}

// assign writes scalar i of a place, and returns the value as it was stored.
func (x *executor) assign(p place, i int, t *term.Term, pos frontend.Pos) *term.Term {
	stored := t
	for _, s := range p {
		address, leaf := s.base+s.offset+i, s.owner.Type.Leaf(s.offset+i)
		name := s.owner.Name
		if address < firstLocal {
			name = x.g.Model.Cells[address].Name
		}
		context, path := x.context, x.path
		x.context = x.And(context, s.when)
		value := x.convert(t, leaf, name, pos)
		if x.context = context; len(p) > 1 {
			x.path = path
		}
		x.set(address, x.Ite(s.when, value, x.held(address)))
		if leaf.Kind == frontend.Bool || len(p) == 1 {
			stored = x.Ite(s.when, value, stored)
		}
	}
	x.tick(len(p))
	return stored
}

// extent spells the values of an integer, or the indices of an array.
func extent(t *frontend.Type) string {
	return "[" + t.Enum.Spell(t.Lo) + "," + t.Enum.Spell(t.Hi) + "]"
}

// convert makes a value fit a scalar type, or faults.
func (x *executor) convert(t *term.Term, to *frontend.Type, name string, pos frontend.Pos) *term.Term {
	if to.Kind == frontend.Bool {
		return x.Truth(t)
	}
	return x.confine(t, to.Lo, to.Hi, pos, func() string {
		return fmt.Sprintf("%%d is out of the range %s of %s", extent(to), name)
	})
}

func (x *executor) convertAll(terms []*term.Term, to *frontend.Type, name string, pos frontend.Pos) []*term.Term {
	converted := make([]*term.Term, len(terms))
	for i, t := range terms {
		converted[i] = x.convert(t, to.Leaf(i), name, pos)
	}
	return converted
}
