package lsp

import (
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/symabs/symabs/internal/xref"
)

// A text is a document as the editor has it. The protocol counts its lines and UTF-16 code units
// from 0. The frontend counts lines and characters from 1, and does not see a byte-order mark.
type text string

const byteOrderMark = "\ufeff"

// line gives line n, from 0, and its offset. Past the last line there are empty ones.
func (t text) line(n int) (start int, line string) {
	for rest := string(t); ; n-- {
		end := strings.IndexAny(rest, "\r\n")
		switch {
		case end < 0 && n > 0:
			return len(t), ""
		case end < 0:
			return start, rest
		case n <= 0:
			return start, rest[:end]
		case strings.HasPrefix(rest[end:], "\r\n"):
			end++
		}
		start, rest = start+end+1, rest[end+1:]
	}
}

// A word is the name around a position, which is empty if there is none.
type word struct {
	from, to int // offsets in the text
	pos      xref.Pos
	span     span
}

func (t text) wordAt(file string, p position) word {
	start, line := t.line(p.Line)
	at, left := len(line), p.Character
	for i, r := range line {
		if left -= utf16.RuneLen(r); left < 0 {
			at = i
			break
		}
	}
	from := len(strings.TrimRightFunc(line[:at], inWord))
	to := len(line) - len(strings.TrimLeftFunc(line[at:], inWord))
	column := 1 + utf8.RuneCountInString(line[unseen(line, p.Line):max(from, unseen(line, p.Line))])
	return word{start + from, start + to, xref.Pos{File: file, Line: p.Line + 1, Column: column}, spanOf(p.Line, line, from, to)}
}

// spanAt gives the span of the word at p, or else of one character.
func (t text) spanAt(p xref.Pos) span {
	_, line := t.line(p.Line - 1)
	return spanIn(line, p)
}

// spanIn is spanAt for one who has only the line.
func spanIn(line string, p xref.Pos) span {
	from := unseen(line, p.Line-1)
	for range p.Column - 1 {
		_, size := utf8.DecodeRuneInString(line[from:])
		from += size
	}
	_, size := utf8.DecodeRuneInString(line[from:])
	return spanOf(p.Line-1, line, from, max(from+size, len(line)-len(strings.TrimLeftFunc(line[from:], inWord))))
}

func spanOf(n int, line string, from, to int) span {
	units := func(s string) int { return len(utf16.Encode([]rune(s))) }
	return span{position{n, units(line[:from])}, position{n, units(line[:to])}}
}

// unseen counts the bytes at the start of line n that the frontend drops.
func unseen(line string, n int) int {
	if n > 0 {
		return 0
	}
	return len(line) - len(strings.TrimLeft(line, byteOrderMark))
}

func inWord(r rune) bool {
	return '0' <= r && r <= '9' || r == '_' || r == '$' || r == '#' || unicode.IsLetter(r)
}
