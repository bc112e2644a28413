package randnet

import (
	"fmt"
	"slices"
)

// declareAbstractions writes one or two blocks that name each variable at most once, and gives the
// merged variables as properties name them.
func (g *generator) declareAbstractions(global scope) (merged []variable) {
	var items []string
	for len(items) == 0 {
		for _, t := range append(slices.Clone(g.templates), nil) {
			vars := global.vars
			if t != nil {
				vars = t.vars
			}
			chosen := filter(shuffled(g, vars), func(v variable) bool { return !v.readOnly && (g.chance(20) || t != nil && g.chance(50)) })
			for group := range slices.Chunk(chosen, g.between(1, 2)) {
				item, visible := g.hide(t, group)
				items, merged = append(items, item), append(merged, visible...)
			}
		}
	}
	for block := range slices.Chunk(shuffled(g, items), pick(g, len(items), (len(items)+1)/2)) {
		g.line("abstraction %s {", g.fresh("H"))
		for _, item := range block {
			g.line("  %s;", item)
		}
		g.line("}")
	}
	return merged
}

// hide removes or merges variables of a template, or globals if t is nil, or one part of each.
func (g *generator) hide(t *template, vars []variable) (item string, merged []variable) {
	owner, at, readers := "", "", []string{""}
	if t != nil {
		owner, readers = t.name+".", nil
		agents := t.agents
		if g.chance(30) {
			agents = []string{pick(g, agents...)}
			owner = agents[0] + "."
		}
		for _, agent := range agents {
			readers = append(readers, agent+".")
		}
		if g.chance(50) {
			locations := shuffled(g, t.locations)[:g.between(1, max(1, len(t.locations)-1))]
			at = " at " + commas(locations)
			t.mark(locations)
		}
	}
	var hidden []variable
	var names []string
	for _, v := range vars {
		part := pick(g, g.fixedParts([]variable{v})...)
		hidden, names = append(hidden, part), append(names, owner+part.name)
	}
	// Counts leave meta variables out, which says nothing of a variable merged from them.
	if g.chance(65) && !g.uses(faultyMerges, 70) || slices.ContainsFunc(hidden, func(v variable) bool { return v.holdsMeta() || indexedBySet(v) || v.typ.holds(scalarSet) }) {
		return "remove " + commas(names) + at, nil
	}
	into := variable{name: g.fresh("w"), typ: pick(g, boolType, boolType, intType(0, 2), intType(1, 2)), readOnly: true}
	careful := &generator{random: g.random, names: g.names, id: g.id, types: g.types}
	careful.features = filter(g.features, func(f feature) bool { return f != faults })
	value := careful.valueOf(into.typ, scope{vars: hidden}, 1)
	if v := pick(g, hidden...); v.typ.numeric() && g.uses(faultyMerges, 80) {
		// Its range has codes to spare, and no property reads it, which would be an error.
		zero := fmt.Sprintf("(%s - %s)", v.name, constant(g.between(v.typ.lo, min(v.typ.hi, v.typ.lo+3))).text)
		into.typ, readers = intType(-6, 6), nil
		value = fmt.Sprintf(pick(g, "(6 / %s)", "(5 / %s)", "(4 / %s)", "(2 / %s)", "(5 %% %s)"), zero)
	}
	for _, reader := range readers {
		merged = append(merged, variable{name: reader + into.name, typ: into.typ, readOnly: true})
	}
	return fmt.Sprintf("merge %s into %s = %s%s", commas(names), into.typ.declare(into.name), value, at), merged
}
