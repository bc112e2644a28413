package randnet

import "fmt"

func (g *timer) declareTimedProperties() {
	property := func(name, format string, args ...any) {
		g.line("property %s: %s;", g.fresh(name), fmt.Sprintf(format, args...))
	}
	test := func() string { return g.oneOf(g.asked.tests...) }
	property("safe", "%s (%s || %s)", g.oneOf("AG", "A[]"), g.oneOf(test(), "(!"+test()+")"), g.timedAtom())
	property("goal", "%s (%s && %s)", g.oneOf("EF", "E<>"), test(), g.timedAtom())
	property("plain", g.oneOf("E<> (%s && %s)", "A[] (!(%s && %s))"), test(), test())
	property("idle", "%s %s", g.oneOf("A<>", "E[]"), g.timedAtom())
	property("leads", "%s --> %s", g.timedAtom(), g.timedAtom())
	for range 2 {
		property("ctl", "%s", g.timedCTL(pick(g.generator, 1, 1, 2, 2, 3)))
	}
	if g.chance(60) {
		of := repeat(pick(g.generator, 1, 1, 2), func() string {
			if g.asked.clocks == nil || g.chance(20) {
				return g.oneOf(append([]string{"(1 + " + test() + ")"}, g.asked.numbers...)...)
			}
			return g.oneOf(g.asked.clocks...)
		})
		property("extreme", "%s%s: %s", g.oneOf("sup", "sup", "inf"), g.oneOf("", "{"+test()+"}", "{"+test()+"}", "{"+g.timedAtom()+"}"), commas(of))
	}
	if g.chance(30) {
		property("alive", "%s", g.oneOf("A[] (!deadlock)", "AF (deadlock)", "A<> (deadlock)", "AG (EF (deadlock))"))
	}
	if g.chance(10) {
		property("beyond", g.oneOf("EX (%s && %s)", "A ((G (F %s)) || (G %s))", "E (!(%s U %s))", "A (!(G (%s || %s)))"), g.timedAtom(), test())
	}
}

func (g *timer) timedAtom() string {
	test := g.oneOf(g.asked.tests...)
	if g.chance(30) {
		test = "(!" + test + ")"
	}
	var timed string
	switch {
	case g.chance(10):
		timed = g.oneOf("(deadlock)", "(!deadlock)")
	case g.asked.clocks == nil || g.chance(40):
		return test
	case g.chance(15): // beyond every constant of the model
		timed = fmt.Sprintf("(%s %s %d)", g.oneOf(g.asked.clocks...), g.oneOf("<", "<=", "==", ">=", ">"), g.top+g.between(1, 2))
	default:
		timed = g.clockGuard(g.asked, g.oneOf(g.asked.clocks...))
	}
	return g.oneOf(timed, timed, "("+test+" && "+timed+")", "("+test+" || "+timed+")")
}

func (g *timer) timedCTL(depth int) string {
	if depth == 0 {
		return g.timedAtom()
	}
	operand := func() string { return g.timedCTL(pick(g.generator, depth-1, depth-1, 0)) }
	switch {
	case depth > 1 && g.chance(25):
		return "(" + operand() + g.oneOf(" && ", " || ", " imply ") + operand() + ")"
	case depth > 1 && g.chance(10):
		return "(!" + operand() + ")"
	case g.chance(40):
		return fmt.Sprintf("(%s (%s %s %s))", g.oneOf("A", "E"), operand(), g.oneOf("U", "U", "R", "W"), operand())
	}
	return "(" + g.oneOf("AG", "AF", "EG", "EF") + " " + operand() + ")"
}
