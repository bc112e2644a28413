package unparse

import (
	"bytes"
	"cmp"
	"fmt"
	"strings"

	"github.com/symabs/symabs/frontend"
)

const xmlHead = `<?xml version="1.0" encoding="utf-8"?>
<!DOCTYPE nta PUBLIC '-//Uppaal Team//DTD Flat System 1.1//EN' 'http://www.it.uu.se/research/group/darts/uppaal/flat-1_2.dtd'>
`

// An xmlWriter writes elements by hand, since encoding/xml would escape the line breaks in code.
type xmlWriter struct {
	bytes.Buffer
	depth int
}

// XML returns the document as a file of Uppaal's. Such a file has no place for `initially`, for
// `fairness`, or for a property that fails IsQuery, so the model must have none of these. No query
// depends on `observe`, which is left out.
func XML(d Document) []byte {
	p, l := newPrinter(d, xmlKeywords, xmlEnum)
	w := &xmlWriter{}
	w.WriteString(xmlHead)
	w.parent("nta", "", func() {
		w.leaf("declaration", "", paragraphs(l.header, l.declarations))
		firstID := 0
		for _, t := range l.templates {
			w.parent("template", "", func() { p.xmlTemplate(w, t, firstID) })
			firstID += len(t.agent.Locations)
		}
		w.leaf("system", "", l.system)
		w.parent("queries", "", func() {
			for _, property := range d.Model.Properties {
				w.parent("query", "", func() {
					w.leaf("formula", "", p.property(property))
					w.leaf("comment", "", printable(property.Name+". "+d.Remarks[property]))
				})
			}
		})
	})
	return w.Bytes()
}

func (p *printer) xmlTemplate(w *xmlWriter, t *template, firstID int) {
	ref := func(location int) string { return fmt.Sprintf(` ref="id%d"`, firstID+location) }
	// A label stays where the author put it, and else goes to the next free line.
	label := func(kind, text string, kept, free *frontend.Point) {
		if text != "" {
			w.leaf("label", ` kind="`+kind+`"`+coordinates(*cmp.Or(kept, free)), text)
			free.Y += lineHeight
		}
	}
	w.leaf("name", "", t.name)
	if t.parameters != "" {
		w.leaf("parameter", "", t.parameters)
	}
	if t.declarations != "" {
		w.leaf("declaration", "", t.declarations)
	}
	initial := p.model.Cells[t.agent.Cell].Init
	points, drawn := locationPoints(t.agent, initial)
	for i, l := range t.agent.Locations {
		w.parent("location", fmt.Sprintf(` id="id%d"`, firstID+i)+coordinates(points[i]), func() {
			name, invariant := l.NamePoint, l.InvariantPoint
			if !drawn {
				name, invariant = nil, nil
			}
			w.leaf("name", coordinates(*cmp.Or(name, &frontend.Point{X: points[i].X - 20 - 7*len(p.names[l]), Y: points[i].Y - 26})), p.names[l])
			label("invariant", t.invariants[i], invariant, &frontend.Point{X: points[i].X + 14, Y: points[i].Y + 12})
			if l.Committed {
				w.leaf("committed", "", "")
			} else if l.Urgent {
				w.leaf("urgent", "", "")
			}
		})
	}
	w.leaf("init", ref(initial), "")
	for i, course := range courses(t.agent, points, drawn) {
		w.parent("transition", "", func() {
			e, text := t.agent.Edges[i], t.edges[i]
			w.leaf("source", ref(e.From), "")
			w.leaf("target", ref(e.To), "")
			label("select", text.Select, course.kept.Select, &course.label)
			label("guard", text.Guard, course.kept.Guard, &course.label)
			label("synchronisation", text.Sync, course.kept.Sync, &course.label)
			label("assignment", text.Update, course.kept.Update, &course.label)
			for _, nail := range course.nails {
				w.leaf("nail", coordinates(nail), "")
			}
		})
	}
}

func coordinates(at frontend.Point) string { return fmt.Sprintf(` x="%d" y="%d"`, at.X, at.Y) }

func (w *xmlWriter) parent(tag, attributes string, children func()) {
	margin := strings.Repeat("\t", w.depth)
	fmt.Fprintf(w, "%s<%s%s>\n", margin, tag, attributes)
	w.depth++
	children()
	w.depth--
	fmt.Fprintf(w, "%s</%s>\n", margin, tag)
}

func (w *xmlWriter) leaf(tag, attributes, text string) {
	w.WriteString(strings.Repeat("\t", w.depth) + "<" + tag + attributes)
	if text == "" {
		w.WriteString("/>\n")
		return
	}
	for _, escape := range [][2]string{{"&", "&amp;"}, {"<", "&lt;"}, {">", "&gt;"}} {
		text = strings.ReplaceAll(text, escape[0], escape[1])
	}
	w.WriteString(">" + text + "</" + tag + ">\n")
}
