package console

import "strings"

// A history holds the lines that were entered, the latest last. Unlike that of term.Terminal, it
// leaves out blank lines and repeats.
type history []string

func (h *history) Add(line string) {
	if strings.TrimSpace(line) != "" && (h.Len() == 0 || h.At(0) != line) {
		*h = append(*h, line)
	}
}

func (h *history) Len() int { return len(*h) }

func (h *history) At(age int) string { return (*h)[len(*h)-1-age] }
