package report

import (
	"regexp"
	"slices"
	"strings"

	"github.com/symabs/symabs/internal/show/console"
)

const (
	narrowestColumn = 32 // for a line that has to be broken
	hangingIndent   = "       "
)

var spacedWord = regexp.MustCompile(` *[^ ]+`)

// Lines takes text a line at a time, as a console.Stream does.
type Lines interface{ Line(...console.Span) }

// A column holds lines back until it is known how wide they are.
type column [][]console.Span

func (c *column) Line(spans ...console.Span) { *c = append(*c, spans) }

// line returns one, or an empty one past the end.
func (c column) line(i int) []console.Span {
	if i >= len(c) {
		return nil
	}
	return c[i]
}

func (c column) width() (most int) {
	for _, line := range c {
		most = max(most, widthOf(line))
	}
	return most
}

func widthOf(line []console.Span) (n int) {
	for _, span := range line {
		n += console.Width(span.Text)
	}
	return n
}

// printBeside prints two columns side by side, with their lines level, and breaks those that are too
// long for the room. Only where little would be left of them does one go under the other.
func printBeside(to Lines, room int, left, right column) {
	const rule = "  |"
	room -= len(rule)
	width := min(left.width(), max(room/2, room-right.width()))
	if left.width()+right.width() > room && room/2 < narrowestColumn {
		for _, line := range slices.Concat(left, right) {
			to.Line(line...)
		}
		return
	}
	for i := range max(len(left), len(right)) {
		l, r := broken(left.line(i), width), broken(right.line(i), room-width)
		for j := range max(len(l), len(r)) {
			gap := console.Faint.Of(console.Pad("", width-widthOf(l.line(j))) + rule)
			to.Line(slices.Concat(l.line(j), []console.Span{gap}, r.line(j))...)
		}
	}
}

// broken fits a line into a width. It breaks between spans where it can, and else between words.
func broken(line []console.Span, width int) column {
	lines := column{nil}
	for _, span := range line {
		parts := []string{span.Text}
		if console.Width(strings.TrimLeft(span.Text, " ")) > width-len(hangingIndent) {
			parts = spacedWord.FindAllString(span.Text, -1)
		}
		for _, part := range parts {
			if part != "" && widthOf(lines[len(lines)-1])+console.Width(part) > width {
				lines, part = append(lines, nil), hangingIndent+strings.TrimLeft(part, " ")
			}
			lines[len(lines)-1] = append(lines[len(lines)-1], span.Style.Of(part))
		}
	}
	return lines
}
