package randnet

import "fmt"

// declareRace writes Fischer's protocol, with bounds that may or may not make it safe.
func (g *timer) declareRace() {
	n, draw := 2, func(choices ...string) string { return pick(g.generator, choices...) }
	if g.asked.clocks == nil && g.chance(20) {
		n, g.top = 3, 1
	}
	g.line("int[0,%d] id;\nint[0,3] k = %d;", n, g.between(1, g.top))
	g.line("process P(const int[1,%d] me) {\n  clock w;", n)
	bound := func() string { return draw("k", fmt.Sprint(g.between(1, g.top)), fmt.Sprint(g.top)) }
	g.line("  state l0, l1 { (w %s %s) }, l2%s, l3%s; init l0;", g.upper(), bound(), draw("", "", " { (w <= 3) }"), draw("", " { (w <= 3) }"))
	g.line("  trans\n    l0 -> l1 { guard (id == 0); assign w = 0; },\n    l1 -> l2 { assign w = 0, id = me; },")
	g.line("    l2 -> %s { guard %s; assign w = 0; },", draw("l1", "l1", "l0"), draw("(id == 0)", "(id == 0)", "(id != me)"))
	g.line("    l2 -> l3 { guard ((w %s %s) && (id == me)); },", draw(">", ">", ">="), bound())
	g.line("    l3 -> l0 { assign id = 0%s; };\n}\nsystem P;", draw("", "", ", k = 1"))
	g.hidable = []string{"id", "k", draw("P.w", "P(1).w")}
	g.asked = g.asked.and(view{
		clocks: []string{"P(1).w", "P(2).w"},
		tests:  []string{"(id == 0)", "P(1).l1", "P(1).l2", "P(1).l3", "P(2).l0", "P(2).l3", "(P(1).l3 && P(2).l3)", fmt.Sprintf("((sum (j : int[1,%d]) P(j).l3) < 2)", n)},
	})
}
