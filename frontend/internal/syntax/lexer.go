package syntax

import (
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/symabs/symabs/frontend/internal/source"
	"github.com/symabs/symabs/internal/limits"
)

const (
	identToken lexer.TokenType = iota + 1
	keywordToken
	typeToken // a reserved word that starts a declaration
	numberToken
	doubleToken
	stringToken
	tableToken
	symbolToken  // an operator, or any character that is nothing else
	newlineToken // only between the queries of a .q file
)

// wordType reserves as few words as the grammar allows.
func wordType(word string) lexer.TokenType {
	switch word {
	case "const", "meta", "urgent", "broadcast", "chan", "clock", "bool", "int", "void", "scalar", "struct", "typedef":
		return typeToken
	case "if", "else", "for", "while", "do", "return", "true", "false", "not", "and", "or", "imply":
		return keywordToken
	}
	return identToken
}

// definition presents the scanner to participle.
type definition struct{}

func (definition) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{"EOF": lexer.EOF, "Ident": identToken, "Keyword": keywordToken, "TypeWord": typeToken}
}

func (definition) Lex(name string, r io.Reader) (lexer.Lexer, error) {
	data, err := io.ReadAll(r)
	return newScanner(source.File(name, string(data))), err
}

// A scanner cuts text into tokens. It leaves it to the parser to object to a stray character.
type scanner struct {
	text     string
	offset   int
	end      int // of the last token
	count    int
	recent   [2]string // the last two tokens
	cursor   source.Cursor
	newlines bool // line ends are tokens
}

func newScanner(t source.Text) *scanner { return &scanner{text: t.Data, cursor: t.Cursor()} }

func (s *scanner) Next() (lexer.Token, error) {
	s.skipBlanks()
	if s.offset == len(s.text) {
		return lexer.EOFToken(s.cursor.Seek(s.end)), nil
	}
	rest := s.text[s.offset:]
	kind, size := firstToken(rest)
	if s.recent == [2]string{"=", "{"} {
		if n := tableSize(rest); n > size && s.cursor.Verbatim(s.offset, s.offset+n) {
			kind, size = tableToken, n
		}
	}
	token := lexer.Token{Type: kind, Value: rest[:size], Pos: s.cursor.Seek(s.offset)}
	s.offset += size
	s.end, s.recent = s.offset, [2]string{s.recent[1], token.Value}
	if s.count++; s.count > limits.Tokens {
		return token, errorAt(token.Pos, "the text is over the limit of %d tokens", limits.Tokens)
	}
	return token, nil
}

func (s *scanner) skipBlanks() {
	for s.offset < len(s.text) {
		rest := s.text[s.offset:]
		r, size := utf8.DecodeRuneInString(rest)
		switch {
		case r == '\n' && s.newlines:
			return
		case unicode.IsSpace(r), r == '\ufeff', r == '\u200b':
		case r == '\\' && strings.HasPrefix(strings.TrimLeft(rest[1:], " \t\r"), "\n"):
			size = strings.IndexByte(rest, '\n') + 1
		case strings.HasPrefix(rest, "//"):
			size = span(rest, func(r rune) bool { return r != '\n' && r != '\r' })
		case strings.HasPrefix(rest, "/*") && strings.Contains(rest[2:], "*/"):
			size = strings.Index(rest[2:], "*/") + 4
		default:
			return
		}
		s.offset += size
	}
}

// firstToken gives the type and the length of the token that starts text.
func firstToken(text string) (lexer.TokenType, int) {
	r, size := utf8.DecodeRuneInString(text)
	switch {
	case isDigit(r):
		return number(text)
	case r == '_' || unicode.IsLetter(r):
		size = span(text, inWord)
		return wordType(text[:size]), size
	case r == '\n':
		return newlineToken, size
	case r == '"':
		if n := strings.IndexAny(text[1:], "\"\n"); n >= 0 && text[1+n] == '"' {
			return stringToken, n + 2
		}
	case strings.HasPrefix(text, "/*"):
		return symbolToken, len(text) // a comment that is never closed
	case strings.HasPrefix(text, "-u->"):
		return symbolToken, 4
	case strings.HasPrefix(text, "<<="), strings.HasPrefix(text, ">>="):
		return symbolToken, 3
	case len(text) > 1:
		switch text[:2] {
		case "==", "!=", "<=", ">=", "&&", "||", "++", "--", "**", "<<", ">>", "<?", ">?", "->",
			":=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=":
			return symbolToken, 2
		}
	}
	return symbolToken, size
}

// number takes any letters that follow the digits too, so that 0x1F is one bad number.
func number(text string) (lexer.TokenType, int) {
	kind, size := numberToken, span(text, isDigit)
	for _, mark := range [...]string{".", "e", "E", "e+", "E+", "e-", "E-"} { // a fraction, an exponent
		if rest, ok := strings.CutPrefix(text[size:], mark); ok && span(rest, isDigit) > 0 {
			kind, size = doubleToken, size+len(mark)+span(rest, isDigit)
		}
	}
	return kind, size + span(text[size:], inWord)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func inWord(r rune) bool {
	return isDigit(r) || r == '_' || r == '$' || r == '#' || unicode.IsLetter(r)
}

// span gives the length of the longest prefix of text whose characters are all in a class.
func span(text string, in func(rune) bool) int {
	for i, r := range text {
		if !in(r) {
			return i
		}
	}
	return len(text)
}

// peek returns the token that is n after the next one.
func peek(lex *lexer.PeekingLexer, n int) *lexer.Token {
	ahead := *lex
	for range n {
		ahead.Next()
	}
	return ahead.Peek()
}

// afterGroup returns the token after the parentheses that open n tokens after the next one.
func afterGroup(lex *lexer.PeekingLexer, n int) *lexer.Token {
	ahead := *lex
	for range n + 1 {
		ahead.Next()
	}
	for depth := 1; depth > 0 && !ahead.Peek().EOF() && ahead.Peek().Value != ";"; {
		switch ahead.Next().Value {
		case "(":
			depth++
		case ")":
			depth--
		}
	}
	return ahead.Peek()
}

// Spell writes tokens as they were written, without comments and with newline for each line break.
func Spell(tokens Tokens, newline string) string {
	return Respell(tokens, newline, func(_ Pos, word string) string { return word })
}

// Respell is Spell with what with makes of each token.
func Respell(tokens Tokens, newline string, with func(Pos, string) string) string {
	var b strings.Builder
	for i, t := range tokens {
		if i > 0 {
			if before := tokens[i-1]; t.Pos.Line > before.Pos.Line {
				b.WriteString(newline)
			} else if t.Pos.Offset > before.Pos.Offset+len(before.Value) {
				b.WriteByte(' ')
			}
		}
		if strings.HasPrefix(t.Value, "/*") {
			t.Value = "/*"
		}
		b.WriteString(with(t.Pos, t.Value))
	}
	return b.String()
}

// after gives the position just past a token.
func after(t lexer.Token) Pos {
	t.Pos.Column += utf8.RuneCountInString(t.Value)
	return t.Pos
}
