package refine

// This file writes what was found as an abstraction block.

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// A removal is an item of a block, without its agent.
type removal struct{ path, scope string }

// Block writes removals of single cells as a block that a model can include. It names a whole
// variable where its cells agree, and a template where its instances do.
func Block(m *frontend.Model, a *frontend.Abstraction) string {
	scopes := map[int]string{}
	for _, h := range a.Hides {
		var names []string
		for _, location := range h.Scope {
			names = append(names, h.Agent.Locations[location].Name)
		}
		if scopes[h.Cells[0]] = ""; len(names) > 0 {
			scopes[h.Cells[0]] = " at " + strings.Join(names, ", ")
		}
	}

	items := map[*frontend.Agent][]removal{nil: removals(m, m.Globals, "", scopes)}
	instances, sharing := map[string]int{}, map[string]map[removal]int{}
	for _, agent := range m.Agents {
		items[agent] = removals(m, agent.Vars, agent.Name+".", scopes)
		if instances[agent.Template]++; sharing[agent.Template] == nil {
			sharing[agent.Template] = map[removal]int{}
		}
		for _, r := range items[agent] {
			sharing[agent.Template][r]++
		}
	}

	type line struct{ owner, scope string }
	var lines []line
	names := map[line][]string{}
	for _, agent := range append([]*frontend.Agent{nil}, m.Agents...) {
		for _, r := range items[agent] {
			l := line{scope: r.scope}
			if agent != nil {
				if l.owner = agent.Name + "."; sharing[agent.Template][r] == instances[agent.Template] {
					l.owner = agent.Template + "."
				}
			}
			if names[l] == nil {
				lines = append(lines, l)
			}
			if !slices.Contains(names[l], l.owner+r.path) {
				names[l] = append(names[l], l.owner+r.path)
			}
		}
	}
	var text strings.Builder
	fmt.Fprintf(&text, "abstraction %s {\n", a.Name)
	for _, l := range lines {
		fmt.Fprintf(&text, "  remove %s%s;\n", strings.Join(names[l], ", "), l.scope)
	}
	return text.String() + "}"
}

// removals lists what is removed of some variables, whose cells' names start with the prefix.
func removals(m *frontend.Model, vars []*frontend.Var, prefix string, scopes map[int]string) (all []removal) {
	for _, v := range vars {
		if v.Storage != frontend.State {
			continue
		}
		var cells []removal
		for cell := v.Base; cell < v.Base+v.Type.Size; cell++ {
			if scope, ok := scopes[cell]; ok {
				cells = append(cells, removal{strings.TrimPrefix(m.Cells[cell].Name, prefix), scope})
			}
		}
		if len(cells) == v.Type.Size && !slices.ContainsFunc(cells, func(r removal) bool { return r.scope != cells[0].scope }) {
			cells = []removal{{v.Name, cells[0].scope}}
		}
		all = append(all, cells...)
	}
	return all
}
