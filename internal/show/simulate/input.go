package simulate

import (
	"bufio"
	"cmp"
	"io"

	"github.com/symabs/symabs/internal/show/console"
)

const prompt = "> "

// commands returns a function that prompts for the next line of in, and gives io.EOF after the last.
func (s *Simulator) commands(in io.Reader, echo bool) func() (string, error) {
	if editor := s.out.Editor(in, prompt, s.completions); editor != nil {
		return editor.ReadLine
	}
	lines := bufio.NewScanner(in)
	return func() (string, error) {
		s.out.Prompt(prompt)
		if !lines.Scan() {
			return "", cmp.Or(lines.Err(), io.EOF)
		}
		if echo {
			s.out.Line(console.Plain.Of(lines.Text()))
		}
		return lines.Text(), nil
	}
}
