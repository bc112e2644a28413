package randnet

import (
	"fmt"
	"slices"
	"strings"
)

type template struct {
	name      string
	vars      []variable // those that it declares
	params    []variable // those passed by value; one that never changes is no state, and cannot be hidden
	locations []string
	marks     [][]string // see mark
	forks     bool       // it has a branchpoint
	agents    []string
	free      bool     // the system line lists it with its one parameter, an id_t, left free
	listed    []string // what the system line calls its agents
	instances []string // the declarations of those names
}

// declareTemplate writes a template with at most the given number of agents.
func (g *generator) declareTemplate(global scope, agents int) *template {
	t := &template{name: g.fresh("P")}
	g.templates = append(g.templates, t)
	s, channels := global, slices.Clone(g.channels)
	twins := agents > 1 && g.uses(parameters, 65)
	var params []string
	var args []func() string
	if twins {
		params, s = append(params, "const id_t id"), s.with(variable{name: "id", typ: g.id, readOnly: true})
	}
	if g.uses(parameters, 30) {
		v := variable{name: g.fresh("a"), typ: pick(g, filter(g.types, (*typ).numeric)...), readOnly: g.chance(40)}
		params, s = append(params, parameter{variable: v}.declare()), s.with(v)
		args = append(args, func() string { return g.literal(v.typ) })
		t.params = append(t.params, v)
	}
	if g.uses(parameters, 40) {
		like := pick(g, g.fixedParts(global.vars)...)
		v := variable{name: g.fresh("r"), typ: like.typ}
		params, s = append(params, parameter{v, true}.declare()), s.with(v)
		args = append(args, func() string {
			return pick(g, filter(g.fixedParts(global.vars), func(p variable) bool { return p.typ == v.typ })...).name
		})
	}
	if len(channels) > 0 && g.uses(parameters, 25) {
		actual := pick(g, channels...)
		c := channel{name: g.fresh("d"), kind: actual.kind}
		params, channels = append(params, c.kind+" &"+c.name), append(channels, c)
		args = append(args, func() string { return actual.element(g.fixedIndex) })
	}
	g.instantiate(t, twins, args)

	g.line("process %s(%s) {", t.name, commas(params))
	for range pick(g, 0, 1, 1, 1, 2) {
		v := g.declareVariable("  ", "x", pick(g, g.types...))
		t.vars, s = append(t.vars, v), s.with(v)
	}
	if g.alarm != "" { // no edge touches it, so it can be hidden at no loss, and has no value in the trap
		t.vars = append(t.vars, g.declareVariable("  ", "x", boolType))
	}
	if g.uses(functions, 35) {
		s.funcs = append(slices.Clip(s.funcs), g.declareFunction("  ", s))
	}
	g.declareLocations(t, s)
	g.declareEdges(t, s, channels)
	g.line("}")
	return t
}

// fixedParts lists the writable variables and some of their parts, with constant indices.
func (g *generator) fixedParts(vars []variable) (all []variable) {
	for _, v := range filter(vars, writable) {
		for _, p := range parts(v, nil) {
			if !slices.ContainsFunc(p.indices, func(t *typ) bool { return t.kind == scalarSet }) {
				all = append(all, p.fill(g.fixedIndex))
			}
		}
	}
	return all
}

// instantiate makes the agents of t. Twins take an id_t first; args draw the other arguments.
func (g *generator) instantiate(t *template, twins bool, args []func() string) {
	declare := func(head string, given ...string) {
		for _, arg := range args {
			given = append(given, arg())
		}
		t.instances = append(t.instances, fmt.Sprintf("%s = %s(%s);", head, t.name, commas(given)))
	}
	both := func(name string) []string {
		return []string{fmt.Sprintf("%s(%d)", name, g.id.lo), fmt.Sprintf("%s(%d)", name, g.id.hi)}
	}
	switch name := g.fresh("Q"); {
	case len(args) == 0 && twins:
		t.listed, t.agents, t.free = []string{t.name}, both(t.name), true
	case len(args) == 0:
		t.listed, t.agents = []string{t.name}, []string{t.name}
	case !twins:
		declare(name)
		t.listed, t.agents = []string{name}, []string{name}
	case g.chance(50):
		declare(name+"(const id_t k)", "k")
		t.listed, t.agents = []string{name}, both(name)
	default:
		t.agents = []string{name, g.fresh("Q")}
		t.listed = t.agents
		declare(t.agents[0], fmt.Sprint(g.id.lo))
		declare(t.agents[1], fmt.Sprint(g.id.hi))
	}
}

