package unparse

import (
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/tree"
)

// A template is the text of one agent, or of all instances of a template. Its graph is the agent's.
type template struct {
	agent            *frontend.Agent
	name, parameters string
	declarations     string
	invariants       []string
	edges            []frontend.EdgeText
}

// templates prints the agents, and settles what queries call them.
func (p *printer) templates() (all []*template) {
	for agents := p.model.Agents; len(agents) > 0; {
		stem, _, _ := strings.Cut(agents[0].Name, "(")
		var each []*template
		for len(each) == 0 || len(agents) > 0 && strings.HasPrefix(agents[0].Name, stem+"(") {
			each, agents = append(each, p.template(agents[0])), agents[1:]
		}
		f := p.familyOf(each)
		if t := p.fold(f, each); t != nil {
			t.name = p.claim(p.global, stem)
			for i, instance := range each {
				p.instances[instance.agent.Index] = t.name + p.arguments(f, i)
			}
			all = append(all, t)
			continue
		}
		for _, t := range each {
			for _, text := range t.texts() {
				*text = plain(*text)
			}
			t.name = p.claim(p.global, t.agent.Name)
			p.instances[t.agent.Index] = t.name
			all = append(all, t)
		}
	}
	return all
}

func (p *printer) template(a *frontend.Agent) *template {
	p.inside = a
	defer func() { p.inside = nil }()
	t := &template{agent: a, declarations: strings.TrimSpace(p.declarations(a, a.Vars))}
	for _, l := range a.Locations {
		t.invariants = append(t.invariants, p.expr(l.Invariant))
	}
	for _, e := range a.Edges {
		p.bind(e.Select, tree.Labels(e))
		choices := make([]string, len(e.Select))
		for i, v := range e.Select {
			choices[i] = p.names[v] + " : " + p.bounded(v.Type)
		}
		text := frontend.EdgeText{Select: strings.Join(choices, ", "), Guard: p.expr(e.Guard), Update: p.list(e.Updates)}
		if e.Channel != nil && e.Sends {
			text.Sync = p.operand(e.Channel, primary) + "!"
		} else if e.Channel != nil {
			text.Sync = p.operand(e.Channel, primary) + "?"
		}
		t.edges = append(t.edges, text)
	}
	return t
}

// texts returns all the code of a template.
func (t *template) texts() []*string {
	texts := []*string{&t.declarations}
	for i := range t.invariants {
		texts = append(texts, &t.invariants[i])
	}
	for i := range t.edges {
		e := &t.edges[i]
		texts = append(texts, &e.Select, &e.Guard, &e.Sync, &e.Update)
	}
	return texts
}
