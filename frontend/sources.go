package frontend

import (
	"strings"
	"sync"

	"github.com/symabs/symabs/frontend/internal/source"
)

// sources gives the lines of each input by its name. They are cut only when a message needs one.
type sources map[string]func() []string

func (s sources) add(name, text string) source.Text {
	s[name] = sync.OnceValue(func() []string { return strings.Split(text, "\n") })
	return source.File(name, text)
}

// SourceLine returns the line of the input that p is in, or "" if there is none.
func (m *Model) SourceLine(p Pos) string {
	if file, ok := m.sources[p.File]; ok {
		if lines := file(); 1 <= p.Line && p.Line <= len(lines) {
			return lines[p.Line-1]
		}
	}
	return ""
}