func (g *generator) declareLocations(t *template, s scope) {
	var states, commit, urgent []string
	for i := range pick(g, 1, 2, 2, 2, 3, 3, 3, 4) {
		name := fmt.Sprint("l", i)
		t.locations, states = append(t.locations, name), append(states, name)
		if g.uses(invariants, 35) {
			states[i] += " { " + g.condition(s, 1) + " }"
		}
		if g.uses(committed, 25) {
			commit = append(commit, name)
		} else if g.uses(urgency, 40) && (g.alarm == "" || i > 0) {
			urgent = append(urgent, name)
		}
	}
	t.mark(commit)
	t.mark(urgent)
	if g.alarm != "" { // no edge gets past this invariant; see alarmEdges
		states = append(states, "trap { !jammed }")
	}
	g.line("  state %s;", commas(states))
	if t.forks = g.uses(branchpoints, 70); t.forks {
		g.line("  branchpoint fork;")
	}
	if commit != nil {
		g.line("  commit %s;", commas(commit))
	}
	if urgent != nil {
		g.line("  urgent %s;", commas(urgent))
	}
	// The edges form a ring, or else a line from l0.
	g.line("  init %s;", pick(g, "l0", "l0", "l0", pick(g, t.locations...)))
}

func (g *generator) declareEdges(t *template, s scope, channels []channel) {
	var edges []string
	add := func(from, to string) {
		var c *channel
		if len(channels) > 0 && g.chance(55) {
			c = &channels[g.random.IntN(len(channels))]
		}
		direction := pick(g, "!", "?")
		if c != nil && strings.Contains(c.kind, "broadcast") {
			direction = pick(g, direction, "?", direction)
		}
		edges = append(edges, g.edge(from, to, s, c, channels, direction))
		if c != nil && g.chance(30) {
			// A rival on the same channel, or a partner for another agent of this template.
			edges = append(edges, g.edge(from, pick(g, t.locations...), s, c, channels, pick(g, "?", "?", "!")))
		}
	}
	for i, from := range t.locations {
		if i == 0 || i+1 < len(t.locations) || g.chance(70) {
			add(from, t.locations[(i+1)%len(t.locations)])
		}
	}
	for range g.between(0, 2) {
		add(pick(g, t.locations...), pick(g, t.locations...))
	}
	if t.forks {
		// The branches read their guards and channels, so the way in changes nothing.
		edges = append(edges, pick(g, t.locations...)+" -> fork { "+label("guard", repeat(g.between(0, 1), func() string { return g.condition(s, 0) }), "")+"}")
		for range 2 {
			add("fork", pick(g, t.locations...))
		}
	}
	g.line("  trans\n    %s;", strings.Join(append(edges, g.alarmEdges(t, s)...), ",\n    "))
}

func (g *generator) edge(from, to string, s scope, c *channel, channels []channel, direction string) string {
	var choices, guards, sync, updates []string
	for len(choices) < 2 && g.uses(selects, 40-20*len(choices)) {
		v := variable{name: g.fresh("s"), typ: g.rangeType(), readOnly: true}
		choices, s = append(choices, v.name+" : "+v.typ.name), s.with(v, v)
	}
	if g.chance(45) {
		guards = append(guards, g.condition(s, pick(g, 0, 1, 1, 2)))
	}
	if c != nil {
		sync = append(sync, g.channelExpr(*c, channels, s)+direction)
	}
	s.effects = true
	for i := range pick(g, 0, 1, 1, 1, 1, 2, 2, 3) {
		u := g.update(s, pick(g, 0, 1, 1, 2))
		// A sender may spoil what its receiver's guard has checked.
		if i == 0 && u.condition != "" && (c == nil || direction == "!" || g.careless()) {
			guards, u.condition = append(guards, u.condition), ""
		}
		updates = append(updates, u.inline())
	}
	if g.uses(riskyLoops, 25) {
		if call, _ := g.call(s.pure(), 0, func(f function) bool { return f.name == riskyLoop }); g.chance(50) {
			guards = append(guards, "("+call+" || "+g.condition(s.pure(), 0)+")")
		} else {
			updates = append(updates, call)
		}
	}
	arrow := " -> "
	if g.uses(rareForms, 15) {
		arrow = " -u-> "
	}
	return from + arrow + to + " { " +
		label("select", choices, ", ") + label("guard", guards, " && ") + label("sync", sync, "") + label("assign", updates, ", ") + "}"
}

func label(word string, items []string, separator string) string {
	if len(items) == 0 {
		return ""
	}
	return word + " " + strings.Join(items, separator) + "; "
}

func (g *generator) declareSystem() {
	var names []string
	for _, t := range g.templates {
		for _, instance := range t.instances {
			g.line("%s", instance)
		}
		names = append(names, t.listed...)
	}
	names = shuffled(g, names)
	system := names[0]
	for _, name := range names[1:] {
		if g.uses(agentPriority, 65) {
			system += " < " + name
		} else {
			system += ", " + name
		}
	}
	g.line("system %s;", system)
}
