package syntax

import (
	"strings"

	"github.com/symabs/symabs/frontend/internal/source"
)

// Generated models hold tables of hundreds of thousands of numbers. The inside of an initialiser
// that has nothing but numbers and braces is one token, which Numbers reads without building a tree.

// tableSize gives the length of what text has before the brace that closes the initialiser that it
// is inside of, if that is a table, and else 0.
func tableSize(text string) int {
	depth := 0
	for i := range len(text) {
		switch c := text[i]; {
		case c == '{':
			depth++
		case c == '}' && depth == 0:
			return i
		case c == '}':
			depth--
		case !isDigit(rune(c)) && c != ',' && c != '-' && !isBlank(c):
			return 0
		}
	}
	return 0
}

func isBlank(c byte) bool { return c == ' ' || c == '\t' || c == '\n' }

// Numbers appends the numbers of a Table to values, if it is an array of the given lengths and is
// written plainly. If not, Expand can say more.
func (e *Expr) Numbers(values []int, lengths []int) ([]int, bool) {
	t := &tableReader{rest: e.Op, values: values}
	ok := t.list(lengths) && strings.TrimSpace(t.rest) == ""
	return t.values, ok
}

type tableReader struct {
	rest   string
	values []int
}

func (t *tableReader) list(lengths []int) bool {
	for i := range lengths[0] {
		switch {
		case i > 0 && !t.accept(','):
			return false
		case len(lengths) == 1 && t.number():
		case len(lengths) > 1 && t.accept('{') && t.list(lengths[1:]) && t.accept('}'):
		default:
			return false
		}
	}
	return true
}

func (t *tableReader) accept(c byte) bool {
	for t.rest != "" && isBlank(t.rest[0]) {
		t.rest = t.rest[1:]
	}
	if t.rest == "" || t.rest[0] != c {
		return false
	}
	t.rest = t.rest[1:]
	return true
}

func (t *tableReader) number() bool {
	const mostDigits = 9 // these always fit in 32 bits
	sign := 1
	if t.accept('-') {
		sign = -1
	}
	value, n := 0, 0
	for ; n < len(t.rest) && isDigit(rune(t.rest[n])); n++ {
		value = value*10 + int(t.rest[n]-'0')
	}
	t.values, t.rest = append(t.values, sign*value), t.rest[n:]
	return 0 < n && n <= mostDigits
}

// Expand gives a Table as Braces.
func (e *Expr) Expand() (*Expr, *Error) {
	open, inside := e.Pos, e.Args[0].Pos
	open.Offset, inside.Offset = 0, 1
	lex, bad := tokenise(source.Text{Data: "{" + e.Op + "}", Anchors: []Pos{open, inside}})
	if bad != nil {
		return nil, bad
	}
	var braces *Expr
	if err := catch(func() { braces = (&climber{lex: lex}).initialiser() }); err != nil {
		return nil, explain(lex, err)
	}
	return braces, nil
}
