package draw

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/abstraction"
	"github.com/symabs/symabs/frontend"
)

// marks words the Options for a graph. Where its methods take an owner, the names of that agent's
// variables are given without the agent's name.
type marks struct {
	model   *frontend.Model
	hides   map[*frontend.Agent][]*frontend.Hide // nil for the globals
	fused   map[place][]string                   // the names of the locations that each is a part of
	domains map[string][]abstraction.Domain      // by their places, printed
}

func newMarks(m *frontend.Model, o Options) *marks {
	k := &marks{m, map[*frontend.Agent][]*frontend.Hide{}, map[place][]string{}, map[string][]abstraction.Domain{}}
	for _, a := range o.Hidden {
		for _, h := range a.Hides {
			k.hides[h.Agent] = append(k.hides[h.Agent], h)
		}
		for _, f := range a.Fuses {
			for _, part := range f.Parts {
				p := place{Agent: f.Agent.Index, Location: part}
				k.fused[p] = append(k.fused[p], f.Name)
			}
		}
	}
	for _, d := range o.Domains {
		key := fmt.Sprint(d.At)
		k.domains[key] = append(k.domains[key], d)
	}
	return k
}

// everywhere says what is hidden with no scope, of the globals and of the owner. With no owner it
// covers all agents.
func (k *marks) everywhere(owner *frontend.Agent) (lines []line) {
	agents := k.model.Agents
	if owner != nil {
		agents = []*frontend.Agent{owner}
	}
	for _, a := range append([]*frontend.Agent{nil}, agents...) {
		for _, h := range k.hides[a] {
			if h.Scope == nil {
				lines = append(lines, wrap(k.describe(h, owner)+" everywhere", hiddenText)...)
			}
		}
	}
	return lines
}

// scoped says what is hidden or fused because agents are at these places.
func (k *marks) scoped(at []place, owner *frontend.Agent) (lines []line) {
	for _, p := range at {
		a := k.model.Agents[p.Agent]
		for _, name := range k.fused[p] {
			if a != owner {
				name = a.Name + "." + name
			}
			lines = append(lines, wrap("fused into "+name, hiddenText)...)
		}
		for _, h := range k.hides[a] {
			if slices.Contains(h.Scope, p.Location) {
				lines = append(lines, wrap(k.describe(h, owner), hiddenText)...)
			}
		}
	}
	return lines
}

// words returns the names of the variables of which some part is hidden while an agent is at one
// of these locations.
func (k *marks) words(a *frontend.Agent, locations ...int) map[string]bool {
	words := map[string]bool{}
	add := func(h *frontend.Hide) {
		for _, c := range h.Cells {
			words[k.model.Cells[c].Var.Name] = true
		}
		for _, c := range h.Clocks {
			words[k.model.Clocks[c].Var.Name] = true
		}
	}
	for _, h := range k.hides[nil] {
		add(h)
	}
	for _, v := range a.Vars {
		delete(words, v.Name) // it shadows the global
	}
	for _, h := range k.hides[a] {
		if h.Scope == nil || slices.ContainsFunc(locations, func(l int) bool { return slices.Contains(h.Scope, l) }) {
			add(h)
		}
	}
	return words
}

func (k *marks) describe(h *frontend.Hide, owner *frontend.Agent) string {
	var names []string
	for cells := h.Cells; len(cells) > 0; {
		cell := k.model.Cells[cells[0]]
		name, n := k.name(cells[0], owner), 1
		if size := cell.Var.Type.Size; size > 1 && size <= len(cells) && cells[0] == cell.Var.Base && cells[size-1] == cell.Var.Base+size-1 {
			name, n = cell.Var.Name, size
			if cell.Agent != nil && cell.Agent != owner {
				name = cell.Agent.Name + "." + name
			}
		}
		names, cells = append(names, name), cells[n:]
	}
	for _, c := range h.Clocks {
		names = append(names, within(owner, k.model.Clocks[c].Agent, k.model.Clocks[c].Name))
	}
	if h.Into != nil {
		return "merges " + strings.Join(names, ", ") + " into " + h.Into.Name
	}
	return "hides " + strings.Join(names, ", ")
}

func (k *marks) name(cell int, owner *frontend.Agent) string {
	return within(owner, k.model.Cells[cell].Agent, k.model.Cells[cell].Name)
}

// within gives the name of something of an agent's as the owner's graph shows it.
func within(owner, agent *frontend.Agent, name string) string {
	if owner != nil && agent == owner {
		return strings.TrimPrefix(name, owner.Name+".")
	}
	return name
}
