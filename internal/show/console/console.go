// Package console writes lines to standard output and standard error. Everything that passes
// through it is made safe for a terminal; colour and the progress line appear only on one.
package console

import (
	"io"
	"os"
	"strings"
	"sync"

	"golang.org/x/term"
)

// pipeColumns is the width of output that goes to no terminal. It is fixed, so that runs can be compared.
const pipeColumns = 120

// A Console is a pair of streams that may share one screen. It is safe for concurrent use.
type Console struct {
	Out, Err *Stream

	mu     sync.Mutex
	status bool // a status line is on the screen
}

// A Stream is one of a Console's outputs.
type Stream struct {
	console  *Console
	w        io.Writer
	terminal bool
	escapes  bool // the terminal understands ANSI sequences
	colour   bool
	err      error
}

// New returns a console that writes results to out and everything else to err.
func New(out, err io.Writer) *Console {
	c := &Console{}
	c.Out, c.Err = c.stream(out), c.stream(err)
	return c
}

func (c *Console) stream(w io.Writer) *Stream {
	s := &Stream{console: c, w: w}
	if f, ok := w.(*os.File); ok && term.IsTerminal(int(f.Fd())) {
		s.terminal = true
		s.escapes = os.Getenv("TERM") != "dumb" && enableEscapes(f)
		s.colour = s.escapes && os.Getenv("NO_COLOR") == ""
	}
	return s
}

// IsTerminal reports whether a person is reading s as it is written.
func (s *Stream) IsTerminal() bool { return s.terminal }

// Columns returns how wide a line of s may be.
func (s *Stream) Columns() int {
	if f, ok := s.w.(*os.File); ok {
		if columns, _, err := term.GetSize(int(f.Fd())); err == nil && columns > 0 {
			return columns
		}
	}
	return pipeColumns
}

// WriteError returns the first error that a write to s met.
func (s *Stream) WriteError() error {
	s.console.mu.Lock()
	defer s.console.mu.Unlock()
	return s.err
}

// Failure is WriteError, except that it is no failure if the reader has left.
func (s *Stream) Failure() error {
	if err := s.WriteError(); !IsBrokenPipe(err) {
		return err
	}
	return nil
}

// Line writes the spans as one line.
func (s *Stream) Line(spans ...Span) { s.write(strings.TrimRight(s.render(spans), " ") + "\n") }

// Text writes each line of text in the plain style.
func (s *Stream) Text(text string) {
	for line := range strings.Lines(text) {
		s.Line(Plain.Of(strings.TrimRight(line, "\r\n")))
	}
}

// Prompt writes text and stays on its line.
func (s *Stream) Prompt(text string) { s.write(s.render([]Span{Bold.Of(text)})) }

// Data writes the contents of a file: byte for byte, unless s is a terminal.
func (s *Stream) Data(data []byte) {
	if s.terminal {
		s.Text(string(data))
		return
	}
	s.write(string(data))
}

func (s *Stream) render(spans []Span) string {
	var b strings.Builder
	for _, span := range spans {
		text := Clean(span.Text)
		if s.colour && span.Style != Plain && text != "" {
			text = "\x1b[" + string(span.Style) + "m" + text + "\x1b[0m"
		}
		b.WriteString(text)
	}
	return b.String()
}

func (s *Stream) write(text string) {
	s.console.mu.Lock()
	defer s.console.mu.Unlock()
	s.console.eraseStatus()
	if _, err := io.WriteString(s.w, text); s.err == nil {
		s.err = err
	}
}
