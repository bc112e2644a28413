package syntax

// This file knows how papers, word processors and other languages spell what this one has.

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"
)

const (
	edgeArrow   = `"->"`
	implication = `"imply" for implication, or "-->" for leads-to in a property`
)

// spellings gives what to write for each of some symbols, which have spaces between them.
var spellings = [...]struct{ foreign, native string }{
	{`∧ ⋀ /\ AND And`, `"&&"`},
	{`∨ ⋁ \/ OR Or`, `"||"`},
	{`¬ ∼ NOT Not`, `"!"`},
	{`~`, `"!" for a condition, or (-1 - x) for the complement of the bits of x`},
	{`::`, `a constant of an enumeration alone, with no type before it`},
	{`⊕ ⊻ XOR`, `"xor"`},
	{`→ ⟶ ⇒ ⟹ ⊃ -> --> ==> –> —> −> IMPLY IMPLIES implies`, implication},
	{`↔ ⟷ ⇔ ⟺ <-> <=> <==> iff IFF`, `"==" between the two sides, each in parentheses`},
	{`⇝ ↝ ⤳ ~>`, `"-->"`},
	{`=>`, `">=" to compare, or "imply" for implication`},
	{`≤ ⩽ ≦ =<`, `"<="`},
	{`≥ ⩾ ≧`, `">="`},
	{`≠ <> ~= !== =/=`, `"!="`},
	{`≡ ===`, `"=="`},
	{`← ⟵ ≔`, `"=" to assign`},
	{`⊤`, `"true"`},
	{`⊥`, `"false"`},
	{`∀`, `"forall", as in forall (i : int[1,3]) p`},
	{`∃`, `"exists", as in exists (i : int[1,3]) p`},
	{`∑`, `"sum", as in sum (i : int[1,3]) a[i]`},
	{`∈`, `":" to bind a name, as in i : int[1,3], or compare with both bounds`},
	{`□ ◻ ☐ ⬜`, `"G", as in AG p, or Uppaal's A[] p`},
	{`◇ ◊ ⋄ ♢ ♦`, `"F", as in EF p, or Uppaal's E<> p`},
	{`⟨⟩ 〈〉 〈〉`, `"<>", as in E<> p`},
	{`○ ◯`, `"X", as in AX p`},
	{`⟨⟨ ⟨ 〈〈 ⟪ 《 «`, `"<<", as in <<A, B>> F p`},
	{`⟩⟩ ⟩ 〉〉 ⟫ 》 »`, `">>", as in <<A, B>> F p`},
	{`× · ⋅ ∗`, `"*"`},
	{`÷ ∕ div DIV`, `"/"`},
	{`mod MOD`, `"%"`},
	{`− – — ‐ ‑`, `the plain minus "-"`},
	{`“ ” „ ‘ ’`, `a string in straight double quotes`},
	{`..`, `a range with a comma, as in int[0,3]`},
}

// misspelling finds a foreign symbol that the parser, which wanted something else, stopped at or in.
func misspelling(lex *lexer.PeekingLexer, expected string) *Error {
	const longest = 3 // tokens in a symbol
	if lex.Peek().Value == "?" && !isASCII(peek(lex, 1).Value) {
		ahead := *lex // a "?" with no operand after it was taken to receive on a channel
		ahead.Next()
		lex = &ahead
	}
	for size := longest; size > 0; size-- {
		for first := 1 - size; first <= 0; first++ {
			text := glued(lex, first, size)
			if native := nativeFor(text); native != "" && standsForOperator(lex, first, text) {
				if expected == edgeArrow && (native == implication || text == "=>") {
					native = edgeArrow + " between the locations of an edge"
				}
				return foreign(around(lex, first).Pos, text, native)
			}
		}
	}
	if last := behind(lex, 1); nativeFor(last.Value) == `"!"` && startsOperand(lex.Peek()) {
		return foreign(last.Pos, last.Value, `"!"`) // NOT was taken for a variable
	}
	return strayCharacter(lex.Peek())
}

func foreign(pos Pos, text, native string) *Error {
	if text == "->" || text == "-->" {
		if text == "->" && native == implication {
			native += `; a field comes after "."`
		}
		return slip(pos, `"%s" has no meaning here; write %s`, text, native)
	}
	return slip(pos, `"%s" is not part of the language; write %s`, text, native)
}

// SpellingHint gives the end of a message about an unknown name that is an operator elsewhere, or "".
func SpellingHint(name string) string {
	if native := nativeFor(name); native != "" {
		return "; for the operator, write " + native
	}
	return ""
}

func nativeFor(text string) string {
	for _, s := range spellings {
		if slices.Contains(strings.Fields(s.foreign), text) {
			return s.native
		}
	}
	return ""
}

// standsForOperator rules out the symbols and words that have another use where the parser stopped.
func standsForOperator(lex *lexer.PeekingLexer, first int, text string) bool {
	switch {
	case text == "<>": // with no operand before it, it means "eventually"
		return first < 0
	case text == "->": // before a name and a brace, it is an edge that starts too early
		return endsOperand(behind(lex, 1)) && startsOperand(peek(lex, 1)) && peek(lex, 2).Value != "{"
	case lex.Peek().Type == identToken:
		return startsOperand(peek(lex, 1))
	}
	return true
}

// glued gives the text of some tokens, counted from the next one, or "" if there is space between them.
func glued(lex *lexer.PeekingLexer, first, size int) (text string) {
	start := around(lex, first).Pos.Offset
	for i := range size {
		t := around(lex, first+i)
		if t.Value == "" || t.Pos.Offset != start+len(text) {
			return ""
		}
		text += t.Value
	}
	return text
}

// strayCharacter objects to a character that cannot be told from another, or from nothing.
func strayCharacter(t *lexer.Token) *Error {
	const fullWidth = '！' - '!'
	switch r, _ := utf8.DecodeRuneInString(t.Value); {
	case '！' <= r && r <= '～' && t.Type == symbolToken:
		return foreign(t.Pos, t.Value, fmt.Sprintf(`the plain "%c"`, r-fullWidth))
	case unicode.Is(unicode.Cf, r):
		return slip(t.Pos, "there is an invisible character here, %U; delete it", r)
	}
	return nil
}

func isASCII(text string) bool { return utf8.RuneCountInString(text) == len(text) }
