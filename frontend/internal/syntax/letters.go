package syntax

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"
)

// A Meaning is what a name stands for in the model, as far as reading a formula depends on it.
type Meaning uint8

// The meanings.
const (
	Undeclared Meaning = iota
	Variable
	Function
	Process
)

func (c *climber) means(name string) Meaning {
	if slices.Contains(c.bound, name) {
		return Variable
	}
	return c.meaning(name)
}

func isUntil(word string) bool { return word == "U" || word == "R" || word == "W" }

// isLetters reports whether word is A, E, or prefix operators run together, such as G, AG or AGF.
func isLetters(word string) bool {
	return word == "A" || word == "E" ||
		word != "" && len(word) <= 4 && strings.Trim(word, "AEXFG") == "" && !strings.ContainsAny(word[len(word)-1:], "AE")
}

// modal reads a formula that starts with an operator of the logic, if one does.
func (c *climber) modal() *Expr {
	switch token := c.lex.Peek(); {
	case c.at("<<"):
		return c.coalition()
	case c.atKnowledge():
		return c.knowledge()
	case c.atUppaalQuantifier():
		op := c.lex.Next().Value + c.lex.Next().Value + c.lex.Next().Value
		return node(Modal, token.Pos, op, c.expr(precLeadsTo))
	case isLetters(token.Value) && !c.isName(0):
		return c.letters()
	}
	return nil
}

// atUppaalQuantifier reports whether A[], E<>, A<> or E[] comes next.
func (c *climber) atUppaalQuantifier() bool {
	if !c.at("A") && !c.at("E") {
		return false
	}
	shape := peek(c.lex, 1).Value + peek(c.lex, 2).Value
	return shape == "[]" || shape == "<>"
}

// opens reports whether t can start an operand here: in a formula, a coalition can too.
func (c *climber) opens(t *lexer.Token) bool {
	return startsOperand(t) || c.meaning != nil && t.Value == "<<"
}

// isCoalition reports whether a coalition starts n tokens ahead, and not a shift. Only there can an
// agent stand without a dot after it.
func (c *climber) isCoalition(n int) bool {
	if peek(c.lex, n).Value != "<<" || c.means(peek(c.lex, n+1).Value) != Process {
		return false
	}
	after := peek(c.lex, n+2)
	if after.Value == "(" {
		after = afterGroup(c.lex, n+2)
	}
	return after.Value != "."
}

// letters reads prefix letters and their operand.
func (c *climber) letters() *Expr {
	token := c.lex.Next()
	word := token.Value
	if !c.opens(c.lex.Peek()) {
		c.fail("a formula after " + word)
	}
	e := c.expr(precBitOr)
	for i := len(word) - 1; i >= 0; i-- {
		e = node(Modal, token.Pos, word[i:i+1], e)
	}
	return e
}

// isName reports whether the letters n tokens ahead are one of the model's names: they are if it
// declares them, and what follows can follow such a name.
func (c *climber) isName(n int) bool {
	next := peek(c.lex, n+1)
	switch meaning := c.means(peek(c.lex, n).Value); {
	case next.Value == ".":
		return true
	case next.Value == "(":
		return meaning == Function || meaning == Process && afterGroup(c.lex, n+1).Value == "."
	case meaning != Variable:
		return false
	case isUntil(next.Value) && n == 0:
		return !c.isName(1) // X U y is an until, but X U == 1 is a next
	case isUntil(next.Value):
		return startsOperand(peek(c.lex, n+2)) || c.isCoalition(n+2)
	case next.Value == "-", next.Value == "+", next.Value == "--", next.Value == "xor":
		return true
	}
	return !startsOperand(next)
}
