package report

import (
	"slices"

	"github.com/symabs/symabs/internal/show/console"
)

// Lines takes text a line at a time, as a console.Stream does.
type Lines interface{ Line(...console.Span) }

// A column holds lines back until it is known how wide they are.
type column [][]console.Span

func (c *column) Line(spans ...console.Span) { *c = append(*c, spans) }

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

// printBeside prints two columns side by side if they fit in the room, else one under the other.
func printBeside(to Lines, room int, left, right column) {
	const rule = "  |"
	width := left.width()
	if width+len(rule)+right.width() > room {
		for _, line := range slices.Concat(left, right) {
			to.Line(line...)
		}
		return
	}
	for i := range max(len(left), len(right)) {
		var line []console.Span
		if i < len(left) {
			line = slices.Clone(left[i])
		}
		line = append(line, console.Faint.Of(console.Pad("", width-widthOf(line))+rule))
		if i < len(right) {
			line = append(line, right[i]...)
		}
		to.Line(line...)
	}
}
