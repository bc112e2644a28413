package syntax

import (
	"errors"
	"math"
	"strconv"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/symabs/symabs/internal/limits"
)

// A climber reads expressions by precedence climbing. It panics with an *Error, for catch.
type climber struct {
	lex   *lexer.PeekingLexer
	depth int

	// In a formula only:
	meaning func(name string) Meaning
	bound   []string // the names of the quantifiers around this point
}

func (c *climber) at(value string) bool { return c.lex.Peek().Value == value }

func (c *climber) accept(value string) bool {
	if !c.at(value) {
		return false
	}
	c.lex.Next()
	return true
}

func (c *climber) expect(value string) {
	if !c.accept(value) {
		c.fail(strconv.Quote(value))
	}
}

func (c *climber) fail(expected string) {
	err := unexpected(c.lex, expected)
	if c.meaning != nil {
		err.hint(formulaHint(c.lex))
	}
	panic(err)
}

func (c *climber) descend() {
	if c.depth++; c.depth > limits.Nesting {
		panic(tooDeep(c.lex.Peek().Pos))
	}
}

func node(kind Kind, pos Pos, op string, args ...*Expr) *Expr {
	e := &Expr{Kind: kind, Pos: pos, Op: op, Args: args, Temporal: kind == Modal}
	for _, arg := range args {
		e.cover(arg)
	}
	return e
}

// cover accounts for a new operand of e.
func (e *Expr) cover(arg *Expr) {
	e.Temporal = e.Temporal || arg.Temporal
	if e.height = max(e.height, arg.height+1); e.height > limits.Nesting {
		panic(tooDeep(e.Pos))
	}
}

// expr reads operands joined by operators of at least the given level.
func (c *climber) expr(least int) *Expr {
	c.descend()
	left := c.operand()
	for {
		token := c.lex.Peek()
		op, level := c.operator()
		if level < least {
			c.depth--
			return left
		}
		c.lex.Next()
		switch level {
		case precLeadsTo:
			c.lex.Next()
			left = c.leadsTo(token.Pos, left, c.expr(precUntil))
		case precUntil:
			left = node(Modal, token.Pos, op, left, c.expr(precUntil))
		default:
			left = c.binary(token, left)
		}
	}
}

// operator looks at the binary operator that comes next, if any.
func (c *climber) operator() (string, int) {
	value := c.lex.Peek().Value
	switch {
	case value == "?" && !c.opens(peek(c.lex, 1)):
		return value, precNone // it receives on a channel
	case c.atLeadsTo():
		return "-->", precLeadsTo
	case c.meaning != nil && isUntil(value):
		return value, precUntil
	}
	return infix(value)
}

// binary reads what follows the operator token.
func (c *climber) binary(token *lexer.Token, left *Expr) *Expr {
	op, level := infix(token.Value)
	word := token.Type == keywordToken
	disputeLeft(left, op, word)
	var e *Expr
	switch level {
	case precAssign:
		e = node(Assign, token.Pos, op, left, c.expr(precAssign))
	case precCond:
		then := c.expr(precUntil)
		c.expect(":")
		e = node(Cond, token.Pos, op, left, then, c.expr(precAssign)) // as in C++: c ? x : (y = 1)
	default:
		right := c.expr(level + 1)
		if left.Kind == Binary && left.Op == op && !left.grouped && (op == "&&" || op == "||" || op == "+") {
			e, left.Args = left, append(left.Args, right)
			e.cover(right)
		} else {
			e = node(Binary, token.Pos, op, left, right)
		}
	}
	if word && !e.word {
		e.word, e.Pos = true, token.Pos
	}
	disputeRight(e.Args[len(e.Args)-1], op, word)
	return e
}

func (c *climber) operand() *Expr {
	token := c.lex.Peek()
	switch token.Value {
	case "!", "not":
		c.lex.Next()
		e := node(Prefix, token.Pos, "!", c.expr(precUnary))
		e.word = token.Value == "not"
		return e
	case "-", "+", "++", "--":
		c.lex.Next()
		if token.Value == "-" && c.accept("2147483648") {
			return &Expr{Kind: Number, Pos: token.Pos, Value: math.MinInt32}
		}
		return node(Prefix, token.Pos, token.Value, c.expr(precUnary))
	case "forall", "exists", "sum":
		if peek(c.lex, 1).Value == "(" && (peek(c.lex, 3).Value == ":" || token.Value != "sum") {
			return c.quantifier()
		}
	}
	if c.meaning != nil {
		if e := c.modal(); e != nil {
			return e
		}
	}
	return c.suffixes(c.primary())
}

