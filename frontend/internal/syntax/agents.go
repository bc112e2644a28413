package syntax

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// Coalition is the Op of the Modal <<A, B>>.
const Coalition = "<<…>>"

// IsKnowledge reports whether word is spelt like an operator of knowledge.
func IsKnowledge(word string) bool {
	return word == "K" || word == "EK" || word == "DK" || word == "CK"
}

// An Owner names one agent or several: Voter(2), Voter.
type Owner struct{ Value *Expr }

// Parse reads an owner for participle.
func (o *Owner) Parse(lex *lexer.PeekingLexer) error {
	return catch(func() { o.Value = (&climber{lex: lex}).agent() })
}

// Weak is "weak" and the agents that are scheduled fairly.
type Weak struct{ Agents []*Expr }

// Parse reads them for participle. Of a variable called weak, "weak xor b" is a condition.
func (w *Weak) Parse(lex *lexer.PeekingLexer) error {
	next := peek(lex, 1)
	if lex.Peek().Value != "weak" || next.Type != identToken || next.Value == "xor" && startsOperand(peek(lex, 2)) {
		return participle.NextMatch
	}
	lex.Next()
	return catch(func() { w.Agents = (&climber{lex: lex}).agents() })
}

// atObserve reports whether "observe", an owner and a colon come next. No declaration starts so.
func atObserve(lex *lexer.PeekingLexer) bool {
	if lex.Peek().Value != "observe" {
		return false
	}
	next := peek(lex, 2)
	if next.Value == "(" {
		next = afterGroup(lex, 2)
	}
	return next.Value == ":"
}

// agent reads a name with any arguments. It is never an operator, even if it is A or K.
func (c *climber) agent() *Expr {
	name := c.lex.Peek()
	if name.Type != identToken {
		panic(unexpected(c.lex, "the name of an agent"))
	}
	c.lex.Next()
	e := node(Ident, name.Pos, name.Value)
	if c.at("(") {
		return c.call(e)
	}
	return e
}

func (c *climber) agents() (all []*Expr) {
	for more := true; more; more = c.accept(",") {
		all = append(all, c.agent())
	}
	return all
}

// group reads agents from the bracket that opens them, and stops before end or a colon.
func (c *climber) group(end string) *Expr {
	open := c.lex.Next()
	if c.at(end) || c.at(":") {
		panic(errorAt(open.Pos, "a group cannot be empty; name an agent, or a template for all its instances"))
	}
	return node(Group, open.Pos, "", c.agents()...)
}

// close expects what ends a part of an operator, and else shows the form of the whole.
func (c *climber) close(end, form string) {
	if !c.accept(end) {
		err := unexpected(c.lex, `"`+end+`"`)
		err.hint("write " + form)
		panic(err)
	}
}

// atKnowledge reports whether an operator of knowledge comes next, and not the model's own
// function or process of that name.
func (c *climber) atKnowledge() bool {
	word := c.lex.Peek().Value
	return IsKnowledge(word) && peek(c.lex, 1).Value == "(" && (peek(c.lex, 2).Value == "{" || !c.isName(0))
}

// knowledge reads K(a, p), or EK({a, b}, p) and the like.
func (c *climber) knowledge() *Expr {
	word := c.lex.Next()
	c.expect("(")
	var group *Expr
	form := word.Value + "({A, B}, p)"
	switch pos := c.lex.Peek().Pos; {
	case word.Value == "K" && c.at("{"):
		panic(errorAt(pos, "K takes one agent, with no braces; for a group write EK (each knows), DK (distributed) or CK (common knowledge)"))
	case word.Value == "K":
		group, form = node(Group, pos, "", c.agent()), "K(A, p)"
	case c.at("{"):
		group = c.group("}")
		c.close("}", form)
	default:
		panic(errorAt(pos, "%s takes a group in braces; write %s", word.Value, form))
	}
	c.close(",", form)
	e := node(Modal, word.Pos, word.Value, group, c.expr(precLeadsTo))
	if c.at(",") {
		c.close(")", form)
	}
	c.expect(")")
	return e
}

// coalition reads <<A, B>> or <<A, B: reading>>, and its goal.
func (c *climber) coalition() *Expr {
	pos, group := c.lex.Peek().Pos, c.group(">>")
	if c.accept(":") {
		if c.lex.Peek().Type != identToken {
			panic(unexpected(c.lex, `"subjective" or "perfect"`))
		}
		reading := c.lex.Next()
		group.Op, group.Pos = reading.Value, reading.Pos
	}
	c.close(">>", "<<A, B>> F p")
	// No name can stand here, so letters are operators even if the model declares them.
	if isLetters(c.lex.Peek().Value) && !c.atUppaalQuantifier() {
		return node(Modal, pos, Coalition, group, c.letters())
	}
	return node(Modal, pos, Coalition, group, c.expr(precBitOr))
}
