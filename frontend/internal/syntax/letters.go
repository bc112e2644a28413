package syntax

import (
	"slices"
	"strings"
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

// modal reads a formula that starts with a temporal operator or a path quantifier, if one does.
func (c *climber) modal() *Expr {
	token := c.lex.Peek()
	word := token.Value
	if !isLetters(word) {
		return nil
	}
	if shape := peek(c.lex, 1).Value + peek(c.lex, 2).Value; (word == "A" || word == "E") && (shape == "[]" || shape == "<>") {
		for range 3 {
			c.lex.Next()
		}
		return node(Modal, token.Pos, word+shape, c.expr(precLeadsTo))
	}
	if c.isName(0) {
		return nil
	}
	c.lex.Next()
	if !startsOperand(c.lex.Peek()) {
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
		return startsOperand(peek(c.lex, n+2))
	case next.Value == "-", next.Value == "+", next.Value == "--", next.Value == "xor":
		return true
	}
	return !startsOperand(next)
}
