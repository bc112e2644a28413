package frontend

import "slices"

func isScalar(t *Type) bool { return t.Kind == Int || t.Kind == Bool }

// count gives the number of values of a scalar type, or of elements of an array.
func count(t *Type) int { return t.Hi - t.Lo + 1 }

// element gives t without its array dimensions.
func element(t *Type) *Type {
	for t.Kind == Array {
		t = t.Elem
	}
	return t
}

func holdsChannels(t *Type) bool { return element(t).Kind == Chan }

func holdsClocks(t *Type) bool { return element(t).Kind == Clock }

// A likeness says how alike two types must be. Integer ranges never matter.
type likeness uint8

const (
	copyable  likeness = iota // the same lengths and fields
	referable                 // and what is wanted as a boolean is one
	swappable                 // and the same first indices
)

func alike(want, got *Type, how likeness) bool {
	switch {
	case want == got:
		return true
	case want == stringType, got == stringType:
		return false
	case isScalar(want):
		return isScalar(got) && (how == copyable || want.Kind == Int || got.Kind == Bool)
	case want.Kind != got.Kind:
		return false
	case want.Kind == Array:
		return count(want) == count(got) && (how != swappable || want.Lo == got.Lo) && alike(want.Elem, got.Elem, how)
	}
	return slices.EqualFunc(want.Fields, got.Fields, func(a, b Field) bool {
		return a.Name == b.Name && alike(a.Type, b.Type, how)
	})
}

// eachLeaf visits the scalars, channels or clocks of a value in order, with their full names and whether
// they lie in something meta.
func eachLeaf(name string, t *Type, meta bool, visit func(name string, t *Type, meta bool)) {
	switch t.Kind {
	case Array:
		for i := t.Lo; i <= t.Hi; i++ {
			eachLeaf(name+"["+t.Enum.Spell(i)+"]", t.Elem, meta, visit)
		}
	case Struct:
		for _, f := range t.Fields {
			eachLeaf(name+"."+f.Name, f.Type, meta || f.Meta, visit)
		}
	default:
		visit(name, t, meta)
	}
}

// defaultValue is where a scalar with no initialiser starts.
func defaultValue(t *Type) int {
	if t.Lo <= 0 && 0 <= t.Hi {
		return 0
	}
	return t.Lo
}

// locate finds the variable and the offset in it of a place whose indices are constant and in bounds.
func locate(e *Expr) (v *Var, offset int, ok bool) {
	switch e.Op {
	case OpVar:
		return e.Var, 0, true
	case OpField:
		v, offset, ok = locate(e.Args[0])
		return v, offset + e.Args[0].Type.Fields[e.Value].Offset, ok
	case OpIndex:
		if array, i := e.Args[0].Type, e.Args[1]; i.Op == OpConst && array.Lo <= i.Value && i.Value <= array.Hi {
			v, offset, ok = locate(e.Args[0])
			return v, offset + (i.Value-array.Lo)*array.Elem.Size, ok
		}
	}
	return nil, 0, false
}

// roots gives the variables that a place may be a part of.
func roots(place *Expr) []*Var {
	switch place.Op {
	case OpVar:
		return []*Var{place.Var}
	case OpIndex, OpField:
		return roots(place.Args[0])
	case OpCond:
		return append(roots(place.Args[1]), roots(place.Args[2])...)
	}
	return nil
}

// eachRead visits the places of the state and the clocks that e can read, through calls too.
// A variable index counts as reading the whole array.
func eachRead(e *Expr, visit func(read *Expr, v *Var, offset int)) {
	seen := map[*Func]bool{}
	var expr func(*Expr)
	var stmt func(*Stmt)
	expr = func(e *Expr) {
		if v, offset, ok := locate(e); ok {
			if v.Storage == State || v.Storage == Clocks {
				visit(e, v, offset)
			}
			return
		}
		for _, arg := range e.Args {
			expr(arg)
		}
		if e.Op == OpCall && !seen[e.Func] {
			seen[e.Func] = true
			stmt(e.Func.Body)
		}
	}
	stmt = func(s *Stmt) {
		if s.Expr != nil {
			expr(s.Expr)
		}
		for _, inner := range s.Body {
			stmt(inner)
		}
	}
	expr(e)
}
