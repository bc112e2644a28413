package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// An Enum is a type that starts with "enum". With no Constants it refers to one declared before.
type Enum struct {
	Name      Name // with no Text if there is none
	Constants []Enumerator
}

// An Enumerator is a constant of an enumeration.
type Enumerator struct {
	Name  Name
	Value *Expr // nil unless it is written
}

// Parse reads an enumeration for participle.
func (e *Enum) Parse(lex *lexer.PeekingLexer) error {
	if !atEnum(lex) {
		return participle.NextMatch
	}
	return catch(func() { *e = *(&climber{lex: lex}).enum() })
}

// atEnum reports whether an enumeration comes next where a type is due. The word is not reserved:
// in "enum x;" and "enum f()" it is the model's own type.
func atEnum(lex *lexer.PeekingLexer) bool {
	if lex.Peek().Value != "enum" {
		return false
	}
	second, third := peek(lex, 1), peek(lex, 2)
	if second.Type != identToken {
		return second.Value == "{" || second.Value == "struct"
	}
	inBinder := behind(lex, 1).Value == ":"
	return inBinder || third.Type == identToken || third.Value == "{" || third.Value == "&" || third.Value == ":"
}

func (c *climber) enum() *Enum {
	c.expect("enum")
	e := &Enum{}
	if (c.at("class") || c.at("struct")) && peek(c.lex, 2).Value == "{" {
		panic(errorAt(c.lex.Peek().Pos, "a scoped enumeration is not supported; leave out %q", c.lex.Peek().Value))
	}
	if !c.at("{") {
		e.Name = c.name()
	}
	if c.at(":") {
		panic(errorAt(c.lex.Peek().Pos, "an enumeration takes no base type; its values count from 0"))
	}
	if c.accept("{") {
		e.Constants = c.enumerators()
		c.endEnum()
	}
	return e
}

// enumerators reads what follows the opening brace.
func (c *climber) enumerators() (all []Enumerator) {
	for more := true; more; more = c.accept(",") && !c.at("}") {
		constant := Enumerator{Name: c.name()}
		if c.accept("=") {
			constant.Value = c.expr(precCond)
		}
		all = append(all, constant)
	}
	if !c.accept("}") {
		c.fail(`"," or "}"`)
	}
	return all
}

// endEnum marks a semicolon that follows at once, since no other declaration may go without a name.
// If that is forgotten, the start of the next item must not be taken for the name.
func (c *climber) endEnum() {
	switch next := c.lex.Peek(); {
	case next.Value == ";":
		next.Type = keywordToken
	case next.Type == typeToken, next.Type == identToken && peek(c.lex, 1).Type == identToken:
		c.fail(`";"`)
	}
}

func (c *climber) name() Name {
	token := c.lex.Peek()
	if token.Type != identToken {
		c.fail("a name")
	}
	c.lex.Next()
	return Name{Pos: token.Pos, Text: token.Value}
}
