package randnet

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"
)

// An expr is an integer expression, bracketed where it needs it, with bounds on its value.
type expr struct {
	text   string
	lo, hi int
}

func constant(v int) expr {
	if v < 0 {
		return expr{fmt.Sprintf("(%d)", v), v, v}
	}
	return expr{fmt.Sprint(v), v, v}
}

func (v variable) expr() expr { return expr{v.name, v.typ.lo, v.typ.hi} }

// number writes an expression with a value in lo..hi, unless it is careless.
func (g *generator) number(s scope, depth, lo, hi int) string {
	return g.fit(g.integer(s, depth), lo, hi).text
}

func (g *generator) fit(e expr, lo, hi int) expr {
	n := hi - lo + 1
	switch {
	case lo <= e.lo && e.hi <= hi:
		return e
	case e.lo == e.hi:
		return constant(g.between(lo, hi))
	case g.careless():
		return expr{e.text, lo, hi}
	case g.uses(allOperators, 30):
		return expr{fmt.Sprintf("((%s >? %s) <? %s)", e.text, constant(lo).text, constant(hi).text), lo, hi}
	}
	if e.lo < 0 {
		e.text = fmt.Sprintf("(%s + %d)", e.text, -e.lo)
	}
	if e.text = fmt.Sprintf("(%s %% %d)", e.text, n); lo != 0 {
		e.text = fmt.Sprintf("(%s + %s)", e.text, constant(lo).text)
	}
	return expr{e.text, lo, hi}
}

func (g *generator) integer(s scope, depth int) expr {
	switch {
	case depth <= 0 || g.chance(20):
		if v, ok := g.place(s, depth, func(v variable) bool { return v.typ.numeric() }); ok && g.chance(80) {
			return v.expr()
		}
		return constant(g.between(0, 3))
	case g.uses(functions, 35):
		if call, f := g.call(s, depth-1, func(f function) bool { return f.result != nil && f.result.numeric() }); call != "" {
			return expr{call, f.result.lo, f.result.hi}
		}
	case s.effects && g.uses(nestedEffects, 30):
		if e := g.effect(s, depth-1); e.text != "" {
			return e
		}
	case g.uses(quantifiers, 15):
		head, inner, n := g.quantifier("sum", s)
		body := g.integer(inner, depth-1)
		return expr{"(" + head + body.text + ")", n * body.lo, n * body.hi}
	case g.chance(10):
		a, b := g.integer(s, depth-1), g.integer(s, depth-1)
		return expr{fmt.Sprintf("(%s ? %s : %s)", g.condition(s, depth-1), a.text, b.text), min(a.lo, b.lo), max(a.hi, b.hi)}
	case g.uses(allOperators, 20):
		return g.unary(s, depth)
	}
	op := pick(g, "+", "+", "+", "-", "-", "*")
	if g.uses(allOperators, 75) {
		op = pick(g, "*", "/", "/", "%", "%", "**", "<<", ">>", "<?", ">?", "&", "|", "^")
	}
	return binary(g.integer(s, depth-1), op, g.operand(op, s, depth-1))
}

func (g *generator) unary(s scope, depth int) expr {
	switch e := g.integer(s, depth-1); g.random.IntN(5) {
	case 0:
		return expr{"(-" + e.text + ")", -e.hi, -e.lo}
	case 1:
		return expr{"abs(+" + e.text + ")", 0, max(e.hi, -e.lo)}
	case 2:
		// Wide on the way, and past 32 bits if careless.
		scale := constant(1 << 20 / max(e.hi, -e.lo, 1) * 2047)
		if g.careless() || scale.lo == 0 {
			scale = constant(1 << 30)
		}
		return expr{fmt.Sprintf("((%s * %s) / %s)", e.text, scale.text, scale.text), e.lo, e.hi}
	}
	return expr{g.condition(s, depth-1), 0, 1}
}

// operand writes a right operand on which op does not fault, unless it is careless.
func (g *generator) operand(op string, s scope, depth int) expr {
	e := g.integer(s, depth)
	switch op {
	case "/", "%":
		if g.chance(30) {
			return g.fit(e, -3, -1)
		}
		return g.fit(e, 1, 4)
	case "<<", ">>", "**":
		return g.fit(e, 0, 3)
	}
	return e
}

