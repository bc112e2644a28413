// Package nta reads Uppaal's XML into the same items that the text grammar gives. Every position,
// even inside a label with entities or CDATA, is a true line and column of the file.
package nta

import (
	"strings"

	"github.com/symabs/symabs/frontend/internal/source"
	"github.com/symabs/symabs/frontend/internal/syntax"
)

// Parse reads a model.
func Parse(text source.Text) *syntax.File {
	root, err := parseTree(text)
	if err == nil && root.name != "nta" {
		err = &syntax.Error{Pos: root.pos, Message: "this is not an Uppaal model: its root is <" + root.name + ">, not <nta>"}
	}
	if err != nil {
		return &syntax.File{Errors: []*syntax.Error{err}}
	}
	file := &syntax.File{}
	for _, e := range root.children {
		switch e.name {
		case "imports", "declaration", "instantiation", "system":
			part := syntax.Parse(e.text())
			file.Items = append(file.Items, part.Items...)
			file.Errors = append(file.Errors, part.Errors...)
		case "template":
			file.Items = append(file.Items, &syntax.Item{Pos: e.pos, Template: readTemplate(e)})
		case "queries":
			readQueries(e, file)
		case "lsc":
			file.Errors = append(file.Errors, &syntax.Error{Pos: e.pos, Message: "an <lsc> chart is not supported", Refusal: true})
		}
	}
	return file
}

func readQueries(queries *element, file *syntax.File) {
	for _, query := range queries.children {
		if formula := query.child("formula"); formula != nil {
			found, err := syntax.Formulas(formula.text(), false)
			if comment := query.child("comment"); comment != nil && len(found) > 0 {
				found[0].Comment = strings.TrimSpace(string(comment.data))
			}
			file.Queries = append(file.Queries, found...)
			if err != nil {
				file.Errors = append(file.Errors, err)
			}
		}
	}
}
