package randnet

import (
	"fmt"
	"slices"
	"strings"
)

type variable struct {
	name     string
	typ      *typ
	readOnly bool
	meta     bool
}

// A scope is what an expression may use.
type scope struct {
	vars      []variable
	funcs     []function
	effects   bool        // it may change variables
	tests     []string    // location tests, and deadlock
	templates []*template // those whose agents it may name
}

func (s scope) with(vars ...variable) scope {
	s.vars = slices.Concat(s.vars, vars)
	return s
}

func (s scope) pure() scope {
	s.effects = false
	return s
}

func writable(v variable) bool { return !v.readOnly }

func (g *generator) declareGlobals() (global scope) {
	// Every type that cannot be written as a number needs a variable to take its values from.
	for _, t := range g.types {
		if t.kind == scalarSet || !t.numeric() && g.chance(60) {
			global = global.with(g.declareVariable("", "g", t))
		}
	}
	for range g.between(1, 2) {
		global = global.with(g.declareVariable("", "g", pick(g, filter(g.types, (*typ).numeric)...)))
	}
	if t := g.types[len(g.types)-1]; !t.holds(scalarSet) && g.chance(20) {
		table := variable{name: g.fresh("K"), typ: t, readOnly: true}
		g.line("const %s = %s;", t.declare(table.name), g.literal(t))
		global = global.with(table)
	}
	if g.has(functions) {
		for range g.between(1, 3) {
			global.funcs = append(global.funcs, g.declareFunction("", global))
		}
	}
	return global
}

func (g *generator) declareVariable(indent, prefix string, t *typ) variable {
	v := variable{name: g.fresh(prefix), typ: t, meta: g.uses(meta, 35)}
	text := t.declare(v.name)
	if v.meta {
		text = "meta " + text
	}
	if !t.holds(scalarSet) && g.chance(30) {
		text += " = " + g.literal(t)
	}
	g.line("%s%s;", indent, text)
	return v
}

// parts lists a variable and its parts of each type, with a hole for each index.
func parts(v variable, indices []*typ) []part {
	all := []part{{v, indices}}
	inner := v
	if v.typ.kind == array {
		inner.name, inner.typ = v.name+"[#]", v.typ.elem
		return append(all, parts(inner, append(slices.Clip(indices), v.typ.index))...)
	}
	for _, f := range v.typ.fields {
		inner.name, inner.typ, inner.meta = v.name+"."+f.name, f.typ, v.meta || f.meta
		all = append(all, parts(inner, indices)...)
	}
	return all
}

type part struct {
	variable
	indices []*typ
}

// fill writes the part with an index in each hole.
func (p part) fill(index func(*typ) string) variable {
	for _, t := range p.indices {
		p.name = strings.Replace(p.name, "#", index(t), 1)
	}
	return p.variable
}

// place picks a variable or a part of one that passes a test, leaning to the innermost variables.
func (g *generator) place(s scope, depth int, suits func(variable) bool) (variable, bool) {
	var all []part
	for _, v := range s.vars {
		all = append(all, filter(parts(v, nil), func(p part) bool { return suits(p.variable) })...)
	}
	if len(all) == 0 {
		return variable{}, false
	}
	chosen := all[max(g.random.IntN(len(all)), g.random.IntN(len(all))-1)]
	return chosen.fill(func(index *typ) string {
		if index.kind != scalarSet && (depth < 0 || g.chance(35)) {
			return g.fixedIndex(index)
		}
		return g.valueOf(index, s.pure(), depth-1)
	}), true
}

func (g *generator) fixedIndex(index *typ) string { return fmt.Sprint(g.between(index.lo, index.hi)) }

// valueOf writes a value that suits a type, or "" if the scope has no such array or struct.
func (g *generator) valueOf(t *typ, s scope, depth int) string {
	if t.kind == boolean && g.chance(80) {
		return g.condition(s, depth)
	}
	if t.numeric() && g.chance(75) {
		return g.number(s, depth, t.lo, t.hi)
	}
	if depth > 0 && !t.numeric() && g.chance(50) {
		if call, _ := g.call(s, depth-1, func(f function) bool { return f.result == t }); call != "" {
			return call
		}
	}
	if depth < -1 {
		s.vars = filter(s.vars, func(v variable) bool { return v.typ == t }) // an index may not need another
	}
	if v, ok := g.place(s, depth, func(v variable) bool { return v.typ == t }); ok {
		return v.name
	}
	if t.numeric() {
		return g.literal(t)
	}
	return ""
}
