package frontend

import "github.com/symabs/symabs/frontend/internal/syntax"

// initialValues evaluates an initialiser and appends its scalars to values.
func (r *resolver) initialValues(values []int, name string, e *syntax.Expr, t *Type) []int {
	switch {
	case e.Kind == syntax.Table:
		if all, ok := tableValues(values, e, t); ok {
			return all
		}
		return r.initialValues(values, name, r.expand(e), t)
	case e.Kind == syntax.Number && isScalar(t):
		return append(values, fitted(at(e.Pos), name, t, e.Value))
	case e.Kind == syntax.Braces:
		checkBraces(e, t)
		for i, arg := range e.Args {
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
	if lengths == nil || !isScalar(t) {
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

func checkBraces(e *syntax.Expr, t *Type) {
	want := len(t.Fields)
	if t.Kind == Array {
		want = count(t)
	}
	if want == 0 {
		panic(failf(at(e.Pos), "expected %s but found a list in braces", describe(t)))
	}
	if len(e.Args) != want {
		panic(failf(at(e.Pos), "%s needs %d values here, not %d", describe(t), want, len(e.Args)))
	}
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
