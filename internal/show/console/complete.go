package console

import (
	"fmt"
	"runtime/debug"
	"slices"
	"strings"
	"unicode/utf8"
)

// maxCompletions is the most words that Tab lists.
const maxCompletions = 40

// A Completer returns the words that could take the place of line[start:], and that begin with it.
type Completer func(line string) (start int, words []string)

// onKey lets Tab add what all completions share, or list them if that is nothing.
func (e *Editor) onKey(line string, cursor int, key rune) (newLine string, newCursor int, handled bool) {
	if key != '\t' {
		return "", 0, false
	}
	// A panic that unwound term.Terminal from here would be fatal, with no chance to restore the terminal.
	defer func() {
		if cause := recover(); cause != nil {
			e.crash = fmt.Errorf("internal error: %v\n%s", cause, debug.Stack())
		}
	}()
	start, words := e.complete(line[:cursor])
	// The line goes to the terminal as it is, and the words may come from a model.
	if words = slices.DeleteFunc(words, func(word string) bool { return Clean(word) != word }); len(words) == 0 {
		return "", 0, false
	}
	if head := line[:start] + sharedStart(words); len(head) > cursor {
		return head + line[cursor:], len(head), true
	}
	if more := len(words) - maxCompletions; more > 0 {
		words = append(words[:maxCompletions], fmt.Sprintf("... and %d more", more))
	}
	if len(words) > 1 {
		fmt.Fprintln(e.line, strings.Join(words, "  "))
	}
	return "", 0, false
}

func sharedStart(words []string) string {
	shared := words[0]
	for _, word := range words {
		for !strings.HasPrefix(word, shared) {
			_, size := utf8.DecodeLastRuneInString(shared)
			shared = shared[:len(shared)-size]
		}
	}
	return shared
}
