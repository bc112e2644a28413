package randnet

import (
	"fmt"
	"slices"
	"strings"
)

func (g *generator) queryScope(global scope) scope {
	s := global
	s.templates = g.templates
	for _, t := range g.templates {
		for _, agent := range t.agents {
			s = t.reveal(s, agent)
		}
	}
	s.vars = shuffled(g, s.vars)
	return s
}

// reveal adds the variables and locations of one agent to a scope.
func (t *template) reveal(s scope, agent string) scope {
	for _, v := range slices.Concat(t.vars, t.params) {
		v.name = agent + "." + v.name
		s = s.with(v)
	}
	s.tests = slices.Clip(s.tests)
	for _, l := range t.locations {
		s.tests = append(s.tests, agent+"."+l)
	}
	return s
}

func (g *generator) declareConstraints(query scope) {
	if g.has(initially) {
		// A free plain int needs bounds, and an array of them would have too many values to try.
		candidates := filter(query.vars, func(v variable) bool {
			return !v.readOnly && (v.typ.kind == plain || !v.typ.holds(plain) && !v.typ.holds(scalarSet) && !indexedBySet(v))
		})
		candidates = candidates[:min(len(candidates), g.between(1, 2))]
		for _, v := range filter(candidates, func(v variable) bool { return v.typ.kind == plain }) {
			g.line("initially (%s >= %d) && (%s <= %d);", v.name, v.typ.lo, v.name, min(v.typ.hi, 5))
		}
		g.line("initially %s;", g.condition(scope{vars: candidates}, 1))
	}
	if g.has(fairness) {
		for range pick(g, 1, 1, 2) {
			g.line("fairness %s;", g.atom(query))
		}
	}
}

func indexedBySet(v variable) bool {
	return len(filter(parts(v, nil), func(p part) bool { return p.typ.kind == array && p.typ.index.kind == scalarSet })) > 0
}

func (g *generator) declareProperties(s scope) {
	// An invariant and a goal, as these have rules of their own, then anything.
	g.line("property %s: %s (%s || %s);", g.fresh("safe"), pick(g, "AG", "A[]"), g.atom(s), g.atom(s))
	g.line("property %s: %s (%s && %s);", g.fresh("goal"), pick(g, "EF", "E<>"), g.atom(s), g.atom(s))
	for range 2 {
		g.line("property %s: %s;", g.fresh("ctl"), g.ctl(s, g.between(1, 3)))
	}
	g.line("property %s: %s;", g.fresh("ltl"), pick(g, "", "A ", "E ")+g.path(s, g.between(2, 3), false))
	switch g.random.IntN(8) {
	case 0, 1, 2:
		g.line("property %s: %s%s;", g.fresh("star"), pick(g, "A ", "E "), g.path(s, 3, true))
	case 3, 4:
		g.line("property %s: %s %s;", g.fresh("idle"), pick(g, "A<>", "E[]"), g.atom(s))
	case 5, 6:
		g.line("property %s: %s --> %s;", g.fresh("leads"), g.atom(s), g.atom(s))
	default:
		of := repeat(g.between(1, 2), func() string { return g.integer(s, 1).text })
		g.line("property %s: %s%s: %s;", g.fresh("extreme"), pick(g, "sup", "inf"), pick(g, "", "{"+g.atom(s)+"}"), commas(of))
	}
	if g.has(faultyMerges) {
		g.line("property %s: AF %s;", g.fresh("ends"), pick(g, "deadlock", pick(g, s.tests...)))
	}
	if g.chance(8) {
		g.line("property %s: %s%s;", g.fresh("deep"), pick(g, "A ", "E "), g.chain(s))
	}
	if g.has(longSums) {
		terms := repeat(g.between(3, 9), func() string { return g.addend(s) })
		g.line("property %s: %s ((%s) %s %d);", g.fresh("tally"), pick(g, "AG", "EF", "AF"), strings.Join(terms, " + "), pick(g, "<=", "==", ">"), g.between(0, 5))
	}
	if g.alarm != "" {
		// Whether an agent may stay where it is turns on the alarm.
		t := pick(g, g.templates...)
		here := pick(g, t.agents...) + "." + pick(g, "l0", "l0", pick(g, t.locations...))
		g.line("property %s: %s;", g.fresh("stays"), pick(g, "E[] "+here, "A<> !"+here, here+" --> !"+here))
	}
}

