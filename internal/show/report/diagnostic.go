package report

import (
	"errors"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
)

// sourceWindow is the most characters of a source line that are shown. Uppaal's XML can be a
// single line.
const sourceWindow = 120

// A Message is an error or a warning, with its place if it has one.
type Message struct {
	File    string `json:"file,omitempty"`
	Line    int    `json:"line,omitempty"`
	Column  int    `json:"column,omitempty"`
	Message string `json:"message"`

	source string
}

func messageAt(pos frontend.Pos, text string) Message {
	return Message{File: pos.File, Line: pos.Line, Column: pos.Column, Message: text}
}

func (m Message) pos() frontend.Pos {
	return frontend.Pos{File: m.File, Line: m.Line, Column: m.Column}
}

// Messages takes an error apart.
func Messages(err error) []Message {
	list, ok := errors.AsType[frontend.Errors](err)
	if !ok {
		one, ok := errors.AsType[*frontend.Error](err)
		if !ok {
			return []Message{{Message: err.Error()}}
		}
		list = frontend.Errors{one}
	}
	messages := make([]Message, len(list))
	for i, e := range list {
		messages[i] = messageAt(e.Pos, e.Message)
		messages[i].source = e.Source
	}
	return messages
}

// Diagnostics prints errors and warnings, each only once.
type Diagnostics struct {
	To    *console.Stream
	Model *frontend.Model // gives source lines; nil until it is loaded

	Warnings []Message // those printed so far
	seen     map[Message]bool
}

// Error prints each error in err.
func (d *Diagnostics) Error(err error) {
	for _, m := range Messages(err) {
		d.print(m, console.Red.Of(""))
	}
}

// Warn prints a warning. The zero Pos stands for no place.
func (d *Diagnostics) Warn(pos frontend.Pos, text string) {
	if m := messageAt(pos, text); d.print(m, console.Yellow.Of("warning: ")) {
		d.Warnings = append(d.Warnings, m)
	}
}

func (d *Diagnostics) print(m Message, label console.Span) bool {
	if d.seen[m] {
		return false
	}
	if d.seen == nil {
		d.seen = map[Message]bool{}
	}
	d.seen[m] = true

	place := "symabs"
	if m.Line > 0 {
		place = m.pos().String()
	} else if m.File != "" {
		place = m.File
	}
	d.To.Line(console.Bold.Of(place+": "), label, console.Plain.Of(m.Message))
	if m.source == "" && m.Line > 0 && d.Model != nil {
		m.source = d.Model.SourceLine(m.pos())
	}
	if strings.TrimSpace(m.source) != "" {
		line, caret := excerpt(m.source, m.Column)
		d.To.Line(console.Plain.Of("    " + line))
		d.To.Line(console.Span{Style: label.Style, Text: "    " + strings.Repeat(" ", caret) + "^"})
	}
	return true
}

// excerpt returns the part of a source line around a column, and where in it the caret goes.
func excerpt(source string, column int) (line string, caret int) {
	runes := []rune(strings.ReplaceAll(strings.TrimRight(source, "\r\n"), "\t", " "))
	at := min(max(column-1, 0), len(runes))
	before, after := []rune(strings.TrimLeft(string(runes[:at]), " ")), runes[at:]
	left, right := string(before), string(after)
	if len(before)+len(after) > sourceWindow {
		keep := max(sourceWindow/2, sourceWindow-len(after))
		if len(before) > keep {
			before = before[len(before)-keep:]
			left = "..." + string(before)
		}
		right = shorten(right, sourceWindow-len(before))
	}
	return left + right, console.Width(left)
}
