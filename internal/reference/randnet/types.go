package randnet

import (
	"fmt"
	"slices"
	"strings"
)

type kind int

const (
	ranged kind = iota
	boolean
	plain // an int that the network keeps within lo..hi
	scalarSet
	array
	record
)

type typ struct {
	kind       kind
	name, dims string // what a declaration writes before and after the variable
	lo, hi     int
	names      []string // of an enumeration
	index      *typ
	elem       *typ
	fields     []variable
}

var boolType = &typ{kind: boolean, name: "bool", hi: 1}

func intType(lo, hi int) *typ { return &typ{name: fmt.Sprintf("int[%d,%d]", lo, hi), lo: lo, hi: hi} }

func (t *typ) numeric() bool              { return t.kind <= plain }
func (t *typ) declare(name string) string { return t.name + " " + name + t.dims }

// holds tells whether t or any part of it is of a kind.
func (t *typ) holds(k kind) bool {
	return t.kind == k || t.elem != nil && t.elem.holds(k) ||
		slices.ContainsFunc(t.fields, func(f variable) bool { return f.typ.holds(k) })
}

// holdsMeta tells whether v or any part of it is meta.
func (v variable) holdsMeta() bool {
	return slices.ContainsFunc(parts(v, nil), func(p part) bool { return p.meta })
}

func (g *generator) declareTypes() {
	lo := pick(g, 0, 0, 1, 2)
	if g.uses(negatives, 30) {
		lo = -1
	}
	g.line("const int LO = %d;", lo)
	g.line("typedef int[LO,LO+1] id_t;")
	if g.has(rareForms) {
		g.line(`const string WORD = "%s";`, pick(g, "yes", "no"))
		g.line("double unused = 0.5e-1 * LO;")
	}
	g.id = &typ{name: "id_t", lo: lo, hi: lo + 1}
	g.types = append(repeat(3, g.numericType), boolType, g.id)
	if g.has(scalarSets) {
		n := g.between(2, 3)
		g.types = append(g.types, g.typedef(&typ{kind: scalarSet, name: fmt.Sprintf("scalar[%d]", n), hi: n - 1}))
	}
	for _, f := range shuffled(g, []feature{arrays, arrays, structs}) {
		switch {
		case !g.has(f):
		case f == arrays:
			g.types = append(g.types, g.arrayType())
		default:
			g.types = append(g.types, g.structType())
		}
	}
}

func (g *generator) numericType() *typ {
	lo := pick(g, 0, 0, 0, 0, 1, 3)
	if g.uses(negatives, 70) {
		lo = g.between(-3, -1)
	}
	t := intType(lo, lo+pick(g, 1, 2, 2, 2, 3, 3, 4, 6))
	switch {
	case g.uses(plainInts, 70):
		return &typ{kind: plain, name: "int", lo: min(t.lo, 0), hi: max(t.hi, 0) + pick(g, 0, 0, 0, 5, 30, 300)}
	case g.chance(20):
		return g.typedef(t)
	case g.has(rareForms) && t.lo == 0:
		return g.enum(t)
	}
	return t
}

// enum names the values of t, which start at 0.
func (g *generator) enum(t *typ) *typ {
	named := *t
	named.name, named.names = g.fresh("t"), repeat(t.hi+1, func() string { return g.fresh("e") })
	if list := commas(named.names); t.hi%2 == 0 {
		g.line("enum %s { %s };", named.name, list)
	} else {
		g.line("typedef enum { %s } %s;", list, named.name)
	}
	return &named
}

func (g *generator) typedef(t *typ) *typ {
	named := *t
	named.name, named.dims = g.fresh("t"), ""
	g.line("typedef %s;", t.declare(named.name))
	return &named
}

// partType picks the type of an element or field. It leans to the latest type, so that types nest.
func (g *generator) partType() *typ {
	if latest := g.types[len(g.types)-1]; g.chance(35) {
		return latest
	}
	return pick(g, append(filter(g.types, (*typ).numeric), boolType)...)
}

func (g *generator) arrayType() *typ {
	index := pick(g, g.id, g.id, intType(0, 1), intType(0, 2), intType(1, 2))
	if sets := filter(g.types, func(t *typ) bool { return t.kind == scalarSet }); len(sets) > 0 && g.chance(50) {
		index = sets[0]
	}
	size := index.name
	if strings.HasPrefix(size, "int[0,") {
		size = fmt.Sprint(index.hi + 1)
	}
	elem := g.partType()
	t := &typ{kind: array, name: elem.name, dims: "[" + size + "]" + elem.dims, index: index, elem: elem}
	if g.chance(35) {
		return g.typedef(t)
	}
	return t
}

func (g *generator) structType() *typ {
	t := &typ{kind: record, name: "struct { "}
	for range 2 {
		field := variable{name: g.fresh("m"), typ: g.partType()}
		if field.meta = g.uses(meta, 30); field.meta {
			t.name += "meta "
		}
		t.fields = append(t.fields, field)
		t.name += field.typ.declare(field.name) + "; "
	}
	t.name += "}"
	return g.typedef(t)
}

// literal writes an initialiser.
func (g *generator) literal(t *typ) string {
	var parts []string
	switch t.kind {
	case boolean:
		return pick(g, "true", "false")
	case array:
		parts = repeat(t.index.hi-t.index.lo+1, func() string { return g.literal(t.elem) })
	case record:
		for _, f := range t.fields {
			parts = append(parts, g.literal(f.typ))
		}
		if g.uses(rareForms, 70) {
			for i, f := range t.fields {
				parts[i] = f.name + ": " + parts[i]
			}
			parts = shuffled(g, parts)
		}
	default:
		n := g.between(t.lo, t.hi)
		if t.names != nil {
			return t.names[n]
		}
		return fmt.Sprint(n)
	}
	return "{" + commas(parts) + "}"
}
