package nta

import (
	"encoding/xml"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/symabs/symabs/frontend/internal/source"
	"github.com/symabs/symabs/frontend/internal/syntax"
	"github.com/symabs/symabs/internal/limits"
)

// An element is an XML element whose text remembers where each character stood in the file.
type element struct {
	name     string
	pos      syntax.Pos
	attrs    []xml.Attr
	children []*element
	data     []byte
	anchors  []syntax.Pos
	draft    bool
}

// parseTree reads the root element. encoding/xml fetches no DTD and expands no entity of one.
func parseTree(file source.Text) (*element, *syntax.Error) {
	if strings.Count(file.Data, "<")+strings.Count(file.Data, "&") > limits.Tokens {
		return nil, &syntax.Error{Pos: file.Anchors[0], Message: fmt.Sprintf("the file is over the limit of %d tags and entities", limits.Tokens)}
	}
	decoder := xml.NewDecoder(strings.NewReader(file.Data))
	decoder.CharsetReader = func(_ string, decoded io.Reader) (io.Reader, error) { return decoded, nil }
	cursor := file.Cursor()
	document := &element{}
	open := []*element{document}
	for {
		start := int(decoder.InputOffset())
		token, err := decoder.Token()
		end := int(decoder.InputOffset())
		switch {
		case errors.Is(err, io.EOF) && len(document.children) == 0:
			return nil, &syntax.Error{Pos: cursor.Seek(start), Message: "this is not an Uppaal model: it has no <nta> element"}
		case errors.Is(err, io.EOF):
			return document.children[0], nil
		case err != nil:
			message := err.Error()
			if malformed, ok := errors.AsType[*xml.SyntaxError](err); ok {
				message = malformed.Msg
			}
			return nil, &syntax.Error{Pos: cursor.Seek(max(end-1, start)), Message: "malformed XML: " + message}
		}
		parent := open[len(open)-1]
		switch token := token.(type) {
		case xml.StartElement:
			e := &element{name: token.Name.Local, pos: cursor.Seek(start), attrs: token.Attr, draft: file.Draft}
			if len(open) > limits.Nesting {
				return nil, &syntax.Error{Pos: e.pos, Message: fmt.Sprintf("this is nested deeper than the limit of %d", limits.Nesting)}
			}
			if parent == document && len(document.children) > 0 {
				return nil, &syntax.Error{Pos: e.pos, Message: "malformed XML: a second root element"}
			}
			parent.children = append(parent.children, e)
			open = append(open, e)
		case xml.EndElement:
			open = open[:len(open)-1]
		case xml.CharData:
			if len(parent.children) == 0 || len(strings.TrimSpace(string(token))) > 0 {
				parent.addText(&cursor, start, file.Data[start:end], string(token))
			}
		}
	}
}

// addText appends the text that raw, found at an offset in the file, stands for.
func (e *element) addText(cursor *source.Cursor, offset int, raw, text string) {
	anchor := func(inRaw, inText int) {
		pos := cursor.Seek(offset + inRaw)
		pos.Offset = len(e.data) + inText
		e.anchors = append(e.anchors, pos)
	}
	if cdata := "<![CDATA["; strings.HasPrefix(raw, cdata) {
		anchor(len(cdata), 0)
	} else {
		anchor(0, 0)
		for i, j := 0, 0; i < len(raw) && j < len(text); {
			if raw[i] != '&' {
				i, j = i+1, j+1
				continue
			}
			_, size := utf8.DecodeRuneInString(text[j:])
			i, j = i+strings.IndexByte(raw[i:], ';')+1, j+size
			anchor(i, j)
		}
	}
	e.data = append(e.data, text...)
}

func (e *element) text() source.Text {
	if len(e.anchors) == 0 {
		start := e.pos
		start.Offset = 0
		return source.Text{Anchors: []syntax.Pos{start}}
	}
	return source.Text{Data: string(e.data), Anchors: e.anchors, Draft: e.draft}
}

// word gives the text of e without the space and comments around it.
func (e *element) word() syntax.Name { return syntax.Trim(e.text()) }

func (e *element) attr(name string) string {
	for _, a := range e.attrs {
		if a.Name.Local == name {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}

// child returns the first child with a name, or nil.
func (e *element) child(name string) *element {
	for _, c := range e.children {
		if c.name == name {
			return c
		}
	}
	return nil
}

// point returns the x and y of e, or nil if it has none.
func (e *element) point() *syntax.Point {
	x, errX := strconv.Atoi(e.attr("x"))
	y, errY := strconv.Atoi(e.attr("y"))
	if errX != nil || errY != nil {
		return nil
	}
	return &syntax.Point{X: x, Y: y}
}
