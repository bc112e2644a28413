package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/symabs/symabs/frontend/internal/source"
)

// A Formula is the tokens of a formula or query. The letters of the logic are not reserved, so it
// can be read only once the model's names are known.
type Formula struct {
	tokens  Tokens
	Comment string // of one of Uppaal's queries
}

// A Query is a formula, or else a sup or inf query.
type Query struct {
	Formula *Expr

	Sup   bool
	Where *Expr
	Of    []*Expr
	Texts []string
}

// Parse takes a formula's tokens for participle, up to the semicolon that ends a property.
func (f *Formula) Parse(lex *lexer.PeekingLexer) error {
	start := lex.RawCursor()
	for !endsProperty(lex) {
		lex.Next()
	}
	if f.tokens = lex.Range(start, lex.RawCursor()); len(f.tokens) == 0 {
		return participle.NextMatch
	}
	return nil
}

// endsProperty reports whether a formula stops here, at its semicolon or where that was forgotten.
func endsProperty(lex *lexer.PeekingLexer) bool {
	switch next := peek(lex, 1); lex.Peek().Value {
	case ";": // unless it is in the bounds of a statistical query: simulate [<=10; 5] {x}
		return next.Type != numberToken || peek(lex, 2).Value != "]"
	case "property", "abstraction", "fairness", "observe", "initially", "system", "process":
		return next.Type == identToken && !isUntil(next.Value) && next.Value != "xor"
	}
	return lex.Peek().EOF()
}

// Formulas cuts text into one formula for each line, or else takes it as one. Empty ones are left out.
func Formulas(text source.Text, perLine bool) ([]*Formula, *Error) {
	s := newScanner(text)
	s.newlines = perLine
	var all []*Formula
	var tokens Tokens
	comment, gap := "", 0 // gap is where the line of the last formula ends
	for {
		t, err := s.Next()
		if err != nil {
			return nil, explain(nil, err)
		}
		if !t.EOF() && t.Type != newlineToken {
			if tokens = append(tokens, t); len(tokens) == 1 {
				comment = lastComment(text.Data[gap:t.Pos.Offset])
			}
		} else if len(tokens) > 0 {
			all, tokens, gap = append(all, &Formula{tokens, comment}), nil, s.offset
		}
		if t.EOF() {
			return all, nil
		}
	}
}

// Pos gives the start of f.
func (f *Formula) Pos() Pos { return f.tokens[0].Pos }

// Text gives f on one line.
func (f *Formula) Text() string { return Spell(f.tokens, " ") }

// Query reads f, given what the model's global names mean.
func (f *Formula) Query(meaning func(name string) Meaning) (*Query, *Error) {
	lex := lexerOver(f.tokens)
	var q *Query
	if err := catch(func() { q = (&climber{lex: lex, meaning: meaning}).query() }); err != nil {
		return nil, explain(lex, err)
	}
	return q, nil
}

// replay is a lexer over tokens that have been cut already.
type replay struct {
	tokens Tokens
	end    Pos
}

func (r *replay) Next() (lexer.Token, error) {
	if len(r.tokens) == 0 {
		return lexer.EOFToken(r.end), nil
	}
	t := r.tokens[0]
	r.tokens = r.tokens[1:]
	return t, nil
}

func (c *climber) query() *Query {
	c.refuseQuery()
	q := &Query{}
	if next := peek(c.lex, 1).Value; (c.at("sup") || c.at("inf")) && (next == ":" || next == "{") {
		q.Sup = c.lex.Next().Value == "sup"
		if c.accept("{") {
			q.Where = c.expr(precAssign)
			c.expect("}")
		}
		c.expect(":")
		for more := true; more; more = c.accept(",") {
			start := c.lex.RawCursor()
			q.Of = append(q.Of, c.expr(precAssign))
			q.Texts = append(q.Texts, Spell(c.lex.Range(start, c.lex.RawCursor()), " "))
		}
	} else {
		q.Formula = c.expr(precLeadsTo)
	}
	if c.accept(";"); !c.lex.Peek().EOF() {
		c.fail("an operator or the end of the formula")
	}
	return q
}

// refuseQuery names the kinds of query that are out of scope.
func (c *climber) refuseQuery() {
	first := c.lex.Peek()
	if c.meaning(first.Value) != Undeclared {
		return
	}
	switch first.Value {
	case "E":
		bounded := func(n int) bool { return peek(c.lex, n).Value == "<=" }
		if peek(c.lex, 1).Value == "[" && (bounded(2) || bounded(3) && peek(c.lex, 5).Value == ";") {
			panic(refusal(first.Pos, "the statistical query E[<=...]"))
		}
	case "Pr", "simulate":
		panic(refusal(first.Pos, "the statistical query "+first.Value))
	case "control", "control_t", "strategy", "bounds", "minE", "maxE", "minPr", "maxPr", "loadStrategy", "saveStrategy", "sat":
		panic(refusal(first.Pos, "the query "+first.Value))
	}
}

func (c *climber) atLeadsTo() bool {
	if c.meaning == nil || !c.at("--") {
		return false
	}
	head := peek(c.lex, 1)
	return head.Value == ">" && head.Pos.Offset == c.lex.Peek().Pos.Offset+len("--")
}

// leadsTo joins left --> right. As in Uppaal, the arrow ends the body of a quantifier on its
// left, unless right would then use a name that means nothing.
func (c *climber) leadsTo(pos Pos, left, right *Expr) *Expr {
	free := map[string]bool{}
	collectFree(right, map[string]int{}, free)
	var heads []*Expr
	needed := 0
	for e := left; e.Kind == Quantifier && !e.grouped; e = e.Args[0] {
		heads = append(heads, e)
		if name := e.Binder.Name.Text; free[name] && c.means(name) == Undeclared {
			needed, left = len(heads), e.Args[0]
		}
	}
	e := node(Modal, pos, "-->", left, right)
	for _, head := range slices.Backward(heads[:needed]) {
		e = node(Quantifier, head.Pos, head.Op, e)
		e.Binder = head.Binder
	}
	return e
}

// collectFree adds the names that are free in e. bound counts the quantifiers around it by name.
func collectFree(e *Expr, bound map[string]int, free map[string]bool) {
	switch {
	case e.Kind == Ident && bound[e.Op] == 0:
		free[e.Op] = true
	case e.Kind == Quantifier:
		bound[e.Binder.Name.Text]++
		defer func() { bound[e.Binder.Name.Text]-- }()
	}
	for _, arg := range e.Args {
		collectFree(arg, bound, free)
	}
}
