package randnet

import "fmt"

func (g *timer) declareTimedProperties() {
	draw := func(choices ...string) string { return pick(g.generator, choices...) }
	property := func(name, format string, args ...any) {
		g.line("property %s: %s;", g.fresh(name), fmt.Sprintf(format, args...))
	}
	test := func() string { return draw(g.asked.tests...) }
	property("safe", "%s (%s || %s)", draw("AG", "A[]"), draw(test(), "(!"+test()+")"), g.timedAtom())
	property("goal", "%s (%s && %s)", draw("EF", "E<>"), test(), g.timedAtom())
	property("plain", draw("E<> (%s && %s)", "A[] (!(%s && %s))"), test(), test())
	property("idle", "%s %s", draw("A<>", "E[]"), g.timedAtom())
	property("leads", "%s --> %s", g.timedAtom(), g.timedAtom())
	for range 2 {
		property("ctl", "%s", g.timedCTL(pick(g.generator, 1, 1, 2, 2, 3)))
	}
	if g.chance(60) {
		of := repeat(pick(g.generator, 1, 1, 2), func() string {
			if g.asked.clocks == nil || g.chance(20) {
				return draw(append([]string{"(1 + " + test() + ")"}, g.asked.numbers...)...)
			}
			return draw(g.asked.clocks...)
		})
		property("extreme", "%s%s: %s", draw("sup", "sup", "inf"), draw("", "{"+test()+"}", "{"+test()+"}", "{"+g.timedAtom()+"}"), commas(of))
	}
	if g.chance(30) {
		property("alive", "%s", draw("A[] (!deadlock)", "AF (deadlock)", "A<> (deadlock)", "AG (EF (deadlock))"))
	}
	if g.chance(10) {
		property("beyond", draw("EX (%s && %s)", "A ((G (F %s)) || (G %s))", "E (!(%s U %s))", "A (!(G (%s || %s)))"), g.timedAtom(), test())
	}
}

func (g *timer) timedAtom() string {
	test := pick(g.generator, g.asked.tests...)
	if g.chance(30) {
		test = "(!" + test + ")"
	}
	var timed string
	switch {
	case g.chance(10):
		timed = pick(g.generator, "(deadlock)", "(!deadlock)")
	case g.asked.clocks == nil || g.chance(40):
		return test
	case g.chance(15): // beyond every constant of the model
		timed = fmt.Sprintf("(%s %s %d)", pick(g.generator, g.asked.clocks...), pick(g.generator, "<", "<=", "==", ">=", ">"), g.top+g.between(1, 2))
	default:
		timed = g.clockGuard(g.asked, pick(g.generator, g.asked.clocks...))
	}
	return pick(g.generator, timed, timed, "("+test+" && "+timed+")", "("+test+" || "+timed+")")
}

func (g *timer) timedCTL(depth int) string {
	if depth == 0 {
		return g.timedAtom()
	}
	operand := func() string { return g.timedCTL(pick(g.generator, depth-1, depth-1, 0)) }
	switch {
	case depth > 1 && g.chance(25):
		return "(" + operand() + pick(g.generator, " && ", " || ", " imply ") + operand() + ")"
	case depth > 1 && g.chance(10):
		return "(!" + operand() + ")"
	case g.chance(40):
		return fmt.Sprintf("(%s (%s %s %s))", pick(g.generator, "A", "E"), operand(), pick(g.generator, "U", "U", "R", "W"), operand())
	}
	return "(" + pick(g.generator, "AG", "AF", "EG", "EF") + " " + operand() + ")"
}
