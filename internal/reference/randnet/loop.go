package randnet

const riskyLoop = "spin"

// declareRiskyLoop writes a function whose loop ends for some values of its parameter only. For the
// others it comes back to the same values, or overflows. Whether those
// values are reached is left to chance, and an abstract model reaches more of them.
func (g *generator) declareRiskyLoop(global scope) function {
	t := g.rangeType()
	f := function{name: riskyLoop, result: boolType, params: []parameter{{variable: variable{name: "n", typ: t}}}}
	bad := constant(pick(g, t.hi, t.hi, g.between(t.lo, t.hi))).text
	if v, ok := g.place(global, -1, func(v variable) bool { return v.typ.numeric() && !v.readOnly }); ok && g.chance(50) {
		bad = v.name
	}
	g.line("bool %s(%s) {", f.name, f.params[0].declare())
	g.line("  int[0,200] i, j;")
	g.line("  int[0,99] end = ((n == %s) ? 1 : %d);", bad, pick(g, 0, 2, 4, 80))
	g.line("  while (i != end) %s", pick(g, "i = ((i + 2) % 90);", "i += 2;", "{ i = ((i + 2) % 100); j = ((j + 1) % 3); }"))
	g.line("  return (i > 0);")
	g.line("}")
	return f
}
