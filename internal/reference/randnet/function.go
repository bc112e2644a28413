package randnet

import (
	"fmt"
	"strings"
)

type function struct {
	name    string
	result  *typ // nil for void
	params  []parameter
	effects bool
}

type parameter struct {
	variable
	reference bool
}

func (p parameter) declare() string {
	name := p.name
	if p.reference {
		name = "&" + name
	}
	if p.readOnly {
		return "const " + p.typ.declare(name)
	}
	return p.typ.declare(name)
}

// call writes a call of a function that passes a test, or "" if it finds none with arguments.
func (g *generator) call(s scope, depth int, suits func(function) bool) (string, function) {
	funcs := filter(s.funcs, func(f function) bool { return suits(f) && (s.effects || !f.effects) })
	if len(funcs) == 0 {
		return "", function{}
	}
	f := pick(g, funcs...)
	args := make([]string, len(f.params))
	for i, p := range f.params {
		if p.reference {
			v, _ := g.place(s, depth, func(v variable) bool { return v.typ == p.typ && (p.readOnly || !v.readOnly) })
			if args[i] = v.name; v.name != "" && s.effects && !v.readOnly {
				args[i] = g.target(v, s.pure())
			}
		} else {
			args[i] = g.valueOf(p.typ, s, depth)
		}
		if args[i] == "" {
			return "", f
		}
	}
	return f.name + "(" + commas(args) + ")", f
}

// declareFunction writes a function. One without effects changes only its own variables.
func (g *generator) declareFunction(indent string, outer scope) function {
	f := function{name: g.fresh("f"), effects: g.chance(55)}
	s := scope{funcs: filter(outer.funcs, func(callee function) bool { return f.effects || !callee.effects }), effects: true}
	for _, v := range outer.vars {
		v.readOnly = v.readOnly || !f.effects
		s = s.with(v)
	}
	var params []string
	for range g.between(0, 2) {
		like, _ := g.place(outer, -1, writable)
		p := parameter{variable{name: g.fresh("p"), typ: like.typ}, g.chance(45)}
		p.readOnly = p.reference && !f.effects || g.chance(15)
		f.params, params, s = append(f.params, p), append(params, p.declare()), s.with(p.variable)
	}
	result := "void"
	if !f.effects || g.chance(35) {
		like, _ := g.place(outer, -1, func(v variable) bool { return v.typ.dims == "" })
		f.result, result = like.typ, like.typ.name
	}
	g.line("%s%s %s(%s) {", indent, result, f.name, commas(params))
	b := body{g, f, indent + "  "}
	for range g.between(0, 2) {
		s = s.with(b.local(s))
	}
	b.statements(s, 2)
	if f.result != nil && !g.uses(faults, 3) {
		b.line("%s", b.exit(s))
	} else if f.result != nil {
		b.line("if %s %s", g.condition(s, 0), b.exit(s))
	}
	g.line("%s}", indent)
	return f
}

// A body writes the statements of a function at one indentation.
type body struct {
	*generator
	of     function
	indent string
}

func (b body) line(format string, args ...any) { b.generator.line(b.indent+format, args...) }

func (b body) local(s scope) variable {
	like, _ := b.place(s, -1, func(variable) bool { return true })
	v := variable{name: b.fresh("v"), typ: like.typ}
	if b.chance(35) {
		b.line("%s;", v.typ.declare(v.name))
	} else {
		b.line("%s = %s;", v.typ.declare(v.name), b.valueOf(v.typ, s.pure(), 1))
	}
	return v
}

func (b body) exit(s scope) string {
	if b.of.result == nil {
		return "return;"
	}
	return "return " + b.valueOf(b.of.result, s, 1) + ";"
}

func (b body) statements(s scope, depth int) {
	for range b.between(1, 2) {
		switch {
		case depth > 0 && b.chance(35):
			b.loop(s, depth-1)
		case depth > 0 && b.chance(25):
			b.block(fmt.Sprintf("if (%s%s) {", b.prelude(s), b.condition(s, 1)), s, depth-1, "}")
			if b.chance(50) {
				b.block("else {", s, depth-1, "}")
			}
		case b.chance(15):
			b.line("if %s %s", b.condition(s, 1), b.exit(s))
		case b.chance(8) || b.careless():
			b.assertion(s.pure())
		default:
			if u := b.update(s, 1); u.condition == "" {
				b.line("%s;", u.text)
			} else {
				b.line("if %s %s;", u.condition, u.text)
			}
		}
	}
}

// prelude writes what may stand before the last comma of a condition.
func (b body) prelude(s scope) string {
	if !b.uses(rareForms, 40) {
		return ""
	}
	return b.update(s, 0).inline() + ", "
}

func (b body) assertion(s scope) {
	if e := b.integer(s, 1); b.has(faults) {
		b.line("assert (%s != %d);", e.text, b.between(e.lo, e.hi))
	} else {
		b.line("assert (%s <= %d);", e.text, e.hi)
	}
}

func (b body) block(open string, s scope, depth int, end string) {
	b.line("%s", open)
	inner := body{b.generator, b.of, b.indent + "  "}
	if b.chance(15) {
		s = s.with(inner.local(s))
	}
	inner.statements(s, depth)
	b.line("%s", end)
}

// loop writes a loop that ends: only the loop itself moves its counter, and the bound is small.
func (b body) loop(s scope, depth int) {
	counter := variable{name: b.fresh("i"), typ: intType(0, 2), readOnly: true}
	form := pick(b.generator,
		"for (@ : TYPE) {|}",
		"{ int @; for (@ = 0; FIRST@ < BOUND; @++) {|} }",
		"{ int @ = BOUND; while (FIRST@-- > 0) {|} }",
		"{ int[0,3] @; while (@ < 3 && TEST) {|@++; } }",
		"{ int @ = 0; do {|} while (FIRST++@ < BOUND); }")
	if strings.Contains(form, "TYPE") {
		counter.typ = b.rangeType()
	}
	form = strings.NewReplacer("@", counter.name, "TYPE", counter.typ.name, "FIRST", b.prelude(s),
		"BOUND", b.number(s.pure(), 0, 0, 3), "TEST", b.condition(s.pure(), 0)).Replace(strings.Replace(form, "|", "\n", 1))
	open, end, _ := strings.Cut(form, "\n")
	b.block(open, s.with(counter, counter), depth, end)
}
