package disguise

import (
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"
)

type token struct {
	text         string
	line, column int // in the text that it was lexed from, which may be a piece that the shuffle made
}

type tokens []token

var (
	lexeme     = regexp.MustCompile(`//.*|/\*(?s:.*?)\*/|\w+|[AE](?:\[\]|<>)|[-+*/%<>=!&|^?:]+|\S`)
	identifier = regexp.MustCompile(`^[A-Za-z_]\w*$`)
	keywords   = strings.Fields(`const meta int bool void chan urgent broadcast priority default typedef struct scalar
		process state commit init trans select guard sync assign system true false if else while do for return assert
		forall exists sum not and or xor imply deadlock sup inf abs property fairness initially abstraction fuse remove
		merge into at A E X F G U R W AX AF AG EX EF EG`)
)

// lex splits text into tokens, and drops its comments. A run of operators stays in one piece.
func lex(text string) tokens {
	var all tokens
	line, start, seen := 1, 0, 0
	for _, at := range lexeme.FindAllStringIndex(text, -1) {
		for ; seen < at[0]; seen++ {
			if text[seen] == '\n' {
				line, start = line+1, seen+1
			}
		}
		if word := text[at[0]:at[1]]; !strings.HasPrefix(word, "//") && !strings.HasPrefix(word, "/*") {
			all = append(all, token{word, line, utf8.RuneCountInString(text[start:at[0]]) + 1})
		}
	}
	return all
}

func (t token) isName() bool {
	return identifier.MatchString(t.text) && !slices.Contains(keywords, t.text)
}

// at returns the text of a token, or "" past either end.
func (ts tokens) at(i int) string {
	if i < 0 || i >= len(ts) {
		return ""
	}
	return ts[i].text
}

// end returns the index of the bracket that closes the one at i, or i if that is no opening one.
func (ts tokens) end(i int) int {
	for depth := 0; i < len(ts); i++ {
		switch ts[i].text {
		case "(", "[", "{":
			depth++
		case ")", "]", "}":
			depth--
		}
		if depth <= 0 {
			break
		}
	}
	return min(i, len(ts)-1)
}

// find returns the index of the first such token outside all brackets, or -1.
func (ts tokens) find(text string) int {
	for i := 0; i < len(ts); i = ts.end(i) + 1 {
		if ts[i].text == text {
			return i
		}
	}
	return -1
}

// list splits at the commas outside all brackets.
func (ts tokens) list() []tokens {
	var parts []tokens
	for i := ts.find(","); i >= 0; i = ts.find(",") {
		parts, ts = append(parts, ts[:i]), ts[i+1:]
	}
	return append(parts, ts)
}

// items splits into declarations, each of which ends with a semicolon or a body.
func (ts tokens) items() []tokens {
	var all []tokens
	start := 0
	for i := 0; i < len(ts); i++ {
		body := ts[i].text == "{" && (ts.at(i-1) == ")" || ts.at(start) == "process" || ts.at(start) == "abstraction")
		if i = ts.end(i); body || ts[i].text == ";" {
			all, start = append(all, ts[start:i+1]), i+1
		}
	}
	return all
}

// declared returns the names that an item declares, and perhaps a few more.
func (ts tokens) declared() []string {
	var names []string
	for _, part := range ts.list() {
		name := ""
		for i := 0; i < len(part) && part[i].text != "="; i = part.end(i) + 1 {
			if part[i].isName() {
				name = part[i].text
			}
		}
		names = append(names, name)
	}
	return names
}

func (ts tokens) String() string {
	var b strings.Builder
	for i, t := range ts {
		b.WriteString(t.text)
		switch next := ts.at(i + 1); {
		case t.text == ";" && next != "}" || t.text == "," && ts.at(i-1) == "}" || next == "":
			b.WriteByte('\n')
		case !strings.Contains("([.", t.text) && !strings.Contains("[]).,;", next) && (next != "(" || !t.isName()):
			b.WriteByte(' ')
		}
	}
	return b.String()
}
