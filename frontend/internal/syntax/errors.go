package syntax

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/symabs/symabs/internal/limits"
)

// An Error is a syntax error, or the refusal of a construct by name.
type Error struct {
	Pos     Pos
	Message string
	Refusal bool

	certain bool // it names the fix, so no guess is to be added
}

func (e *Error) Error() string { return e.Pos.String() + ": " + e.Message }

func (e *Error) hint(text string) {
	if text != "" && !e.certain {
		e.Message += "; " + text
	}
}

func errorAt(pos Pos, format string, args ...any) *Error {
	return &Error{Pos: pos, Message: fmt.Sprintf(format, args...)}
}

// slip is errorAt for a common mistake, whose message has the fix.
func slip(pos Pos, format string, args ...any) *Error {
	e := errorAt(pos, format, args...)
	e.certain = true
	return e
}

func refusal(pos Pos, what string) *Error {
	return &Error{Pos: pos, Message: what + " is not supported", Refusal: true}
}

func tooDeep(pos Pos) *Error {
	return errorAt(pos, "this is nested deeper than the limit of %d", limits.Nesting)
}

// catch returns the *Error that parse panics with, if any.
func catch(parse func()) (err error) {
	defer func() {
		switch p := recover().(type) {
		case nil:
		case *Error:
			err = p
		default:
			panic(p)
		}
	}()
	parse()
	return nil
}

// explain turns an error of participle, which stopped lex at its cause, into plain words.
func explain(lex *lexer.PeekingLexer, err error) *Error {
	if ours, ok := errors.AsType[*Error](err); ok {
		return ours
	}
	if stuck, ok := errors.AsType[*participle.UnexpectedTokenError](err); ok {
		_, rest, _ := strings.Cut(strings.TrimPrefix(stuck.Message(), fmt.Sprintf("unexpected token %q", stuck.Unexpected)), "(expected ")
		e := unexpected(lex, expectation(rest))
		e.hint(declarationHint(lex))
		return e
	}
	return errorAt(lex.Peek().Pos, "%v", err)
}

// expectation puts into words the start of the rest of a production, which is given in EBNF.
func expectation(ebnf string) string {
	if literal, err := strconv.QuotedPrefix(ebnf); err == nil {
		return literal
	}
	for _, known := range [][2]string{
		{`("!"`, `"!" or "?"`}, {`("="`, `"="`}, {`("->"`, `"->"`}, {`(("int"`, "a type"}, {"Type", "a type"}, {"Decl ", "a field"},
		{"Declarator", "a name"}, {"Name", "a name"}, {"Level", "a name"}, {"Location", "a name"}, {"Template", "a name"},
		{"System", "a name"}, {"Abstraction", "a name"}, {"Property", "a name"}, {"Channels", "a channel"},
		{"Expr", "an expression"}, {"List", "an expression"}, {"Init", "an expression"}, {"Sync", "a channel"},
		{"Operand", "a channel"}, {"Formula", "a formula"}, {"Selects", "a name"}, {"Binder", "a name"},
		{"Block", `"{"`}, {"If", `"("`}, {"While", `"("`}, {"For", `"("`},
		{`(("fuse"`, `"remove", "merge" or "fuse"`}, {"Fuse", "a location"},
		{"Fairness", "an expression"}, {"(Weak", "an expression"},
	} {
		if strings.HasPrefix(ebnf, known[0]) {
			return known[1]
		}
	}
	return ""
}

// unexpected objects to the next token, or to the slip that led there. What is missing at the end
// of a line is shown there.
func unexpected(lex *lexer.PeekingLexer, expected string) *Error {
	if err := cmp.Or(misspelling(lex, expected), mispunctuation(lex, expected)); err != nil {
		return err
	}
	found := lex.Peek()
	switch {
	case strings.HasPrefix(found.Value, "/*"):
		return errorAt(found.Pos, `this comment is never closed with "*/"`)
	case expected == "":
		return errorAt(found.Pos, "did not expect %s here", describe(found))
	}
	pos := found.Pos
	if last := behind(lex, 1); expected == `";"` && last.Pos.Line < pos.Line && last.Value != "" {
		pos = after(last)
	}
	return errorAt(pos, "expected %s but found %s", expected, describe(found))
}

// behind returns the token that is n before the next one, or else the zero token.
func behind(lex *lexer.PeekingLexer, n lexer.RawCursor) lexer.Token {
	if at := lex.RawCursor() - n; at >= 0 {
		return lex.Range(at, at+1)[0]
	}
	return lexer.Token{}
}

// around is peek, and for a negative n behind.
func around(lex *lexer.PeekingLexer, n int) lexer.Token {
	if n < 0 {
		return behind(lex, lexer.RawCursor(-n))
	}
	return *peek(lex, n)
}

func describe(t *lexer.Token) string {
	if t.EOF() {
		return "the end"
	}
	return fmt.Sprintf("%.40q", t.Value)
}
