package randnet

// This file draws the properties of games: what agents know, and what they can enforce.

import (
	"fmt"
	"strings"
)

// declareGameProperties writes one goal under each kind of information, so that tests can see how
// often that matters, and then anything.
func (g *generator) declareGameProperties(c *cast) {
	group, goal := g.group(c.honest), g.goal(func() string { return g.fact(c) })
	if w := c.wager; w.agent != "" && g.chance(85) {
		group, goal = w.agent, g.stake(c)
		if other := pick(g, c.honest...); other != w.agent && g.chance(60) {
			group += ", " + other
		}
	}
	g.line("property uniform: <<%s>> %s;", group, goal)
	g.line("property subjective: <<%s: subjective>> %s;", group, goal)
	g.line("property perfect: <<%s: perfect>> %s;", group, goal)

	g.line("property beside: A (<<%s>> %s %s F %s);", group, goal, pick(g, "&&", "||", "imply"), g.fact(c))
	g.line("property can: %s;", g.ability(c, 1))
	g.line("property knows: %s;", g.knowledge(c, 1))
	g.line("property always: AG (%s imply %s);", g.fact(c), g.attitude(c, 1))
	g.line("property sometime: %s (%s && %s%s);", pick(g, "EF", "EF", "AF", "EX", "E<>", "A<>"), g.fact(c), pick(g, "", "!"), g.attitude(c, 1))
	g.line("property nested: %s;", g.claim(c, 3))
	g.line("property plain: %s;", g.temporal(func() string { return g.fact(c) }))
}

// A wager is an edge on which an agent guesses the secret, and goes on to the next location.
type wager struct {
	agent string
	from  int
}

// stake writes a goal that a right guess helps to.
func (g *generator) stake(c *cast) string {
	goal := pick(g,
		"F $right", "G !$wrong", "G !$wrong", "G !$wrong", "X !$wrong", "(!$wrong W $right)", "(!$wrong U $right)", "($right R !$wrong)",
		"(!$wrong W $fact)", "($fact R !$wrong)", "(!$wrong U ($right || $fact))", "F ($right || $fact)",
	)
	guessed := fmt.Sprintf("(%s.l%d && %[1]s.x == ", c.wager.agent, c.wager.from+1)
	return strings.NewReplacer("$right", guessed+"1)", "$wrong", guessed+"0)", "$fact", g.fact(c)).Replace(goal)
}

func (g *generator) fact(c *cast) string {
	test := func() string { return fmt.Sprintf(pick(g, "(%s)", "(%s)", "(!(%s))"), pick(g, c.tests...)) }
	switch {
	case g.chance(4):
		return pick(g, "(deadlock)", "(!deadlock)")
	case g.chance(35):
		return "(" + test() + pick(g, " || ", " || ", " && ") + test() + ")"
	}
	return test()
}

// group names one or two agents, or all players.
func (g *generator) group(agents []string) string {
	if g.chance(10) {
		return "P"
	}
	return commas(shuffled(g, agents)[:min(len(agents), g.between(1, 2))])
}

// claim writes a state formula.
func (g *generator) claim(c *cast, depth int) string {
	operand := func() string { return g.claim(c, pick(g, depth-1, depth-1, 0)) }
	switch {
	case depth == 0:
		return g.fact(c)
	case g.chance(25):
		return g.temporal(operand)
	case depth > 1 && g.chance(15):
		return "(" + operand() + pick(g, " && ", " || ", " imply ") + operand() + ")"
	}
	return "(" + pick(g, "", "", "", "!") + g.attitude(c, depth) + ")"
}

func (g *generator) attitude(c *cast, depth int) string {
	return pick(g, g.knowledge, g.ability)(c, depth)
}

func (g *generator) knowledge(c *cast, depth int) string {
	if g.chance(30) {
		return fmt.Sprintf("K(%s, %s)", pick(g, c.all...), g.claim(c, depth-1))
	}
	group := pick(g, g.group(c.all), commas(shuffled(g, c.all)[:2]))
	return fmt.Sprintf("%s({%s}, %s)", pick(g, "EK", "DK", "CK"), group, g.claim(c, depth-1))
}

func (g *generator) ability(c *cast, depth int) string {
	group := pick(g, g.group(c.honest), g.group(c.honest)+": subjective", g.group(c.all)+": perfect")
	return fmt.Sprintf("(<<%s>> %s)", group, g.goal(func() string { return g.claim(c, pick(g, depth-1, depth-1, 0)) }))
}

// goal writes one temporal operator over some operands.
func (g *generator) goal(operand func() string) string {
	op := pick(g, "X", "F", "F", "G", "G", "U", "R", "W")
	if strings.Contains("XFG", op) {
		return op + " " + operand()
	}
	return "(" + operand() + " " + op + " " + operand() + ")"
}

// temporal writes a formula of CTL* over some operands.
func (g *generator) temporal(operand func() string) string {
	switch path := func() string { return "(" + g.goal(operand) + ")" }; g.random.IntN(8) {
	case 0:
		return "(" + pick(g, "A ", "E ") + pick(g, "(G (F ", "(F (G ") + operand() + ")))"
	case 1:
		return "(" + pick(g, "A ", "E ") + "(" + path() + pick(g, " && ", " || ") + path() + "))"
	case 2:
		return "(" + pick(g, "A ", "E ") + "(" + g.goal(path) + "))"
	case 3:
		return "(" + pick(g, "AF ", "EG ", "A<> ", "E[] ") + operand() + ")"
	default:
		return "(" + pick(g, "A ", "E ") + path() + ")"
	}
}
