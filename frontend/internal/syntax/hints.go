package syntax

import (
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

const oldParameters = `parameters separated by ";" are Uppaal 3 syntax, which is not supported: write ","`

// ObserveHint is for an observe item that lacks its owner or colon, and so looks like a declaration.
const ObserveHint = "to say what an agent sees, write observe AGENT: x, y;"

// declarationHint guesses why a declaration, a statement or a label stops at the next token.
func declarationHint(lex *lexer.PeekingLexer) string {
	next, last := lex.Peek(), behind(lex, 1)
	switch {
	case last.Value == "spawn", last.Value == "hybrid":
		return last.Value + " is not supported"
	case behind(lex, 2).Value == "spawn":
		return "spawn is not supported"
	case behind(lex, 2).Value == "const" && last.Type == identToken && next.Type != identToken && next.Type != typeToken:
		return "a constant without a type is Uppaal 3 syntax, which is not supported: write const int " + last.Value
	case next.Value == ";" && inParameters(lex):
		return oldParameters
	case next.Value == "select", next.Value == "guard", next.Value == "sync", next.Value == "assign":
		return `the labels of an edge come in the order select, guard, sync, assign, and each ends in ";"`
	case next.Value == "==" && endsOperand(last) && !opensClause(clauseBefore(lex, 0)):
		return `write "=" to give a value`
	case startsOperand(next) && peek(lex, 1).Value != "->" && (last.Value == "{" || last.Value == ";") && inEdge(lex):
		return `a label starts with "select", "guard", "sync" or "assign"`
	case next.Value == "}" && last.Value != ";" && inEdge(lex):
		return `each label of an edge ends in ";", the last one too`
	case behind(lex, 2).Value == "->" && (next.Value == ";" || next.Value == ","):
		return "an edge with no labels still has its braces: a -> b { }"
	case next.Value == "trans" && behind(lex, 2).Value == "}":
		return `a process has one "trans", with "," between its edges`
	case clauseBefore(lex, 0) == "select" && (next.Value == "in" || last.Value == ":"):
		return "a select is written i : int[0,3], or with the name of a type"
	case next.Value == "}" && last.Value == ";" && clauseBefore(lex, opener(lex)) == "state":
		return `an invariant does not end in ";"`
	case next.Value == ")" && around(lex, opener(lex)-1).Value == "for":
		return `write ";" between the three parts of a for loop`
	case next.Type == typeToken && last.Value == "(" && behind(lex, 2).Value == "for":
		return "declare the variable before the loop, or write for (i : int[0,9])"
	case next.Value == "{" && last.Value == ")" && behind(lex, 4).Value == "switch":
		return "the language has no switch"
	case last.Value == "[":
		return "an array needs a size or an index type, and a range its two bounds"
	case behind(lex, 2).Value == "property" && behind(lex, 2).Type == keywordToken:
		return "write property NAME: FORMULA;"
	}
	return ""
}

// inParameters reports whether a parameter has just been read, with nothing to end a declaration before it.
func inParameters(lex *lexer.PeekingLexer) bool {
	for n := lexer.RawCursor(1); ; n++ {
		switch behind(lex, n).Value {
		case "(":
			return behind(lex, n+2).Value == "process"
		case "", ")", ";", "{", "}":
			return false
		}
	}
}

// inEdge reports whether the innermost open bracket is that of an edge's labels.
func inEdge(lex *lexer.PeekingLexer) bool { return around(lex, opener(lex)-2).Value == "->" }

// opener finds the innermost bracket that is open, or the start of the text, counting from the next token.
func opener(lex *lexer.PeekingLexer) int {
	for depth, n := 0, -1; ; n-- {
		t := around(lex, n).Value
		if depth += nesting(t); depth > 0 || t == "" {
			return n
		}
	}
}

// formulaHint guesses why a formula stops at the next token.
func formulaHint(lex *lexer.PeekingLexer) string {
	next, last := lex.Peek(), behind(lex, 1)
	pair := next.Value + peek(lex, 1).Value
	switch {
	case pair == "[]", pair == "<>":
		return `write G for "[]" and F for "<>", or put A or E before them`
	case next.Value == "[" && isLetters(last.Value):
		return "write parentheses, as in A (p U q); there are no time bounds"
	case isLetters(last.Value), last.Value == "]" && behind(lex, 2).Value == "[", last.Value == ">" && behind(lex, 2).Value == "<":
		return "a temporal operator comes before its formula, as in AG (x < 3)"
	case isUntil(last.Value):
		return last.Value + " stands between two formulas, as in A (p " + last.Value + " q)"
	case last.Type == identToken && isLetters(strings.ToUpper(last.Value)) && startsOperand(next):
		return "temporal operators are in capitals: " + strings.ToUpper(last.Value)
	case next.Value == ")":
		return "check the parentheses"
	case next.EOF():
		return "the formula is cut short: check its parentheses and its last operator"
	case next.Value == "under":
		return "strategies are not supported"
	case startsOperand(next):
		return `join two conditions with "&&", "||", "imply" or "U"`
	}
	return ""
}
