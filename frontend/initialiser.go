package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// initialValues evaluates an initialiser and appends its scalars to values.
func (r *resolver) initialValues(values []int, name string, e *syntax.Expr, t *Type) []int {
	switch {
	case e.Kind == syntax.Table:
		if all, ok := tableValues(values, e, t); ok {
			return all
		}
		return r.initialValues(values, name, r.expand(e), t)
	case e.Kind == syntax.Number && isScalar(t) && t != stringType:
		return append(values, fitted(at(e.Pos), name, t, e.Value))
	case e.Kind == syntax.Braces:
		for i, arg := range r.parts(e, t) {
			values = r.initialValues(values, name, arg, part(t, i))
		}
		return values
	}
	for i, value := range r.evaluate(r.valueOf(e, t)) {
		values = append(values, fitted(at(e.Start()), name, t.Leaf(i), value))
	}
	return values
}

// tableValues is the short cut of initialValues for a table of numbers with nothing wrong in it.
func tableValues(values []int, table *syntax.Expr, t *Type) ([]int, bool) {
	var lengths []int
	for ; t.Kind == Array; t = t.Elem {
		lengths = append(lengths, count(t))
	}
	if lengths == nil || !isScalar(t) || t == stringType {
		return nil, false
	}
	all, ok := table.Numbers(values, lengths)
	for i := len(values); ok && i < len(all); i++ {
		all[i], ok = fit(t, all[i])
	}
	return all, ok
}

// expand parses a table, once for all the instances of its template.
func (r *resolver) expand(table *syntax.Expr) *syntax.Expr {
	braces, err := table.Expand()
	if err != nil {
		panic(&failure{pos: at(err.Pos), message: err.Message})
	}
	*table = *braces
	return table
}

// parts gives the initialiser, from those in braces, of each element or field of t.
func (r *resolver) parts(braces *syntax.Expr, t *Type) []*syntax.Expr {
	named := slices.IndexFunc(braces.Args, func(arg *syntax.Expr) bool { return arg.Kind == syntax.Field })
	switch {
	case t.Kind == Struct:
		return r.fieldParts(braces, t, named >= 0)
	case t.Kind != Array:
		panic(failf(at(braces.Pos), "expected %s but found a list in braces", describe(t)))
	case named >= 0:
		panic(failf(at(braces.Args[named].Pos), "only a struct has fields, and this is %s", describe(t)))
	}
	checkLength(braces, t, count(t))
	return braces.Args
}

func checkLength(braces *syntax.Expr, t *Type, want int) {
	if len(braces.Args) != want {
		panic(failf(at(braces.Pos), "%s needs %d values here, not %d", describe(t), want, len(braces.Args)))
	}
}

// fieldParts is parts for a struct. As in C, a value with no name goes to the field after the last
// one given. A clock takes none.
func (r *resolver) fieldParts(braces *syntax.Expr, t *Type, named bool) []*syntax.Expr {
	members := slices.DeleteFunc(slices.Clone(r.membersOf(t)), func(m member) bool { return m.unusable.isClock() })
	if !named {
		checkLength(braces, t, len(members))
	}
	given, next := make([]*syntax.Expr, len(members)), 0
	for _, arg := range braces.Args {
		pos := at(arg.Start())
		if arg.Kind == syntax.Field {
			r.sawField(t, arg)
			r.spend(pos, len(members)/64) // for the search
			if next = slices.IndexFunc(members, func(m member) bool { return m.name == arg.Op }); next < 0 {
				panic(r.noField(pos, t, arg.Op))
			}
			arg = arg.Args[0]
		}
		switch {
		case next == len(members):
			panic(failf(pos, "no field comes after %q; name the one that this value is for", members[next-1].name))
		case given[next] != nil:
			panic(failf(pos, "the field %q is given a value twice", members[next].name))
		}
		given[next] = arg
		next++
	}
	var parts []*syntax.Expr
	for i, m := range members {
		switch {
		case given[i] == nil:
			panic(failf(at(braces.Pos), "the field %q is given no value", m.name))
		case m.unusable == double:
			r.disregard(m.name, given[i])
		default:
			parts = append(parts, given[i])
		}
	}
	return parts
}

// part gives the type of element or field number i.
func part(t *Type, i int) *Type {
	if t.Kind == Array {
		return t.Elem
	}
	return t.Fields[i].Type
}

// fitted gives value as the scalar type t stores it.
func fitted(pos Pos, name string, t *Type, value int) int {
	stored, ok := fit(t, value)
	if !ok {
		panic(failf(pos, "%d is outside the range [%d,%d] of %q", value, t.Lo, t.Hi, name))
	}
	return stored
}
