package nta

import (
	"fmt"
	"strings"

	"github.com/symabs/symabs/frontend/internal/syntax"
)

type templateReader struct {
	*syntax.Template
	names map[string]string        // of locations and branchpoints, by id
	forks map[string]*syntax.Point // where the branchpoints are, by name
}

func readTemplate(e *element) *syntax.Template {
	r := &templateReader{Template: &syntax.Template{Name: syntax.Name{Pos: e.pos}}, names: map[string]string{}, forks: map[string]*syntax.Point{}}
	if name := e.child("name"); name != nil {
		r.Name = name.word()
	}
	r.Where = "template " + r.Name.Text
	r.nameLocations(e)
	var params *syntax.Params
	for _, c := range e.children {
		switch c.name {
		case "parameter":
			label(r, r.Where, c, &params)
		case "declaration":
			r.declarations(c)
		case "location":
			r.location(c)
		case "branchpoint":
			r.mark("branchpoint", syntax.Name{Pos: c.pos, Text: r.names[c.attr("id")]})
			r.forks[r.names[c.attr("id")]] = c.point()
		case "transition":
			r.transition(c)
		}
	}
	for _, edge := range r.Edges { // a path through a branchpoint becomes one edge, which bends there
		if fork := r.forks[edge.To.Text]; fork != nil {
			edge.Nails = append(edge.Nails, *fork)
		}
	}
	if params != nil {
		r.Params = *params
	}
	r.Init = r.reference(e, "init")
	return r.Template
}

func (r *templateReader) fail(where string, pos syntax.Pos, format string, args ...any) {
	r.Errors = append(r.Errors, &syntax.Error{Pos: pos, Message: fmt.Sprintf(format, args...) + " (" + where + ")"})
}

// label parses the text of e into a place that must still be empty.
func label[T syntax.List | syntax.Selects | syntax.Sync | syntax.Params](r *templateReader, where string, e *element, into **T) {
	switch value, err := syntax.Label[T](e.text()); {
	case err != nil:
		r.fail(where, err.Pos, "%s", err.Message)
	case len(e.children) > 0:
		r.fail(where, e.children[0].pos, `a label holds only text: write "&lt;" for "<"`)
	case value != nil && *into != nil:
		r.fail(where, e.pos, "a second label of the same kind")
	case value != nil:
		*into = value
	}
}

// nameLocations calls each location by its name, or else by its id.
func (r *templateReader) nameLocations(template *element) {
	taken := map[string]bool{}
	var unnamed []string
	for _, e := range template.children {
		if e.name != "location" && e.name != "branchpoint" {
			continue
		}
		id := e.attr("id")
		if _, seen := r.names[id]; seen || id == "" {
			r.fail(r.Where, e.pos, "this <%s> needs an id of its own", e.name)
			continue
		}
		r.names[id] = ""
		if name := e.child("name"); name != nil {
			r.names[id] = name.word().Text
		}
		if taken[r.names[id]] = true; r.names[id] == "" {
			unnamed = append(unnamed, id)
		}
	}
	for _, id := range unnamed {
		name := id
		for taken[name] {
			name += "_"
		}
		r.names[id], taken[name] = name, true
	}
}

// reference gives the location that a child of e refers to.
func (r *templateReader) reference(e *element, child string) syntax.Name {
	c := e.child(child)
	if c == nil {
		r.fail(r.Where, e.pos, "this <%s> has no <%s> location", e.name, child)
		return syntax.Name{Pos: e.pos, Text: "?"}
	}
	name, ok := r.names[c.attr("ref")]
	if !ok {
		r.fail(r.Where, c.pos, "no location has the id %q", c.attr("ref"))
	}
	return syntax.Name{Pos: c.pos, Text: name}
}

func (r *templateReader) declarations(e *element) {
	part := syntax.Parse(e.text())
	for _, err := range part.Errors {
		r.fail(r.Where, err.Pos, "%s", err.Message)
	}
	for _, item := range part.Items {
		if item.Decl == nil {
			r.fail(r.Where, item.Pos, "a template can declare only variables, types and functions")
			continue
		}
		r.Decls = append(r.Decls, item.Decl)
	}
}

func (r *templateReader) mark(kind string, name syntax.Name) {
	r.Marks = append(r.Marks, &syntax.Mark{Kind: kind, Names: []syntax.Name{name}})
}

func (r *templateReader) location(e *element) {
	l := &syntax.Location{Name: syntax.Name{Pos: e.pos, Text: r.names[e.attr("id")]}, Point: e.point()}
	l.Where = r.Where + ", location " + l.Name.Text
	if name := e.child("name"); name == nil || name.word().Text == "" {
		l.Alias = "_" + e.attr("id")
	} else {
		l.NamePoint = name.point()
	}
	for _, c := range e.children {
		switch {
		case c.name == "urgent":
			r.mark("urgent", l.Name)
		case c.name == "committed":
			r.mark("commit", l.Name)
		case c.name == "label" && c.attr("kind") == "invariant":
			label(r, l.Where, c, &l.Invariant)
			l.InvariantPoint = c.point()
		case c.name == "label":
			r.ignore(l.Where, c)
		}
	}
	r.Locations = append(r.Locations, l)
}

func (r *templateReader) transition(e *element) {
	from := r.reference(e, "source")
	edge := &syntax.Edge{Pos: e.pos, From: &from, To: r.reference(e, "target")}
	edge.Where = r.Where + ", edge " + from.Text + " -> " + edge.To.Text
	for _, c := range e.children {
		if p := c.point(); c.name == "nail" && p != nil {
			edge.Nails = append(edge.Nails, *p)
		}
		if c.name != "label" {
			continue
		}
		switch c.attr("kind") {
		case "select":
			label(r, edge.Where, c, &edge.Select)
			edge.Points.Select = c.point()
		case "guard":
			label(r, edge.Where, c, &edge.Guard)
			edge.Points.Guard = c.point()
		case "synchronisation":
			label(r, edge.Where, c, &edge.Sync)
			edge.Points.Sync = c.point()
		case "assignment":
			label(r, edge.Where, c, &edge.Update)
			edge.Points.Update = c.point()
		default:
			r.ignore(edge.Where, c)
		}
	}
	r.Edges = append(r.Edges, edge)
}

// ignore passes over a label that is known not to change the meaning. To pass over any other
// could be to drop a guard.
func (r *templateReader) ignore(where string, e *element) {
	kind := strings.ToLower(e.attr("kind"))
	harmless := strings.HasPrefix(kind, "comment") || strings.HasPrefix(kind, "testcode") || kind == "exponentialrate" || kind == "probability"
	if !harmless && e.word().Text != "" {
		r.fail(where, e.pos, "a label of kind %q is not supported here", e.attr("kind"))
	}
}
