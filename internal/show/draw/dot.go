package draw

import (
	"bytes"
	"fmt"
	"strings"
)

// encodeDOT writes each graph as a cluster, and leaves the layout to Graphviz.
func encodeDOT(graphs []*graph) []byte {
	var b bytes.Buffer
	b.WriteString("digraph model {\n")
	fmt.Fprintf(&b, "  graph [fontname=Helvetica, labeljust=l, style=rounded, color=%q];\n", frameColour)
	fmt.Fprintf(&b, "  node [fontname=Helvetica, shape=box, style=\"rounded,filled\", fillcolor=%q, color=%q];\n", nodeFill, nodeStroke)
	fmt.Fprintf(&b, "  edge [fontname=Courier, fontsize=11, color=%q];\n", edgeColour)
	for k, g := range graphs {
		fmt.Fprintf(&b, "  subgraph cluster_%d {\n    label=%s;\n", k, dotLabel(g.heading, `\l`))
		for i, n := range g.nodes {
			fmt.Fprintf(&b, "    n%d_%d [label=%s", k, i, dotLabel(n.label, `\n`))
			if n.initial {
				b.WriteString(", peripheries=2")
			}
			if n.marked {
				fmt.Fprintf(&b, `, style="rounded,filled,dashed", fillcolor=%q, color=%q`, markFill, looks[hiddenText].colour)
			}
			b.WriteString("];\n")
		}
		for _, e := range g.edges {
			fmt.Fprintf(&b, "    n%d_%d -> n%d_%d [label=%s];\n", k, e.from, k, e.to, dotLabel(e.label, `\l`))
		}
		b.WriteString("  }\n")
	}
	b.WriteString("}\n")
	return b.Bytes()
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
