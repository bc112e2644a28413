package randnet

import (
	"fmt"
	"strings"
)

// declareTimedTemplate writes a template with one instance or two, and gives its name for the system line.
func (g *timer) declareTimedTemplate(name string, global view, twice bool) string {
	agents, params, lent := []string{name}, "", ""
	var own view
	switch {
	case twice:
		agents, params = []string{name + "(0)", name + "(1)"}, "const int[0,1] me"
		own.numbers = []string{"me"}
	case g.has(parameters) && global.clocks != nil:
		lent, params = strings.Replace(pick(g.generator, global.clocks...), "[i]", "[1]", 1), "clock &r"
		own.clocks = []string{"r", "r"}
	}
	if lent == "" {
		g.line("process %s(%s) {", name, params)
	} else {
		g.line("process Lent%s(%s) {", name, params)
	}
	data := g.declareData(name+".", "", "f", "d")
	if g.spare >= len(agents) {
		g.line("  clock w;")
		g.spare -= len(agents)
		own.clocks, g.hidable = append(own.clocks, "w", "w"), append(g.hidable, name+".w")
		g.asked.clocks = append(g.asked.clocks, pick(g.generator, agents...)+".w")
	}
	v := global.and(own).and(data)
	bounded := g.declareTimedLocations(v)
	g.declareTimedEdges(v, bounded)
	if g.line("}"); lent != "" {
		g.line("%s = Lent%s(%s);", name, name, lent)
	}
	for l := range bounded {
		g.asked.tests = append(g.asked.tests, fmt.Sprintf("%s.l%d", pick(g.generator, agents...), l))
	}
	return name
}

// declareTimedLocations gives for each location the clock that its invariant bounds, or "".
func (g *timer) declareTimedLocations(v view) (bounded []string) {
	var states []string
	for l := range pick(g.generator, 2, 2, 3, 3, 4) {
		clock, state := "", fmt.Sprint("l", l)
		if v.clocks != nil && g.chance(55) {
			clock = pick(g.generator, v.clocks...)
			state += " { " + g.invariant(v, clock) + " }"
		}
		bounded, states = append(bounded, clock), append(states, state)
	}
	g.line("  state %s;", commas(states))
	order := g.random.Perm(len(states))
	if g.uses(committed, 60) {
		g.line("  commit l%d;", order[0])
	}
	if g.uses(urgency, 60) {
		g.line("  urgent l%d;", order[1])
	}
	g.line("  init l0;")
	return bounded
}

func (g *timer) invariant(v view, clock string) string {
	bound := func(clock string) string { return fmt.Sprintf("(%s %s %s)", clock, g.upper(), g.bound(v)) }
	switch {
	case clock == "c[0]" && g.chance(50):
		return "(forall (j : int[0,1]) " + bound("c[j]") + ")"
	case g.chance(12):
		return "(" + bound(clock) + " && " + bound(pick(g.generator, v.clocks...)) + ")"
	case g.chance(15):
		return "(" + pick(g.generator, v.tests...) + pick(g.generator, " imply ", " imply ", " && ") + bound(clock) + ")"
	}
	return bound(clock)
}

// declareTimedEdges writes a ring through the locations, and a few more edges.
func (g *timer) declareTimedEdges(v view, bounded []string) {
	var edges []string
	n := len(bounded)
	for i := range n + pick(g.generator, -1, 0, 0, 1, 1, 2) {
		from, to, sync := i%n, (i+1)%n, ""
		if i >= n {
			from, to = g.random.IntN(n), g.random.IntN(n)
		}
		if g.syncs != nil && g.chance(45) {
			sync = pick(g.generator, g.syncs...) + pick(g.generator, "!", "?")
		}
		edges = append(edges, g.timedEdge(v, bounded, from, to, sync))
		if sync == "all?" && g.chance(40) {
			edges = append(edges, g.timedEdge(v, bounded, from, g.random.IntN(n), sync))
		}
	}
	g.line("  trans\n%s;", strings.Join(edges, ",\n"))
}

// timedEdge tends to wait for the clock that its source bounds, and to set the one that its target does.
func (g *timer) timedEdge(v view, bounded []string, from, to int, sync string) string {
	var binds, guards, updates []string
	if g.uses(selects, 30) {
		binds, v = []string{fmt.Sprintf("s : int[0,%d]", g.top)}, v.and(view{numbers: []string{"s", "s", "s"}})
	}
	near := func(clock string) string {
		if clock == "" || g.chance(25) {
			return pick(g.generator, v.clocks...)
		}
		return clock
	}
	if v.clocks != nil && !strings.HasPrefix(sync, "now") && g.chance(65) {
		guards = append(guards, g.clockGuard(v, near(bounded[from])))
	}
	if g.chance(30) || strings.HasPrefix(sync, "now") && g.chance(60) {
		guards = append(guards, pick(g.generator, v.tests...))
	}
	if v.clocks != nil && (g.chance(40) || bounded[to] != "" && g.chance(65)) {
		updates = append(updates, g.reset(v, near(bounded[to])))
	}
	if v.clocks != nil && g.chance(12) {
		updates = append(updates, g.reset(v, near("")))
	}
	if g.chance(45) {
		updates = append(updates, pick(g.generator, v.updates...))
	}
	var labels string
	guard, update := strings.Join(shuffled(g.generator, guards), " && "), commas(shuffled(g.generator, updates))
	for _, label := range [][2]string{{"select", commas(binds)}, {"guard", guard}, {"sync", sync}, {"assign", update}} {
		if label[1] != "" {
			labels += label[0] + " " + label[1] + "; "
		}
	}
	return fmt.Sprintf("    l%d -> l%d { %s}", from, to, labels)
}

func (g *timer) clockGuard(v view, clock string) string {
	first, second := g.comparison(v, clock), g.comparison(v, pick(g.generator, v.clocks...))
	switch {
	case g.uses(looseGuards, 35):
		return "(" + first + " || " + pick(g.generator, second, second, pick(g.generator, v.tests...)) + ")"
	case g.uses(looseGuards, 35):
		return "(!" + pick(g.generator, first, "("+first+" && "+second+")") + ")"
	case g.chance(20):
		return "(" + first + " && " + second + ")"
	}
	return first
}

func (g *timer) comparison(v view, clock string) string {
	op := pick(g.generator, ">=", ">=", ">=", "==", "<=", ">", ">", ">", "<")
	if g.has(closedBounds) && len(op) == 1 {
		op += "="
	}
	if g.chance(8) {
		return fmt.Sprintf("(%s %s %s)", g.bound(v), op, clock)
	}
	return fmt.Sprintf("(%s %s %s)", clock, op, g.bound(v))
}

func (g *timer) upper() string {
	if !g.has(closedBounds) && g.chance(30) {
		return "<"
	}
	return "<="
}

func (g *timer) bound(v view) string {
	switch {
	case v.numbers != nil && g.chance(45):
		return pick(g.generator, v.numbers...)
	case g.chance(10):
		return "0"
	}
	return fmt.Sprint(g.between(1, g.top))
}

func (g *timer) reset(v view, clock string) string {
	value := "0"
	if g.uses(clockValues, 45) {
		value = g.bound(v)
	}
	switch {
	case g.uses(functions, 30):
		return fmt.Sprintf("set(%s, %s)", clock, value)
	case g.uses(functions, 40):
		return fmt.Sprintf("renew(%s, %s)", clock, pick(g.generator, v.tests...))
	}
	return clock + " = " + value
}
