package randnet

import (
	"fmt"
	"slices"
)

// fusedName starts the name of each fused location. P.location cannot be compared with one.
const fusedName = "u"

// mark notes that some locations differ from the others, in being urgent, committed or in a scope.
func (t *template) mark(locations []string) { t.marks = append(t.marks, locations) }

// fusible reports whether no mark tells two locations apart.
func (t *template) fusible(a, b string) bool {
	return !slices.ContainsFunc(t.marks, func(marked []string) bool { return slices.Contains(marked, a) != slices.Contains(marked, b) })
}

// declareFuses may write a last block, which only fuses, with properties that test its names.
func (g *generator) declareFuses(s scope) {
	if !g.chance(45) {
		return
	}
	var items, tests []string
	for _, t := range g.templates {
		for rest := shuffled(g, t.locations); len(rest) > 1; {
			parts := filter(rest, func(l string) bool { return t.fusible(l, rest[0]) })
			parts = parts[:min(len(parts), pick(g, 2, 2, 3, 4))]
			rest = filter(rest, func(l string) bool { return !slices.Contains(parts, l) })
			if len(parts) > 1 && g.chance(75) {
				item, names := g.fuse(t, parts)
				items, tests = append(items, item), append(tests, names...)
			}
		}
	}
	if len(items) == 0 {
		return
	}
	g.line("abstraction %s {", g.fresh("H"))
	for _, item := range items {
		g.line("  %s;", item)
	}
	g.line("}")
	s.tests = slices.Concat(s.tests, tests, tests)
	g.line("property %s: AG (%s imply %s);", g.fresh("fused"), pick(g, tests...), g.atom(s))
	g.line("property %s: %s %s;", g.fresh("fused"), pick(g, "EF", "AF", "EG", "EX", "A<>", "AG EF"), pick(g, s.tests...))
	g.line("property %s: %s;", g.fresh("fused"), g.ctl(s, 2))
}

// fuse fuses locations of a template or of one of its agents, and gives the tests of the new one.
func (g *generator) fuse(t *template, parts []string) (item string, tests []string) {
	head, owner, agents, name := "", t.name, t.agents, g.fresh(fusedName)
	if g.chance(30) {
		owner = pick(g, agents...)
		agents = []string{owner}
	} else if t.free && g.chance(50) {
		head, owner = "forall (k : id_t) ", t.name+"(k)"
	}
	var names []string
	for _, part := range parts {
		names = append(names, owner+"."+part)
	}
	for _, agent := range agents {
		tests = append(tests, agent+"."+name)
	}
	return fmt.Sprintf("%sfuse %s into %s", head, commas(names), name), tests
}
