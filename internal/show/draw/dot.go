package draw

import (
	"bytes"
	"fmt"
	"strings"
)

// encodeDOT writes each graph as a cluster, and leaves the layout to Graphviz. If there is a
// sheet, it adds the positions on it, which neato -n2 follows and dot ignores.
func encodeDOT(graphs []*graph, s *sheet) []byte {
	var b bytes.Buffer
	b.WriteString("digraph model {\n")
	fmt.Fprintf(&b, "  graph [fontname=Helvetica, labeljust=l, style=rounded, color=%q];\n", frameColour)
	fmt.Fprintf(&b, "  node [fontname=Helvetica, shape=box, style=\"rounded,filled\", fillcolor=%q, color=%q];\n", nodeFill, nodeStroke)
	fmt.Fprintf(&b, "  edge [fontname=Courier, fontsize=11, color=%q];\n", edgeColour)
	for k, g := range graphs {
		fmt.Fprintf(&b, "  subgraph cluster_%d {\n    label=%s;\n", k, dotLabel(g.heading, `\l`))
		if s != nil {
			b.WriteString(s.dotFrame(k))
		}
		for i, n := range g.nodes {
			if label := dotLabel(n.label, `\n`); s == nil {
				fmt.Fprintf(&b, "    n%d_%d [label=%s", k, i, label)
			} else {
				fmt.Fprintf(&b, `    n%d_%d [shape=circle, width=0.38, label="", xlabel=%s, pos="%s"`, k, i, label, s.dotPoint(k, s.figures[k].boxes[i].centre()))
			}
			if n.initial {
				b.WriteString(", peripheries=2")
			}
			if n.marked {
				fmt.Fprintf(&b, `, style="rounded,filled,dashed", fillcolor=%q, color=%q`, markFill, looks[hiddenText].colour)
			}
			b.WriteString("];\n")
		}
		for i, e := range g.edges {
			fmt.Fprintf(&b, "    n%d_%d -> n%d_%d [label=%s", k, e.from, k, e.to, dotLabel(e.label, `\l`))
			if s != nil {
				b.WriteString(s.dotRoute(k, s.figures[k].routes[i]))
			}
			b.WriteString("];\n")
		}
		b.WriteString("  }\n")
	}
	b.WriteString("}\n")
	return b.Bytes()
}

// flipped spells a point of the sheet. In Graphviz, y grows upwards.
func (s *sheet) flipped(p point) string { return fmt.Sprintf("%.0f,%.0f", p.x, s.size.y-p.y) }

func (s *sheet) dotPoint(figure int, p point) string { return s.flipped(s.origin(figure).plus(p)) }

// dotFrame gives the line that places a cluster and its heading.
func (s *sheet) dotFrame(figure int) string {
	panel := s.panels[figure]
	heading := rect{panel.at.plus(point{panelMargin, panelMargin / 2}), measure(s.figures[figure].heading)}
	return fmt.Sprintf("    bb=\"%s,%s\"; lp=%q;\n",
		s.flipped(panel.at.plus(point{0, panel.size.y})), s.flipped(panel.at.plus(point{panel.size.x, 0})), s.flipped(heading.centre()))
}

// dotRoute gives the attributes that place an edge and its label.
func (s *sheet) dotRoute(figure int, r route) string {
	text := `, pos="e,` + s.dotPoint(figure, arrowhead(r.curve)[0])
	for _, p := range r.curve {
		text += " " + s.dotPoint(figure, p)
	}
	if len(r.captions) > 0 {
		var whole []line
		for _, c := range r.captions {
			whole = append(whole, c.text...)
		}
		text += `", lp="` + s.dotPoint(figure, rect{r.captions[0].at, measure(whole)}.centre())
	}
	return text + `"`
}

// dotEscapes include &, since Graphviz reads HTML entities even in a quoted label.
var dotEscapes = strings.NewReplacer(`"`, `\"`, `\`, `\\`, "&", "&amp;")

// dotLabel quotes lines, each with the given ending.
func dotLabel(label []line, ending string) string {
	var b strings.Builder
	for _, l := range label {
		b.WriteString(dotEscapes.Replace(l.String()) + ending)
	}
	return `"` + b.String() + `"`
}
