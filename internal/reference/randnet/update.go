package randnet

import "fmt"

// An update changes variables. It keeps them in range if its condition holds, or if it has none.
type update struct{ condition, text string }

func (g *generator) update(s scope, depth int) update {
	if g.uses(functions, 50) {
		if call, _ := g.call(s, depth, func(f function) bool { return f.effects }); call != "" {
			return update{text: call}
		}
	}
	to, ok := g.place(s, depth-1, func(v variable) bool { return !v.readOnly && (v.typ.numeric() || g.chance(50)) })
	if !ok {
		return update{text: g.integer(s, depth).text}
	}
	if to.typ.numeric() && g.uses(nestedEffects, 25) {
		return update{text: g.choice(to, s, depth)}
	}
	if to.typ.numeric() && to.typ.kind != boolean && g.chance(35) {
		return g.compound(to, s.pure(), depth)
	}
	return update{text: g.target(to, s) + pick(g, " = ", " = ", " = ", " := ") + g.valueOf(to.typ, s, depth)}
}

// target writes what stands for the variable to, or for another of its type.
func (g *generator) target(to variable, s scope) string {
	switch {
	case g.uses(allOperators, 15):
		if other, ok := g.place(s, 0, func(v variable) bool { return !v.readOnly && v.typ == to.typ }); ok {
			return fmt.Sprintf("(%s ? %s : %s)", g.condition(s, 0), g.target(to, s), other.name)
		}
	case !g.uses(rareForms, 20):
	case to.typ.kind == plain:
		return "(--(++" + to.name + "))"
	default:
		return "(" + g.target(to, s) + " = " + g.valueOf(to.typ, s, 0) + ")"
	}
	return to.name
}

// choice writes a ?: that assigns to in one branch. The other assigns too, or is just a variable.
func (g *generator) choice(to variable, s scope, depth int) string {
	assign := func(v variable) string { return "(" + v.name + " = " + g.valueOf(v.typ, s, depth-1) + ")" }
	other, ok := g.place(s, 0, func(v variable) bool { return !v.readOnly && v.typ.numeric() })
	if !ok {
		other = to
	}
	if g.chance(50) {
		other.name = assign(other)
	}
	branches := shuffled(g, []string{assign(to), other.name})
	return fmt.Sprintf("(%s ? %s : %s)", g.condition(s, 0), branches[0], branches[1])
}

func (g *generator) compound(to variable, s scope, depth int) (u update) {
	switch {
	case g.uses(allOperators, 60):
		op := pick(g, "+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>")
		by := g.operand(op, s, depth-1).text
		result := fmt.Sprintf("(%s %s %s)", to.name, op, by)
		u = update{fmt.Sprintf("((%s >= %d) && (%s <= %d))", result, to.typ.lo, result, to.typ.hi), to.name + " " + op + "= " + by}
	case g.chance(65):
		u = update{fmt.Sprintf("(%s < %d)", to.name, to.typ.hi), pick(g, to.name+"++", "++"+to.name, to.name+" += 1")}
	default:
		u = update{fmt.Sprintf("(%s > %d)", to.name, to.typ.lo), pick(g, to.name+"--", "--"+to.name, to.name+" -= 1")}
	}
	if to.typ.kind != plain && g.careless() {
		u.condition = ""
	}
	return u
}

// inline writes an update as one expression.
func (u update) inline() string {
	if u.condition == "" {
		return u.text
	}
	return fmt.Sprintf("(%s ? (%s) : 0)", u.condition, u.text)
}

// effect writes an integer expression that also changes a variable, if there is one to change.
func (g *generator) effect(s scope, depth int) expr {
	to, ok := g.place(s, depth, func(v variable) bool { return !v.readOnly && v.typ.numeric() })
	switch {
	case !ok:
		return expr{}
	case to.typ.kind != boolean && g.chance(50):
		return expr{"(" + g.compound(to, s.pure(), depth).inline() + ")", min(to.typ.lo, 0), max(to.typ.hi, 0)}
	}
	return expr{"(" + to.name + " = " + g.valueOf(to.typ, s, depth) + ")", to.typ.lo, to.typ.hi}
}
