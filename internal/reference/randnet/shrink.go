package randnet

import (
	"regexp"
	"slices"
	"strings"
)

// cuts match pieces of a network's text that may be left out, the larger first.
var cuts = []*regexp.Regexp{
	regexp.MustCompile(`(?ms)^\w[^\n]*\{\n.*?^\}\n`),                   // a template, function or abstraction
	regexp.MustCompile(`(?m)^.*\n`),                                    // a line
	regexp.MustCompile(`,\n.*\}`),                                      // an edge, even the last
	regexp.MustCompile(`(?m)^.*\{\n *[^\n{}]*\n? *[^\n{]*\}[^{\n]*\n`), // a short block
	regexp.MustCompile(`(select|guard|sync|assign) [^;]*; `),           // a label
	regexp.MustCompile(`(,| <) [^,;<{}\n]+`),                           // an item of a list
	regexp.MustCompile(`[^ ,;{}\n][^,;{}\n]*, `),                       // the first item
	regexp.MustCompile(` \{ \([^{}\n]*\) \}| at [^;\n]*|meta |urgent `),
}

// Shrink cuts a network's text down for as long as fails holds of it. It offers fails many texts
// that do not load.
func Shrink(text string, fails func(text string) bool) string {
	for before := ""; text != before; {
		before = text
		for _, cut := range cuts {
			for from := 0; ; {
				spans := cut.FindAllStringIndex(text, -1)
				next := slices.IndexFunc(spans, func(span []int) bool { return span[0] >= from })
				if next < 0 {
					break
				}
				span := spans[next]
				if smaller := text[:span[0]] + text[span[1]:]; fails(smaller) {
					text, from = smaller, span[0]
				} else {
					from = span[0] + 1
				}
			}
		}
		text = shrinkBrackets(text, fails)
	}
	return text
}

// shrinkBrackets replaces bracketed expressions by a constant or by one of their bracketed operands.
func shrinkBrackets(text string, fails func(string) bool) string {
	for open := 0; open < len(text); open++ {
		if text[open] != '(' {
			continue
		}
		end := closing(text, open)
		simpler := []string{"0", "1"}
		for i := open + 1; i < end; i++ {
			if text[i] == '(' {
				simpler = append(simpler, text[i:closing(text, i)])
				i = closing(text, i)
			}
		}
		for _, replacement := range simpler {
			if smaller := text[:open] + replacement + text[end:]; fails(smaller) {
				text = smaller
				break
			}
		}
	}
	return text
}

// closing gives the index past the bracket that closes the one at open.
func closing(text string, open int) int {
	depth := 0
	n := strings.IndexFunc(text[open:], func(r rune) bool {
		switch r {
		case '(':
			depth++
		case ')':
			depth--
		}
		return depth == 0
	})
	return open + n + 1
}