func (c *climber) primary() *Expr {
	token := c.lex.Peek()
	if !startsOperand(token) {
		c.fail("an expression")
	}
	c.lex.Next()
	switch {
	case token.Type == identToken:
		return node(Ident, token.Pos, token.Value)
	case token.Type == numberToken:
		value, err := strconv.ParseInt(token.Value, 10, 32)
		if errors.Is(err, strconv.ErrRange) {
			panic(errorAt(token.Pos, "the number %s does not fit in 32 bits", describe(token)))
		} else if err != nil {
			panic(errorAt(token.Pos, "%s is not a decimal integer", describe(token)))
		}
		return &Expr{Kind: Number, Pos: token.Pos, Value: int(value)}
	case token.Type == doubleToken:
		return node(Refused, token.Pos, "the double "+token.Value)
	case token.Type == stringToken:
		return node(String, token.Pos, token.Value)
	case token.Value == "true":
		return &Expr{Kind: Bool, Pos: token.Pos, Value: 1}
	case token.Value == "false":
		return &Expr{Kind: Bool, Pos: token.Pos}
	}
	e := c.expr(precLeadsTo)
	c.expect(")")
	e.grouped = true
	return e
}

func (c *climber) suffixes(e *Expr) *Expr {
	for !c.atLeadsTo() {
		switch token := c.lex.Peek(); {
		case c.accept("["):
			e = node(Index, token.Pos, "", e, c.expr(precAssign))
			c.expect("]")
		case c.accept("."):
			if t := c.lex.Peek().Type; t != identToken && t != keywordToken && t != typeToken {
				c.fail("a name")
			}
			name := c.lex.Next()
			e = node(Dot, name.Pos, name.Value, e)
		case c.at("("):
			e = c.call(e)
		case c.accept("++"), c.accept("--"):
			e = node(Postfix, token.Pos, token.Value, e)
		case c.accept("'"):
			e = node(Refused, token.Pos, "a clock rate", e)
		default:
			return e
		}
	}
	return e
}

// call reads the arguments of callee, with their parentheses.
func (c *climber) call(callee *Expr) *Expr {
	open, args := c.lex.Next(), []*Expr{callee}
	for more := !c.at(")"); more; more = c.accept(",") {
		args = append(args, c.expr(precAssign))
	}
	c.expect(")")
	return node(Call, open.Pos, "", args...)
}

func (c *climber) quantifier() *Expr {
	word := c.lex.Next()
	c.expect("(")
	name := c.lex.Peek()
	if name.Type != identToken || peek(c.lex, 1).Value != ":" && peek(c.lex, 1).Value != "∈" {
		panic(errorAt(name.Pos, "expected a name and its type, as in %s (i : id_t)", word.Value))
	}
	c.lex.Next()
	c.expect(":")
	binder := &Binder{Name: Name{Pos: name.Pos, Text: name.Value}, Type: c.domain()}
	c.expect(")")
	c.bound = append(c.bound, name.Value)
	e := node(Quantifier, word.Pos, word.Value, c.expr(precUntil))
	c.bound = c.bound[:len(c.bound)-1]
	e.Binder = binder
	for _, bound := range []*Expr{binder.Type.Lo, binder.Type.Hi, binder.Type.Scalar} {
		if bound != nil {
			e.cover(bound)
		}
	}
	return e
}

// domain reads the type that a quantifier ranges over.
func (c *climber) domain() *Type {
	c.accept("const")
	t := &Type{Pos: c.lex.Peek().Pos}
	switch {
	case c.accept("int"):
		if t.Int = true; c.accept("[") {
			t.Lo = c.expr(precAssign)
			c.expect(",")
			t.Hi = c.expr(precAssign)
			c.expect("]")
		}
	case c.accept("scalar"):
		c.expect("[")
		t.Scalar = c.expr(precAssign)
		c.expect("]")
	case atEnum(c.lex):
		t.Enum = c.enum()
	case c.at("bool"), c.lex.Peek().Type == identToken:
		t.Name = c.lex.Next().Value
	default:
		c.fail("a type such as int[1,3]")
	}
	return t
}

func (c *climber) initialiser() *Expr {
	open := c.lex.Peek()
	if !c.accept("{") {
		return c.expr(precAssign)
	}
	if inside := c.lex.Peek(); inside.Type == tableToken {
		c.lex.Next()
		c.expect("}")
		return node(Table, open.Pos, inside.Value, &Expr{Pos: inside.Pos})
	}
	c.descend()
	args := []*Expr{c.field()}
	for c.accept(",") && !c.at("}") {
		args = append(args, c.field())
	}
	c.expect("}")
	c.depth--
	return node(Braces, open.Pos, "", args...)
}

// field reads an initialiser that may have the name of a field before it.
func (c *climber) field() *Expr {
	name := c.lex.Peek()
	if name.Type != identToken || peek(c.lex, 1).Value != ":" {
		return c.initialiser()
	}
	c.lex.Next()
	c.lex.Next()
	return node(Field, name.Pos, name.Value, c.initialiser())
}
