package frontend

import (
	"fmt"
	"math"
	"slices"

	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

var (
	voidType  = &Type{Kind: Void}
	boolType  = &Type{Kind: Bool, Hi: 1, Size: 1}
	chanType  = &Type{Kind: Chan, Size: 1}
	clockType = &Type{Kind: Clock, Size: 1}
	intType   = rangeType(math.MinInt32, math.MaxInt32) // of constants and computed values
	plainInt  = rangeType(math.MinInt16, math.MaxInt16) // "int" with no bounds

	// stringType numbers the constant strings. It is alike to no other type, so a number never shows.
	stringType = rangeType(0, math.MaxInt32)
)

func rangeType(lo, hi int) *Type { return &Type{Kind: Int, Lo: lo, Hi: hi, Size: 1} }

// declared is a type together with what only a declaration cares about.
type declared struct {
	*Type
	constant, meta, urgent, broadcast bool

	unusable unusable // it holds nothing else, and Type is a stand-in
	strings  bool     // it holds some
	depth    int
}

func (r *resolver) baseType(t *syntax.Type) declared {
	d := r.unprefixed(t)
	for _, prefix := range t.Prefixes {
		forChannels := prefix == "urgent" || prefix == "broadcast"
		if forChannels != holdsChannels(d.Type) && prefix != "const" {
			panic(failf(at(t.Pos), "%s cannot be %s", describe(d.Type), prefix))
		}
		d.constant = d.constant || prefix == "const"
		d.meta = d.meta || prefix == "meta"
		d.urgent = d.urgent || prefix == "urgent"
		d.broadcast = d.broadcast || prefix == "broadcast"
	}
	if d.constant {
		d.Type = r.widen(d.Type)
	}
	return d
}

func (r *resolver) unprefixed(t *syntax.Type) declared {
	pos := at(t.Pos)
	switch {
	case t.Lo != nil:
		lo, hi := r.integer(t.Lo), r.integer(t.Hi)
		if lo > hi {
			panic(failf(pos, "the range [%d,%d] is empty", lo, hi))
		}
		return declared{Type: rangeType(lo, hi)}
	case t.Int:
		return declared{Type: plainInt}
	case t.Scalar != nil:
		return declared{Type: rangeType(0, r.size(t.Scalar)-1)}
	case t.Fields != nil:
		return r.structType(t)
	case t.Enum != nil:
		return r.enumeration(pos, t.Enum)
	}
	switch t.Name {
	case "bool":
		return declared{Type: boolType}
	case "chan":
		return declared{Type: chanType}
	case "void":
		return declared{Type: voidType}
	case "clock":
		return declared{Type: clockType}
	}
	r.sawType(t)
	switch sym := r.lookup(t.Name); {
	case sym != nil && sym.typ != nil:
		return *sym.typ
	case sym != nil:
		panic(failf(pos, "%q is not a type", t.Name))
	case t.Name == "double":
		return double.standIn()
	case t.Name == "string":
		return declared{Type: stringType, strings: true}
	case t.Name == "enum":
		panic(failf(pos, "no type %q; to declare an enumeration, write enum Name { A, B };", t.Name))
	case t.Name == "observe":
		panic(failf(pos, "no type %q; %s", t.Name, syntax.ObserveHint))
	}
	known := append(r.scope.visible(nil, func(s *symbol) bool { return s.typ != nil }), "int", "bool", "chan", "void", "const")
	panic(failf(pos, "no type %q%s", t.Name, didYouMean(t.Name, known)))
}

func (r *resolver) size(e *syntax.Expr) int {
	n := r.integer(e)
	if n < 1 {
		panic(failf(at(e.Start()), "a size must be at least 1, not %d", n))
	}
	return n
}

func (r *resolver) structType(t *syntax.Type) declared {
	d := declared{Type: &Type{Kind: Struct}}
	seen := map[string]Pos{}
	var members []member
	for _, decl := range t.Fields {
		if decl.Vars == nil || decl.Typedef {
			panic(failf(at(decl.Type.Pos), "a struct holds only fields"))
		}
		base := r.declarationType(decl)
		for _, v := range decl.Vars {
			pos, field := at(v.Name.Pos), r.withDims(base, v.Dims)
			if first, ok := seen[v.Name.Text]; ok {
				panic(redeclared(v.Name, first))
			}
			seen[v.Name.Text] = pos
			switch {
			case v.Init != nil, field.constant, field.Kind == Void:
				panic(failf(pos, "a field cannot be const or void, or have an initialiser"))
			case holdsChannels(field.Type):
				panic(refuse(pos, "a channel in a struct"))
			case holdsClocks(field.Type):
				field.unusable = fieldClock
			}
			if members = append(members, member{v.Name.Text, field.unusable}); field.unusable != "" {
				continue
			}
			d.Fields = append(d.Fields, Field{Name: v.Name.Text, Type: field.Type, Offset: d.Size, Meta: field.meta})
			r.notedField(d.Type, v.Name, field.Type)
			d.strings = d.strings || field.strings
			d.Size += field.Size
			d.depth = max(d.depth, field.depth+1)
			r.spend(pos, 1)
			d.checkLimits(pos)
		}
	}
	switch {
	case d.Fields == nil && slices.ContainsFunc(members, func(m member) bool { return m.unusable == double }):
		return double.standIn()
	case d.Fields == nil:
		return fieldClock.standIn()
	case len(d.Fields) < len(members):
		r.members[d.Type] = members
	}
	return d
}

func (r *resolver) withDims(d declared, dims []*syntax.Dim) declared {
	for _, dim := range slices.Backward(dims) {
		pos, indices := r.indices(dim)
		if d.Kind == Void {
			panic(failf(pos, "there is no array of void"))
		}
		d.Type = &Type{Kind: Array, Lo: indices.Lo, Hi: indices.Hi, Size: count(indices) * d.Size, Elem: d.Type, Enum: indices.Enum}
		d.depth++
		d.checkLimits(pos)
	}
	return d
}

func (r *resolver) indices(dim *syntax.Dim) (Pos, *Type) {
	t := dim.Type
	if t == nil && dim.Size.Kind == syntax.Ident {
		if sym := r.lookup(dim.Size.Op); sym != nil && sym.typ != nil {
			t = &syntax.Type{Pos: dim.Size.Pos, Name: dim.Size.Op}
		}
	}
	if t != nil {
		return at(t.Pos), r.domain(t)
	}
	return at(dim.Size.Start()), rangeType(0, r.size(dim.Size)-1)
}

// domain resolves a type whose values are to be gone through.
func (r *resolver) domain(t *syntax.Type) *Type {
	d := r.baseType(t)
	if !d.isNumber() {
		panic(failf(at(t.Pos), "expected a range of integers, such as int[1,3]"))
	}
	return d.Type
}

// isNumber reports whether d is an integer or a boolean.
func (d declared) isNumber() bool { return isScalar(d.Type) && d.unusable == "" && !d.strings }

// mustNotVary refuses a string that could change.
func (d declared) mustNotVary(pos Pos) {
	if d.strings && !d.constant {
		panic(refuse(pos, "a string that is not const"))
	}
}

func (d declared) checkLimits(pos Pos) {
	if d.Size > limits.ArraySize {
		panic(failf(pos, "this type holds %d values or more, over the limit of %d", d.Size, limits.ArraySize))
	}
	if d.depth > limits.Nesting {
		panic(failf(pos, "this type is nested deeper than the limit of %d", limits.Nesting))
	}
}

// widen gives each plain int in t the 32 bits that it has in a constant.
func (r *resolver) widen(t *Type) *Type {
	if t == plainInt {
		return intType
	}
	if t.Kind != Array && t.Kind != Struct {
		return t
	}
	if r.widened[t] == nil {
		wide := *t
		if t.Kind == Array {
			wide.Elem = r.widen(t.Elem)
		}
		wide.Fields = slices.Clone(t.Fields)
		for i, f := range t.Fields {
			wide.Fields[i].Type = r.widen(f.Type)
		}
		r.widened[t] = &wide
		if members, ok := r.members[t]; ok {
			r.members[&wide] = members
		}
	}
	return r.widened[t]
}

// describe names a type in a message.
func describe(t *Type) string {
	switch t.Kind {
	case Void:
		return "void"
	case Int:
		if t == stringType {
			return "a string"
		}
		if t.Enum != nil {
			return "an " + t.Enum.describe()
		}
		return "an integer"
	case Bool:
		return "a boolean"
	case Chan:
		return "a channel"
	case Clock:
		return "a clock"
	case Array:
		dims := ""
		for ; t.Kind == Array; t = t.Elem {
			dims += fmt.Sprintf("[%d]", count(t))
		}
		if t == stringType {
			return "an array string" + dims
		}
		return "an array " + map[Kind]string{Int: "int", Bool: "bool", Chan: "chan", Clock: "clock", Struct: "struct"}[t.Kind] + dims
	}
	return "a struct {" + listed(fieldNames(t)) + "}"
}

func fieldNames(t *Type) []string {
	return mapped(t.Fields, func(f Field) string { return f.Name })
}
