package frontend

import (
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

// declarationType resolves the type that d starts with, and declares the names of an enumeration there.
func (r *resolver) declarationType(d *syntax.Decl) declared {
	if e := d.Type.Enum; e != nil && e.Constants != nil {
		r.declareEnum(e, r.enumType(d))
	}
	return r.baseType(d.Type)
}

// enumType gives the one type of a declaration, so that the instances of a template agree on it.
func (r *resolver) enumType(d *syntax.Decl) *Type {
	e := d.Type.Enum
	if r.enums[e] == nil {
		enum := &Enum{Name: e.Name.Text, Constants: mapped(e.Constants, func(c syntax.Enumerator) string { return c.Name.Text })}
		if d.Typedef && len(d.Vars) > 0 && d.Vars[0].Dims == nil {
			enum.Name = d.Vars[0].Name.Text
		}
		r.enums[e] = &Type{Kind: Int, Hi: len(e.Constants) - 1, Size: 1, Enum: enum}
		r.model.Enums = append(r.model.Enums, enum)
	}
	return r.enums[e]
}

func (r *resolver) declareEnum(e *syntax.Enum, t *Type) {
	if e.Name.Text != "" {
		r.declare(e.Name, func() *symbol { return &symbol{typ: &declared{Type: t}} })
	}
	for i, c := range e.Constants {
		r.spend(at(c.Name.Pos), 1)
		r.declare(c.Name, func() *symbol {
			return &symbol{value: constant(at(c.Name.Pos), t, i), readOnly: true}
		})
	}
	r.try(func() {
		for i, c := range e.Constants {
			if c.Value != nil && r.integer(c.Value) != i {
				panic(failf(at(c.Value.Start()), "an enumeration counts from 0 in steps of 1, so %s can only be %d; leave the value out, or declare a const int", c.Name.Text, i))
			}
		}
	})
}

// enumeration resolves a type that starts with "enum".
func (r *resolver) enumeration(pos Pos, e *syntax.Enum) declared {
	if e.Constants != nil {
		if r.enums[e] == nil {
			panic(failf(pos, "an enumeration cannot be declared here; write enum Name { ... }; before, and its name here"))
		}
		return declared{Type: r.enums[e]}
	}
	r.sawName(at(e.Name.Pos), e.Name.Text)
	sym := r.lookup(e.Name.Text)
	if sym == nil || !sym.isEnum() {
		panic(failf(at(e.Name.Pos), "no enumeration %q%s", e.Name.Text, didYouMean(e.Name.Text, r.scope.visible(nil, (*symbol).isEnum))))
	}
	return *sym.typ
}

func (s *symbol) isEnum() bool { return s.typ != nil && s.typ.Kind == Int && s.typ.Enum != nil }

// repeatsEnum reports whether d is C's typedef enum Name { ... } Name, in which v declares nothing new.
func (r *resolver) repeatsEnum(d *syntax.Decl, v *syntax.Declarator) bool {
	e := d.Type.Enum
	return d.Typedef && e != nil && e.Name.Text == v.Name.Text && d.Type.Prefixes == nil && v.Dims == nil && v.Init == nil &&
		r.scope.symbols[v.Name.Text] != nil
}

// expectedConstant resolves e if it is a constant of the enumeration that t is, or is indexed by, and no
// name in scope; else it gives nil. So a property can say P.mode == IDLE, as a trace does, of a template's own IDLE.
func (r *resolver) expectedConstant(e *syntax.Expr, t *Type) *Expr {
	if !r.query || t.Enum == nil || e.Kind != syntax.Ident || r.lookup(e.Op) != nil || r.merged[e.Op] != nil {
		return nil
	}
	if i := slices.Index(t.Enum.Constants, e.Op); i >= 0 {
		return constant(r.visit(e), indexType(t), i)
	}
	return nil
}

// mustBeUnambiguous refuses a name that looks like a constant of the expected enumeration, but whose
// scope gives it another value.
func (r *resolver) mustBeUnambiguous(e *syntax.Expr, want *Type) {
	if want.Kind != Int || want.Enum == nil || e.Kind != syntax.Ident {
		return
	}
	i, sym := slices.Index(want.Enum.Constants, e.Op), r.lookup(e.Op)
	if i < 0 || sym == nil && r.merged[e.Op] == nil || sym != nil && sym.value != nil && sym.value.Op == OpConst && sym.value.Value == i {
		return
	}
	panic(failf(at(e.Pos), "%q is ambiguous: in %s it is %d, but here the name means something else; write the number, or rename one", e.Op, want.Enum.describe(), i))
}

// subscript resolves an index into the array t, or an agent's parameter of the range t.
func (r *resolver) subscript(e *syntax.Expr, t *Type) *Expr {
	i := r.expectedConstant(e, t)
	if i == nil {
		i = r.scalar(e)
	}
	if t.Enum != nil {
		r.checkEnums(e, indexType(t), i.Type)
	}
	return i
}

// indexType gives the type of the indices of an array, or of the values of an integer.
func indexType(t *Type) *Type { return &Type{Kind: Int, Lo: t.Lo, Hi: t.Hi, Size: 1, Enum: t.Enum} }

// checkEnums warns if e, of type got, brings one enumeration where the alike type want has another.
func (r *resolver) checkEnums(e *syntax.Expr, want, got *Type) {
	r.mustBeUnambiguous(e, want)
	switch {
	case want == got:
	case want.Enum != nil && got.Enum != nil && want.Enum != got.Enum:
		r.warn(at(e.Start()), "expected "+want.Enum.describe()+" but found "+got.Enum.describe()+"; add 0 to a value if its number is meant")
	case want.Kind == Array:
		r.checkEnums(e, want.Elem, got.Elem)
	case want.Kind == Struct:
		for i, f := range want.Fields {
			r.checkEnums(e, f.Type, got.Fields[i].Type)
		}
	}
}

func (e *Enum) describe() string {
	if e.Name == "" {
		return "enum {" + listed(e.Constants) + "}"
	}
	return "enum " + e.Name
}

// ofEnum gives a scalar as a value of an enumeration, or with nil as a plain number. Its range stays.
func ofEnum(e *Expr, enum *Enum) *Expr {
	if e.Type.Enum == enum {
		return e
	}
	value, t := *e, *e.Type
	value.Type, t.Enum = &t, enum
	return &value
}
