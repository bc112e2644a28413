package unparse

import (
	"bytes"
	"fmt"
	"strings"
)

// lineWidth is the length past which an edge's labels each get a line.
const lineWidth = 110

// MAS returns the document as .mas text.
func MAS(d Document) []byte {
	p, l := newPrinter(d, masKeywords, masEnum)
	var b bytes.Buffer
	for _, t := range l.templates {
		fmt.Fprintf(&b, "process %s(%s) {\n%s}\n\n", t.name, t.parameters, indent(p.process(t)))
	}
	b.WriteString(l.system + "\n")
	if items := p.assumptions(); items != "" {
		b.WriteString("\n" + items)
	}
	for _, property := range d.Model.Properties {
		b.WriteString("\n")
		if remark := d.Remarks[property]; remark != "" {
			b.WriteString(comment(remark))
		}
		fmt.Fprintf(&b, "property %s: %s;\n", property.Name, p.property(property))
	}
	return []byte(paragraphs(l.header, l.declarations, b.String()))
}

// assumptions prints the items that bear on all properties.
func (p *printer) assumptions() string {
	var b strings.Builder
	for _, e := range p.model.Initially {
		fmt.Fprintf(&b, "initially %s;\n", plain(p.expr(e)))
	}
	for _, e := range p.model.Fairness {
		fmt.Fprintf(&b, "fairness %s;\n", plain(p.expr(e)))
	}
	if len(p.model.WeaklyFair) > 0 {
		fmt.Fprintf(&b, "fairness weak %s;\n", p.agents(p.model.WeaklyFair))
	}
	for _, a := range p.model.Agents {
		b.WriteString(p.observation(a))
	}
	return b.String()
}

// paragraphs joins the parts that are not empty, with an empty line between them.
func paragraphs(parts ...string) string {
	var kept []string
	for _, part := range parts {
		if part != "" {
			kept = append(kept, strings.TrimSuffix(part, "\n")+"\n")
		}
	}
	return strings.Join(kept, "\n")
}

func (p *printer) process(t *template) string {
	var states, committed, urgent []string
	for i, l := range t.agent.Locations {
		states = append(states, p.names[l])
		if t.invariants[i] != "" {
			states[i] += " { " + t.invariants[i] + " }"
		}
		if l.Committed {
			committed = append(committed, p.names[l])
		} else if l.Urgent {
			urgent = append(urgent, p.names[l])
		}
	}
	name := func(location int) string { return p.names[t.agent.Locations[location]] }
	var edges []string
	for i, e := range t.agent.Edges {
		var labels []string
		text := t.edges[i]
		for _, label := range [][2]string{{"select", text.Select}, {"guard", text.Guard}, {"sync", text.Sync}, {"assign", text.Update}} {
			if label[1] != "" {
				labels = append(labels, label[0]+" "+label[1]+"; ")
			}
		}
		head := "  " + name(e.From) + " -> " + name(e.To) + " { "
		body := strings.Join(labels, "")
		if len(head+body) > lineWidth {
			body = strings.ReplaceAll(strings.Join(labels, "\n"+strings.Repeat(" ", len(head))), " \n", "\n")
		}
		edges = append(edges, head+body+"}")
	}
	item := func(word string, members []string, separator string) string {
		if len(members) == 0 {
			return ""
		}
		return word + separator + strings.Join(members, ","+separator) + ";\n"
	}
	return paragraphs(t.declarations, item("state", states, " ")+item("commit", committed, " ")+item("urgent", urgent, " ")+
		"init "+name(p.model.Cells[t.agent.Cell].Init)+";\n"+item("trans", edges, "\n"))
}
