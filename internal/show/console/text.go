package console

import (
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// A Style is the look of a piece of text on a terminal.
type Style string

// The styles, as ANSI graphic renditions.
const (
	Plain  Style = ""
	Bold   Style = "1"
	Faint  Style = "2"
	Red    Style = "1;31"
	Green  Style = "1;32"
	Yellow Style = "1;33"
	Cyan   Style = "36"
)

// A Span is a piece of text in one style.
type Span struct {
	Style Style
	Text  string
}

// Of returns text in the style s.
func (s Style) Of(text string) Span { return Span{s, text} }

// Unsafe reports whether a terminal would obey r rather than show it.
func Unsafe(r rune) bool {
	return r != '\t' && (unicode.IsControl(r) || unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp))
}

// Clean spells out unsafe characters as Go escapes, and replaces bytes that are not UTF-8.
func Clean(text string) string {
	if utf8.ValidString(text) && !strings.ContainsFunc(text, Unsafe) {
		return text
	}
	var b strings.Builder
	for _, r := range text {
		if Unsafe(r) {
			b.WriteString(strings.Trim(strconv.QuoteRuneToASCII(r), "'"))
		} else {
			b.WriteRune(r)
		}
	}
	return b.String()
}

// Width returns the number of columns that text takes once it is cleaned.
func Width(text string) int {
	columns := 0
	for _, r := range Clean(text) {
		if r < utf8.RuneSelf {
			columns++
		} else if kind := width.LookupRune(r).Kind(); kind == width.EastAsianWide || kind == width.EastAsianFullwidth {
			columns += 2
		} else if !unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf) {
			columns++
		}
	}
	return columns
}

// Pad adds spaces to text until it takes that many columns.
func Pad(text string, columns int) string {
	return text + strings.Repeat(" ", max(0, columns-Width(text)))
}

// Table writes rows in aligned columns, each row after indent. The first row is the heading.
func (s *Stream) Table(indent string, rows [][]string) {
	var widths []int
	for _, row := range rows {
		// The last cell of a row may run on, so that a remark does not widen a column.
		for i, cell := range row[:len(row)-1] {
			if i == len(widths) {
				widths = append(widths, 0)
			}
			widths[i] = max(widths[i], Width(cell))
		}
	}
	style := Bold
	for _, row := range rows {
		line := indent
		for i, cell := range row[:len(row)-1] {
			line += Pad(cell, widths[i]+2)
		}
		s.Line(style.Of(line + row[len(row)-1]))
		style = Plain
	}
}
