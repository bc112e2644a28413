package draw

import (
	"strings"
	"unicode"
	"unicode/utf8"
)

// A label is wrapped at wrapAt characters, and each of its parts is cut after maxLines lines.
const (
	wrapAt   = 44
	maxLines = 12
)

// A style is the role of a piece of text.
type style uint8

const (
	plainText style = iota
	titleText
	nameText
	noteText
	selectText
	guardText
	syncText
	updateText
	invariantText
	hiddenText
)

// A look is how a style is set. The labels of edges have the hues that Uppaal gives them.
type look struct {
	colour string
	size   float64
	bold   bool // in a bold sans-serif face; else in a monospaced one
}

var looks = [...]look{
	plainText:     {"#334155", 12, false},
	titleText:     {"#0f172a", 16, true},
	nameText:      {"#0f172a", 13, true},
	noteText:      {"#64748b", 12, false},
	selectText:    {"#80761a", 12, false},
	guardText:     {"#15803d", 12, false},
	syncText:      {"#0e7f9b", 12, false},
	updateText:    {"#3743b8", 12, false},
	invariantText: {"#a21caf", 12, false},
	hiddenText:    {"#d9480f", 12, false},
}

type span struct {
	text  string
	style style
}

// A line has at least one span, and all its spans have the same face and size.
type line []span

func (l line) String() string {
	var b strings.Builder
	for _, s := range l {
		b.WriteString(s.text)
	}
	return b.String()
}

// width is exact for the usual monospaced faces, and generous for the others.
func (s span) width() float64 {
	em := 0.602
	if looks[s.style].bold {
		em = 0.64
	}
	return em * looks[s.style].size * float64(utf8.RuneCountInString(s.text))
}

func (l line) width() (w float64) {
	for _, s := range l {
		w += s.width()
	}
	return w
}

func (l line) height() float64 { return looks[l[0].style].size + 4 }

func measure(label []line) (size point) {
	for _, l := range label {
		size = point{max(size.x, l.width()), size.y + l.height()}
	}
	return size
}

func wrap(text string, s style) []line { return wrapTo(wrapAt, text, s) }

// wrapTo sets text in lines of a width. It keeps the text's own line breaks, which may end comments.
func wrapTo(width int, text string, s style) []line {
	var lines []line
	for row := range strings.Lines(text) {
		rest := []rune(strings.Map(printable, strings.Join(strings.Fields(row), " ")))
		for len(rest) > 0 {
			if len(lines) == maxLines {
				return append(lines, line{{"…", s}})
			}
			n := breakAt(rest, width)
			lines = append(lines, line{{strings.TrimSpace(string(rest[:n])), s}})
			rest = rest[n:]
		}
	}
	return lines
}

// printable replaces what XML cannot hold or a font cannot show.
func printable(r rune) rune {
	if !unicode.IsGraphic(r) {
		return unicode.ReplacementChar
	}
	return r
}

// breakAt returns the length of the first line of text: up to a comma if it can, else up to a
// connective, else up to a space.
func breakAt(text []rune, width int) int {
	if len(text) <= width {
		return len(text)
	}
	for _, after := range []string{",", "&|", ""} {
		for n := width; n > width/4; n-- {
			if text[n] == ' ' && (after == "" || strings.ContainsRune(after, text[n-1])) {
				return n + 1
			}
		}
	}
	return width
}

// highlight sets the given words in the style of what is hidden.
func highlight(lines []line, words map[string]bool) []line {
	inWord := func(r rune) bool { return r == '_' || unicode.IsLetter(r) || unicode.IsDigit(r) }
	for i, l := range lines {
		var spans line
		for rest := l[0].text; rest != ""; {
			first, _ := utf8.DecodeRuneInString(rest)
			n := strings.IndexFunc(rest, func(r rune) bool { return inWord(r) != inWord(first) })
			if n < 0 {
				n = len(rest)
			}
			next := span{rest[:n], l[0].style}
			if words[next.text] {
				next.style = hiddenText
			}
			if last := len(spans) - 1; last >= 0 && spans[last].style == next.style {
				spans[last].text += next.text
			} else {
				spans = append(spans, next)
			}
			rest = rest[n:]
		}
		lines[i] = spans
	}
	return lines
}