func binary(a expr, op string, b expr) expr {
	size := max(a.hi, -a.lo, 1)
	var ends []int
	switch op {
	case "+":
		ends = []int{a.lo + b.lo, a.hi + b.hi}
	case "-":
		ends = []int{a.lo - b.hi, a.hi - b.lo}
	case "*":
		ends = []int{a.lo * b.lo, a.lo * b.hi, a.hi * b.lo, a.hi * b.hi}
	case "<?", ">?":
		ends = []int{a.lo, a.hi, b.lo, b.hi}
	case "<<":
		size *= 8
	case "**":
		size *= size * size
	case "&", "|", "^":
		size = 1 << bits.Len(uint(max(size, b.hi, -b.lo)))
	}
	switch {
	case ends != nil:
	case a.lo >= 0 && b.lo >= 0:
		ends = []int{0, size}
	default:
		ends = []int{-size, size}
	}
	if slices.Min(ends) < -1<<20 || slices.Max(ends) > 1<<20 {
		return a
	}
	return expr{"(" + a.text + " " + op + " " + b.text + ")", slices.Min(ends), slices.Max(ends)}
}

// quantifier opens a forall, exists or sum over n values, and gives the scope of its body.
func (g *generator) quantifier(word string, s scope) (head string, inner scope, n int) {
	v := variable{name: g.fresh("q"), typ: g.rangeType(), readOnly: true}
	inner = s.pure().with(v, v)
	for _, t := range s.templates {
		if t.free && v.typ == g.id {
			inner = t.reveal(inner, t.name+"("+v.name+")")
		}
	}
	return fmt.Sprintf("%s (%s : %s) ", word, v.name, v.typ.name), inner, v.typ.hi - v.typ.lo + 1
}

// rangeType picks a type with few values.
func (g *generator) rangeType() *typ {
	few := filter(g.types, func(t *typ) bool { return (t.kind == ranged || t.kind == scalarSet) && t.hi-t.lo <= 3 })
	return pick(g, append(few, g.id, intType(0, 2))...)
}

// condition writes a bracketed truth value.
func (g *generator) condition(s scope, depth int) string {
	switch {
	case depth > 0 && g.chance(30):
		op := pick(g, "&&", "||", "||", "imply")
		if g.uses(allOperators, 50) {
			op = pick(g, "and", "or", "xor")
		}
		return "(" + g.condition(s, depth-1) + " " + op + " " + g.condition(s, depth-1) + ")"
	case depth > 0 && g.chance(10):
		return "(" + pick(g, "!", "!", "not ") + g.condition(s, depth-1) + ")"
	case depth > 0 && g.uses(quantifiers, 25):
		head, inner, _ := g.quantifier(pick(g, "forall", "exists"), s)
		return "(" + head + g.condition(inner, depth-1) + ")"
	case depth >= 0 && g.uses(rareForms, 4):
		return "(WORD" + pick(g, " == ", " != ") + pick(g, `"yes"`, `"no"`) + ")"
	case len(s.tests) > 0 && g.uses(rareForms, 10):
		test := pick(g, filter(s.tests, func(test string) bool { return !strings.Contains(test, "."+fusedName) })...)
		return "(" + test[:strings.LastIndex(test, ".")] + ".location" + pick(g, " == ", " != ") + test + ")"
	case len(s.tests) > 0 && g.chance(45):
		return "(" + pick(g, "", "", "!") + pick(g, s.tests...) + ")"
	case depth >= 0 && g.chance(15):
		if v, ok := g.place(s, depth-1, func(v variable) bool { return !v.typ.numeric() }); ok {
			return "(" + v.name + pick(g, " == ", " != ") + g.valueOf(v.typ, s, depth) + ")"
		}
	}
	a := g.integer(s, depth)
	b := constant(g.between(a.lo, min(a.hi, a.lo+8)))
	switch {
	case a.lo == 0 && a.hi == 1 && g.chance(60) || g.chance(3):
		return "(" + pick(g, "!", "!!") + a.text + ")"
	case a.lo == a.hi || g.chance(25):
		b = g.integer(s, depth-1)
	}
	return "(" + a.text + pick(g, " == ", " == ", " != ", " != ", " < ", " <= ", " > ", " >= ") + b.text + ")"
}
