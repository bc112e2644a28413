package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// A Kind is the form of an Expr.
type Kind uint8

// The forms of expression.
const (
	Number     Kind = iota // Value
	Bool                   // Value
	Ident                  // Op is the name
	String                 // Op is the text, with its quotes
	Refused                // a double or a rate; Op says which
	Index                  // Args[0][Args[1]]
	Dot                    // Args[0].Op
	Call                   // Args[0](Args[1:]...)
	Prefix                 // Op Args[0]
	Postfix                // Args[0] Op
	Binary                 // Args[0] Op Args[1]; &&, || and + take any number
	Assign                 // Args[0] Op Args[1]
	Cond                   // Args[0] ? Args[1] : Args[2]
	Quantifier             // Op (Binder) Args[0]
	Braces                 // {Args...}, in an initialiser
	Field                  // Op: Args[0], in Braces
	Table                  // Braces with only numbers in them, unparsed: Op is the inside, which starts at Args[0]
	Modal                  // a path quantifier or a temporal operator; for knowledge and coalitions, Args[0] is a Group
	Group                  // the agents in Args; Op is any word after their colon, which is then at Pos
)

// An Expr is an expression or a formula. Op has one spelling for each operator: "&&" for "and",
// "=" for ":=", and so on.
type Expr struct {
	Kind     Kind
	Temporal bool // there is a Modal in it
	Disputed bool // Uppaal 4.0 bound this operator in a way that gives another reading
	word     bool // the operator was written as a word
	grouped  bool // it stands in parentheses
	height   int16
	Value    int
	Pos      Pos // of the operator, if there is one
	Op       string
	Args     []*Expr
	Binder   *Binder
}

// Start gives the position of the first operand or prefix of e.
func (e *Expr) Start() Pos {
	for len(e.Args) > 0 && e.Args[0].Pos.Offset < e.Pos.Offset {
		e = e.Args[0]
	}
	return e.Pos
}

// IsPlace reports whether e is written as something that can have an address.
func (e *Expr) IsPlace() bool {
	switch e.Kind {
	case Ident, Index, Dot:
		return true
	case Cond:
		return e.Args[1].IsPlace() && e.Args[2].IsPlace()
	}
	return e.Assigns() && e.Kind != Postfix
}

// Assigns reports whether the operator of e stores a value.
func (e *Expr) Assigns() bool {
	return e.Kind == Assign || e.Kind == Postfix || e.Kind == Prefix && (e.Op == "++" || e.Op == "--")
}

// LooksAssigned reports whether e has the form c ? x : y = 1, which is easily taken to assign x too.
func (e *Expr) LooksAssigned() bool {
	then, otherwise := e.Args[1], e.Args[2]
	return (then.Kind == Ident || then.Kind == Index || then.Kind == Dot) && otherwise.Kind == Assign && !otherwise.grouped
}

// LooksCompared reports whether e has the form x = 1, with no parentheses of its own.
func (e *Expr) LooksCompared() bool { return e.Kind == Assign && e.Op == "=" && !e.grouped }

// Parse reads an expression for participle.
func (e *Expr) Parse(lex *lexer.PeekingLexer) error {
	return hook(lex, e, func(c *climber) *Expr { return c.expr(precAssign) })
}

// An Init is an initialiser: an expression, or initialisers in braces.
type Init struct{ Value Expr }

// Parse reads an initialiser for participle.
func (i *Init) Parse(lex *lexer.PeekingLexer) error {
	if lex.Peek().Value == "{" {
		return catch(func() { i.Value = *(&climber{lex: lex}).initialiser() })
	}
	return i.Value.Parse(lex)
}

// An Operand is an expression with no binary operator at its top.
type Operand struct{ Value Expr }

// Parse reads an operand for participle.
func (o *Operand) Parse(lex *lexer.PeekingLexer) error {
	return hook(lex, &o.Value, func(c *climber) *Expr { return c.expr(precUnary) })
}

func hook(lex *lexer.PeekingLexer, into *Expr, parse func(*climber) *Expr) error {
	if !startsOperand(lex.Peek()) {
		return participle.NextMatch
	}
	return catch(func() { *into = *parse(&climber{lex: lex}) })
}

func startsOperand(t *lexer.Token) bool {
	switch t.Value {
	case "(", "!", "not", "-", "+", "++", "--", "true", "false":
		return true
	}
	return t.Type == identToken || t.Type == numberToken || t.Type == doubleToken || t.Type == stringToken
}

func endsOperand(t lexer.Token) bool {
	return t.Value == ")" || t.Value == "]" || t.Value == "true" || t.Value == "false" || t.Type == identToken || t.Type == numberToken
}
