package randnet

import (
	"fmt"
	"strings"
)

type channel struct {
	name    string
	kind    string // "chan", with its prefixes
	indices []*typ
}

func (g *generator) declareChannels() {
	var kinds []string
	if g.has(handshakes) {
		kinds = repeat(pick(g, 1, 1, 2), func() string { return "chan" })
	}
	if g.has(broadcasts) {
		kinds = append(kinds, repeat(pick(g, 1, 1, 1, 2), func() string { return "broadcast chan" })...)
	}
	for _, kind := range kinds {
		if g.uses(urgency, 50) {
			kind = "urgent " + kind
		}
		c, dims := channel{name: g.fresh("c"), kind: kind}, ""
		for len(c.indices) < 2 && g.uses(channelArrays, 70-55*len(c.indices)) {
			index := pick(g, g.id, intType(0, 1))
			c.indices, dims = append(c.indices, index), dims+"["+index.name+"]"
		}
		g.channels = append(g.channels, c)
		g.line("%s %s%s;", kind, c.name, dims)
	}
	g.declareAlarm()
	if len(g.channels) > 0 && g.has(channelPriority) {
		items := []string{"default"}
		for _, c := range g.channels {
			items = append(items, pick(g, c.name, c.element(g.fixedIndex)))
		}
		items = shuffled(g, items)[:g.between(2, len(items))]
		order := strings.Join(items, " < ")
		if len(items) > 2 && g.chance(40) {
			order = strings.Replace(order, " < ", ", ", 1)
		}
		if g.alarm != "" {
			order = g.alarm + " < " + order
		}
		g.line("chan priority %s;", order)
	}
}

// declareAlarm may add an urgent channel whose edges are seldom or never taken, and yet forbid idling.
// Under channel priorities it has the lowest.
func (g *generator) declareAlarm() {
	if g.uses(urgency, 70) {
		g.alarm = g.fresh("u")
		g.line("urgent %s %s;", pick(g, "chan", "broadcast chan"), g.alarm)
		g.line("bool jammed;")
	}
}

// alarmEdges writes a template's edges on the alarm. What stops one is the trap, a guard that may
// be on hidden values, a rival of higher priority, or a partner that is committed or stopped itself.
func (g *generator) alarmEdges(t *template, s scope) (edges []string) {
	for _, direction := range []string{"!", "?"} {
		if g.alarm == "" || g.chance(30) {
			continue
		}
		from := pick(g, "l0", pick(g, t.locations...))
		to := pick(g, from, pick(g, t.locations...))
		var guards, updates []string
		if g.chance(30) {
			guards = append(guards, g.condition(s, 0))
		}
		if g.chance(65) {
			to, updates = "trap", []string{"jammed = true"}
		} else if g.uses(channelPriority, 50) {
			edges = append(edges, from+" -> "+pick(g, t.locations...)+" { }")
		}
		edges = append(edges, fmt.Sprintf("%s -> %s { %ssync %s%s; %s}",
			from, to, label("guard", guards, ""), g.alarm, direction, label("assign", updates, "")))
	}
	return edges
}

func (c channel) element(index func(*typ) string) string {
	text := c.name
	for _, t := range c.indices {
		text += "[" + index(t) + "]"
	}
	return text
}

// channelExpr writes an expression that gives c or another channel of its kind.
func (g *generator) channelExpr(c channel, all []channel, s scope) string {
	index := func(t *typ) string { return g.valueOf(t, s, pick(g, 0, 0, 1)) }
	if g.uses(channelArrays, 15) {
		other := pick(g, filter(all, func(d channel) bool { return d.kind == c.kind })...)
		return fmt.Sprintf("(%s ? %s : %s)", g.condition(s, 0), c.element(index), other.element(index))
	}
	return c.element(index)
}
