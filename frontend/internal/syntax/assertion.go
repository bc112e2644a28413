package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// An Assertion is a statement that starts with "assert", in the one or two readings that it has. The
// word is not reserved: where the model declares it, "assert x;" declares and "assert -1;" subtracts.
type Assertion struct {
	Cond     *Expr
	Ordinary *Simple // with assert as a name
}

// Parse reads an assertion for participle.
func (a *Assertion) Parse(lex *lexer.PeekingLexer) error {
	if lex.Peek().Value != "assert" || !startsOperand(peek(lex, 1)) {
		return participle.NextMatch
	}
	start := *lex
	err := catch(func() {
		c := &climber{lex: lex}
		c.expect("assert")
		a.Cond = c.expr(precAssign)
		c.expect(";")
	})
	var bad *Error
	if a.Ordinary, bad = production[Simple](&start); err != nil && bad == nil {
		a.Cond, *lex = nil, start
		return nil
	}
	return err
}
