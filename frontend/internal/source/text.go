package source

import (
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

// A Text is a file, or a piece of one that may have been unescaped.
type Text struct {
	Data string

	// Anchors give the true positions of offsets in Data, ascending from offset 0. Between two
	// anchors, Data is just as it stands in the file.
	Anchors []lexer.Position

	// Draft is set for text that is being edited, whose syntax errors are to be mended.
	Draft bool
}

// File gives the Text of a whole file.
func File(name, data string) Text {
	return Text{Data: data, Anchors: []lexer.Position{{Filename: name, Line: 1, Column: 1}}}
}

// A Cursor finds the positions of ascending offsets in a Text, in linear time overall.
type Cursor struct {
	text Text
	at   lexer.Position
}

// Cursor returns a cursor at the start of t.
func (t Text) Cursor() Cursor { return Cursor{text: t} }

// Seek moves forward to an offset and returns its position.
func (c *Cursor) Seek(offset int) lexer.Position {
	for len(c.text.Anchors) > 0 && c.text.Anchors[0].Offset <= offset {
		c.at, c.text.Anchors = c.text.Anchors[0], c.text.Anchors[1:]
	}
	for ; c.at.Offset < offset; c.at.Offset++ {
		if b := c.text.Data[c.at.Offset]; b == '\n' {
			c.at.Line++
			c.at.Column = 1
		} else if utf8.RuneStart(b) {
			c.at.Column++
		}
	}
	return c.at
}

// Verbatim moves forward to start, and reports whether the text up to end stands so in the file.
func (c *Cursor) Verbatim(start, end int) bool {
	c.Seek(start)
	return len(c.text.Anchors) == 0 || c.text.Anchors[0].Offset > end
}
