package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"
)

// mendItems mends a text of top-level items. The parser may notice a missing brace pages later, so
// the layout is consulted first: each section is mended on its own, with its braces closed.
func mendItems(lex *lexer.PeekingLexer) *lexer.PeekingLexer {
	m, tokens := &mender{read: readsItem}, remaining(lex)
	var mended Tokens
	start := 0
	for i := 1; i <= len(tokens); i++ {
		if i == len(tokens) || opensSection(tokens, i) {
			mended, start = append(mended, m.mend(closeBraces(tokens[start:i]))...), i
		}
	}
	return lexerOver(mended)
}

func mendLabel[T any](lex *lexer.PeekingLexer) *lexer.PeekingLexer {
	m := &mender{read: func(lex *lexer.PeekingLexer) bool {
		_, err := production[T](lex)
		return err == nil && lex.Peek().EOF()
	}}
	return lexerOver(m.mend(remaining(lex)))
}

// Mended gives f with the edits that let Query read it.
func (f *Formula) Mended(meaning func(name string) Meaning) *Formula {
	m := &mender{read: func(lex *lexer.PeekingLexer) bool {
		return catch(func() { (&climber{lex: lex, meaning: meaning}).query() }) == nil
	}}
	if tokens := m.mend(f.tokens); len(tokens) > 0 {
		return &Formula{tokens: tokens}
	}
	return f
}

func remaining(lex *lexer.PeekingLexer) (tokens Tokens) {
	for !lex.Peek().EOF() {
		tokens = append(tokens, *lex.Next())
	}
	return tokens
}

// readsItem reads a top-level item. One that is ignored or refused as a whole needs no mending.
func readsItem(lex *lexer.PeekingLexer) bool {
	p, start := &fileParser{lex: lex, types: map[string]bool{}}, lex.MakeCheckpoint()
	if p.item() {
		return true
	}
	whole := len(p.Items) == 0 && (len(p.Errors) == 0 || p.Errors[0].Refusal)
	if whole {
		p.skip(start)
	}
	return whole
}

func startsLine(tokens Tokens, i int) bool {
	return i == 0 || tokens[i-1].Pos.Line < tokens[i].Pos.Line
}

func opensSection(tokens Tokens, i int) bool {
	return startsLine(tokens, i) && i+1 < len(tokens) && tokens[i+1].Type == identToken &&
		slices.Contains([]string{"process", "system", "property", "abstraction"}, tokens[i].Value)
}

// missingBraces counts the opening ones less the closing ones.
func missingBraces(tokens Tokens) (missing int) {
	for _, t := range tokens {
		switch t.Value {
		case "{":
			missing++
		case "}":
			missing--
		}
	}
	return missing
}

// closeBraces adds those that a section lacks, where the indentation falls back. It leaves a
// template's own to the mender, since a template's body is often not indented.
func closeBraces(tokens Tokens) Tokens {
	missing := missingBraces(tokens)
	if missing <= 0 {
		return tokens
	}
	var closed Tokens
	var open []int // the indentation of the line of each open brace
	indentation := 0
	for i, t := range tokens {
		if startsLine(tokens, i) {
			indentation = t.Pos.Column
			ends := func(outer int) bool { return outer > indentation || outer == indentation && t.Value != "}" }
			for ; missing > 0 && len(open) > 0 && ends(open[len(open)-1]); missing-- {
				closed, open = append(closed, lexer.Token{Type: symbolToken, Value: "}", Pos: tokens[i-1].Pos}), open[:len(open)-1]
			}
		}
		switch closed = append(closed, t); {
		case t.Value == "{" && len(open) == 0 && tokens[0].Value == "process":
			open = append(open, 0)
		case t.Value == "{":
			open = append(open, indentation)
		case t.Value == "}" && len(open) > 0:
			open = open[:len(open)-1]
		}
	}
	return closed
}
