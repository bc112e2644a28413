package export

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/symabs/symabs/frontend"
)

// Spin's lexer and Rumur's messages have fixed buffers, which these lengths stay well within.
const (
	maxName = 80
	maxText = 240
)

// names hands out distinct identifiers.
type names map[string]bool

// fresh returns an unused identifier that resembles name. The prefix keeps it apart from the
// target's keywords, and from the macros of the C code that the target is compiled to.
func (used names) fresh(prefix, name string) string {
	words := strings.FieldsFunc(strings.ReplaceAll(name, "-", "m"), func(r rune) bool { return !isAlphanumeric(r) })
	base := prefix + "_" + strings.Join(words, "_")
	base = base[:min(len(base), maxName)]
	id := base
	for n := len(used); used[id]; n++ {
		id = fmt.Sprintf("%s_%d", base, n)
	}
	used[id] = true
	return id
}

func isAlphanumeric(r rune) bool {
	return 'a' <= r && r <= 'z' || 'A' <= r && r <= 'Z' || '0' <= r && r <= '9'
}

// plain makes text harmless inside a comment or a string of any target, and of C.
func plain(text string) string {
	text = strings.Map(func(r rune) rune {
		if isAlphanumeric(r) || strings.ContainsRune(" ()[]<>=!&|+-.,:;_", r) {
			return r
		}
		return '_'
	}, strings.ReplaceAll(text, "…", "..."))
	if len(text) > maxText {
		return text[:maxText] + "..."
	}
	return text
}

// where gives a position without the folder, so that the output is the same from anywhere.
func where(pos frontend.Pos) string {
	pos.File = filepath.Base(pos.File)
	return pos.String()
}
