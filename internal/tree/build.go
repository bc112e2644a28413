package tree

import (
	"math"

	"github.com/symabs/symabs/frontend"
)

// The types of computed values.
var (
	Bool = &frontend.Type{Kind: frontend.Bool, Hi: 1, Size: 1}
	Int  = Range(math.MinInt32, math.MaxInt32)
	Void = &frontend.Type{}
)

// Range returns the type int[lo,hi].
func Range(lo, hi int) *frontend.Type {
	return &frontend.Type{Kind: frontend.Int, Lo: lo, Hi: hi, Size: 1}
}

// Array returns the type of n elements, indexed from 0.
func Array(n int, elem *frontend.Type) *frontend.Type {
	return &frontend.Type{Kind: frontend.Array, Hi: n - 1, Size: n * elem.Size, Elem: elem}
}

// Compound tells whether t is an array or a struct.
func Compound(t *frontend.Type) bool { return t.Kind == frontend.Array || t.Kind == frontend.Struct }

// Const returns a constant of a scalar type.
func Const(t *frontend.Type, value int) *frontend.Expr {
	return &frontend.Expr{Op: frontend.OpConst, Type: t, Value: value}
}

// Name returns the expression that names v.
func Name(v *frontend.Var) *frontend.Expr {
	return &frontend.Expr{Op: frontend.OpVar, Type: v.Type, Var: v}
}

// Index returns array[i].
func Index(array, i *frontend.Expr) *frontend.Expr {
	return &frontend.Expr{Op: frontend.OpIndex, Type: array.Type.Elem, Args: []*frontend.Expr{array, i}}
}

// Scalar returns the place of the scalar at an offset into v.
func Scalar(v *frontend.Var, offset int) *frontend.Expr {
	e := Name(v)
	for t := e.Type; Compound(t); t = e.Type {
		if t.Kind == frontend.Array {
			e, offset = Index(e, Const(Int, t.Lo+offset/t.Elem.Size)), offset%t.Elem.Size
			continue
		}
		i := len(t.Fields) - 1
		for t.Fields[i].Offset > offset {
			i--
		}
		e = &frontend.Expr{Op: frontend.OpField, Type: t.Fields[i].Type, Value: i, Args: []*frontend.Expr{e}}
		offset -= t.Fields[i].Offset
	}
	return e
}

// List returns the initialiser of type t whose scalars, by offset, are given by scalar.
func List(t *frontend.Type, scalar func(offset int) *frontend.Expr) *frontend.Expr {
	offset := -1
	var build func(*frontend.Type) *frontend.Expr
	build = func(t *frontend.Type) *frontend.Expr {
		if !Compound(t) {
			offset++
			return scalar(offset)
		}
		list := &frontend.Expr{Op: frontend.OpList, Type: t}
		for _, f := range t.Fields {
			list.Args = append(list.Args, build(f.Type))
		}
		for i := t.Lo; t.Kind == frontend.Array && i <= t.Hi; i++ {
			list.Args = append(list.Args, build(t.Elem))
		}
		return list
	}
	return build(t)
}

// Assign returns place = value.
func Assign(place, value *frontend.Expr) *frontend.Expr {
	return &frontend.Expr{Op: frontend.OpAssign, Type: place.Type, Args: []*frontend.Expr{place, value}}
}

// Test applies an operator that gives a truth value.
func Test(op frontend.Op, args ...*frontend.Expr) *frontend.Expr {
	return &frontend.Expr{Op: op, Type: Bool, Args: args}
}

// And returns the conjunction of those conditions that are not nil, or nil if there are none.
func And(conditions ...*frontend.Expr) *frontend.Expr {
	var args []*frontend.Expr
	for _, e := range conditions {
		args = append(args, Conjuncts(e)...)
	}
	switch len(args) {
	case 0:
		return nil
	case 1:
		return args[0]
	}
	return Test(frontend.OpAnd, args...)
}

// Or returns the disjunction of one condition or more.
func Or(conditions ...*frontend.Expr) *frontend.Expr {
	if len(conditions) == 1 {
		return conditions[0]
	}
	return Test(frontend.OpOr, conditions...)
}

// Conjuncts takes a conjunction apart, and leaves out what is plainly true.
func Conjuncts(e *frontend.Expr) (all []*frontend.Expr) {
	if e == nil || e.Op == frontend.OpConst && e.Value != 0 {
		return nil
	}
	if e.Op != frontend.OpAnd {
		return []*frontend.Expr{e}
	}
	for _, arg := range e.Args {
		all = append(all, Conjuncts(arg)...)
	}
	return all
}
