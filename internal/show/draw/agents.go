package draw

import (
	"fmt"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// Agents draws the agent graphs. Instances of a template that would look alike share one.
func Agents(m *frontend.Model, o Options) (*Picture, error) {
	p := &Picture{}
	for _, f := range families(m, o) {
		if err := f.check(); err != nil {
			return nil, err
		}
		p.graphs = append(p.graphs, f.graph)
	}
	return p, nil
}

// A Panel is one agent graph, bare, for use inside a web page.
type Panel struct {
	Title  string
	Agents []int // those that it stands for

	// SVG has a group with the attribute data-node or data-edge, set to its index, for each
	// location and edge. It is empty if there is an Err.
	SVG string
	Err error
}

// Panels draws the graphs of Agents one by one, so that one that is too large spoils no other.
func Panels(m *frontend.Model) []Panel {
	var panels []Panel
	for _, f := range families(m, Options{}) {
		p := Panel{Title: f.title()}
		for _, a := range f.agents {
			p.Agents = append(p.Agents, a.Index)
		}
		p.SVG, p.Err = f.bare()
		panels = append(panels, p)
	}
	return panels
}

// A family is the agents that share a graph.
type family struct {
	agents []*frontend.Agent
	graph  *graph
}

func families(m *frontend.Model, o Options) []*family {
	marks := newMarks(m, o)
	var all []*family
	byLook := map[string]*family{}
	for _, a := range m.Agents {
		g := agentGraph(a, marks)
		look := fmt.Sprintf("%q %#v", a.Template, *g)
		if byLook[look] == nil {
			byLook[look] = &family{graph: g}
			all = append(all, byLook[look])
		}
		byLook[look].agents = append(byLook[look].agents, a)
	}
	for _, f := range all {
		f.graph.heading = append(wrap(f.title(), titleText), f.graph.heading...)
		if f.check() == nil {
			f.graph.sketch = sketchOf(f.agents[0], marks)
		}
	}
	return all
}

func (f *family) title() string {
	var names []string
	for _, a := range f.agents {
		names = append(names, a.Name)
	}
	if n := len(names); n > 3 {
		return fmt.Sprintf("%s … %s, %d agents", names[0], names[n-1], n)
	}
	return strings.Join(names, ", ")
}

func (f *family) check() error {
	nodes, edges := len(f.graph.nodes), len(f.graph.edges)
	if nodes > maxNodes || edges > maxEdges {
		return tooLarge("the graph of "+f.agents[0].Name, fmt.Sprintf("%d locations and %d edges", nodes, edges), "it is not drawn")
	}
	return nil
}

func (f *family) bare() (string, error) {
	if err := f.check(); err != nil {
		return "", err
	}
	fig, err := layOut(f.graph)
	if err != nil {
		return "", err
	}
	size := point{fig.size.x + 2*panelMargin, fig.size.y + 2*panelMargin}
	return string(svgOf(size, func(c canvas) { fig.paint(c, point{panelMargin, panelMargin}) })), nil
}

func agentGraph(a *frontend.Agent, marks *marks) *graph {
	g := &graph{heading: marks.everywhere(a)}
	for i, l := range a.Locations {
		tags := slices.Insert(locationTags(a, i, marks, wrapAt), 1, tag{text: wrap(kindOf(l), noteText)})
		g.nodes = append(g.nodes, node{
			label:   untagged(tags),
			initial: i == marks.model.Cells[a.Cell].Init,
			marked:  marks.scoped([]place{{Agent: a.Index, Location: i}}, a) != nil,
		})
	}
	for _, e := range a.Edges {
		g.edges = append(g.edges, edge{e.From, e.To, edgeLabel(a, e, marks)})
	}
	return g
}

func kindOf(l *frontend.Location) string {
	switch {
	case l.Committed:
		return "committed"
	case l.Urgent:
		return "urgent"
	}
	return ""
}

// locationTags gives a location's name, its invariant, and what the Options say about it.
func locationTags(a *frontend.Agent, i int, marks *marks, width int) []tag {
	l, at := a.Locations[i], []place{{Agent: a.Index, Location: i}}
	return []tag{
		{wrapTo(width, l.Name, nameText), l.NamePoint},
		{highlight(wrapTo(width, l.InvariantText, invariantText), marks.words(a, i)), l.InvariantPoint},
		{text: slices.Concat(marks.domain(at, a), marks.scoped(at, a))},
	}
}

func edgeTags(a *frontend.Agent, e *frontend.Edge, marks *marks, width int) []tag {
	atSource := marks.words(a, e.From)
	return []tag{
		{wrapTo(width, e.Text.Select, selectText), e.Points.Select},
		{highlight(wrapTo(width, e.Text.Guard, guardText), atSource), e.Points.Guard},
		{highlight(wrapTo(width, e.Text.Sync, syncText), atSource), e.Points.Sync},
		{highlight(wrapTo(width, e.Text.Update, updateText), marks.words(a, e.From, e.To)), e.Points.Update},
	}
}

func edgeLabel(a *frontend.Agent, e *frontend.Edge, marks *marks) []line {
	return untagged(edgeTags(a, e, marks, wrapAt))
}