// chain writes a path formula whose normal form shares its parts, and as a tree would be huge.
func (g *generator) chain(s scope) string {
	atoms := repeat(3, func() string { return g.condition(s, 0) })
	f := pick(g, atoms...)
	if g.chance(25) {
		for range g.between(2, 4) {
			f = fmt.Sprintf("(%s xor (%s %s))", f, pick(g, "X", "F", "G"), pick(g, atoms...))
		}
		return f
	}
	for range g.between(4, 24) {
		f = fmt.Sprintf("(%s W %s)", pick(g, atoms...), f)
	}
	return f
}

// addend writes a variable, or a test of a location.
func (g *generator) addend(s scope) string {
	if v, ok := g.place(s, -1, func(v variable) bool { return v.typ.numeric() }); ok && g.chance(60) {
		return v.name
	}
	return pick(g, s.tests...)
}

func (g *generator) atom(s scope) string {
	if g.chance(8) {
		return pick(g, "(deadlock)", "(!deadlock)", "(deadlock || "+g.condition(s, 0)+")")
	}
	return g.condition(s, pick(g, 0, 0, 0, 1, 1, 2))
}

// connect joins formulas by a Boolean connective, or quantifies one over a type.
func (g *generator) connect(s scope, operand func(scope) string) string {
	switch {
	case g.uses(quantifiers, 30):
		head, inner, _ := g.quantifier(pick(g, "forall", "exists"), s)
		return "(" + head + operand(inner) + ")"
	case g.chance(20):
		return "(!" + operand(s) + ")"
	}
	return "(" + operand(s) + pick(g, " && ", " || ", " imply ") + operand(s) + ")"
}

func (g *generator) ctl(s scope, depth int) string {
	if depth == 0 {
		return g.atom(s)
	}
	operand := func(s scope) string { return g.ctl(s, pick(g, depth-1, depth-1, 0)) }
	switch {
	case depth > 1 && g.chance(25):
		return g.connect(s, operand)
	case depth > 1 && g.chance(15):
		return fmt.Sprintf("(AG (%s imply (%s %s)))", g.atom(s), pick(g, "AF", "AF", "EF", "AX"), g.ctl(s, depth-2))
	case g.chance(25):
		return fmt.Sprintf("(%s (%s %s %s))", pick(g, "A", "E"), operand(s), pick(g, "U", "U", "R", "W"), operand(s))
	}
	return "(" + pick(g, "AG", "AF", "AX", "EG", "EF", "EX") + " " + operand(s) + ")"
}

// path writes a path formula, which has quantifiers inside it only if nested is set.
func (g *generator) path(s scope, depth int, nested bool) string {
	operand := func(s scope) string { return g.path(s, pick(g, depth-1, depth-1, depth-1, 0), nested) }
	switch {
	case depth == 0 && nested && g.chance(35):
		return g.ctl(s, 1)
	case depth == 0:
		return g.atom(s)
	case nested && g.chance(15):
		return "(" + pick(g, "A ", "E ") + g.path(s, depth-1, true) + ")"
	case depth > 1 && g.chance(30):
		return g.connect(s, operand)
	case g.chance(30):
		return "(" + operand(s) + pick(g, " U ", " U ", " R ", " W ") + operand(s) + ")"
	case g.chance(25):
		return pick(g, "(G (F ", "(F (G ") + operand(s) + "))"
	}
	return "(" + pick(g, "X", "F", "G") + " " + operand(s) + ")"
}
