package syntax

import (
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/symabs/symabs/frontend/internal/source"
	"github.com/symabs/symabs/internal/limits"
)

// A File is what one input file holds.
type File struct {
	Items   []*Item
	Queries []*Formula // Uppaal's, which have no names
	Errors  []*Error
}

var grammar = sync.OnceValue(func() *participle.Parser[Item] {
	return participle.MustBuild[Item](participle.Lexer(definition{}), participle.UseLookahead(0))
})

// production reads one T, and leaves lex after it or at the cause of the error.
func production[T any](lex *lexer.PeekingLexer) (*T, *Error) {
	parser, err := participle.ParserForProduction[T](grammar())
	if err != nil {
		panic(err) // T is no part of the grammar
	}
	value, err := parser.ParseFromLexer(lex, participle.AllowTrailing(true))
	if err != nil {
		return nil, explain(lex, err)
	}
	return value, nil
}

func tokenise(text source.Text) (*lexer.PeekingLexer, *Error) {
	if len(text.Data) > limits.Tokens { // count them first, to refuse without holding them
		for s := newScanner(text); s.offset < len(s.text); {
			if _, err := s.Next(); err != nil {
				return nil, explain(nil, err)
			}
		}
	}
	lex, err := lexer.Upgrade(newScanner(text))
	if err != nil {
		return nil, explain(nil, err)
	}
	return lex, checkNesting(*lex)
}

// Label reads text as one T. It returns nil if there is nothing but space and comments.
func Label[T List | Selects | Sync | Params](text source.Text) (*T, *Error) {
	lex, err := tokenise(text)
	if err != nil || lex.Peek().EOF() {
		return nil, err
	}
	if text.Draft {
		lex = mendLabel[T](lex)
	}
	value, err := production[T](lex)
	if err == nil && !lex.Peek().EOF() {
		err = leftOver(lex, value)
	}
	if err != nil {
		return nil, err
	}
	return value, nil
}

// leftOver objects to what follows a label.
func leftOver(lex *lexer.PeekingLexer, label any) *Error {
	err := unexpected(lex, `"," or the end`)
	_, params := label.(*Params)
	_, selects := label.(*Selects)
	switch {
	case lex.Peek().Value != ";":
		err.hint(declarationHint(lex))
	case params:
		err.hint(oldParameters)
	default:
		return semicolonInLabel(lex, selects)
	}
	return err
}

// Trim gives text without the space and comments around it.
func Trim(text source.Text) Name {
	s := newScanner(text)
	first, err := s.Next()
	for t := first; err == nil && !t.EOF(); {
		t, err = s.Next()
	}
	return Name{Pos: first.Pos, Text: text.Data[first.Pos.Offset:s.end]}
}

// Parse reads top-level items. After an error it goes on with the next item.
func Parse(text source.Text) *File {
	lex, err := tokenise(text)
	if err != nil {
		return &File{Errors: []*Error{err}}
	}
	if text.Draft {
		lex = mendItems(lex)
	}
	p := &fileParser{lex: lex, types: map[string]bool{}}
	for !lex.Peek().EOF() && len(p.Errors) < limits.Errors {
		if start := lex.MakeCheckpoint(); !p.item() {
			p.skip(start)
		}
	}
	return &p.File
}

type fileParser struct {
	File
	lex   *lexer.PeekingLexer
	types map[string]bool // the names of the types so far
}

// item reads one item, and tells whether it got to its end.
func (p *fileParser) item() bool {
	start, first, second := p.lex.Cursor(), p.lex.Peek(), peek(p.lex, 1)
	if first.Value == ";" {
		p.lex.Next()
		return true
	}
	if atObserve(p.lex) {
		first.Type = keywordToken
	} else if p.opensItem() {
		switch first.Value {
		case "process", "system", "property", "fairness", "initially", "abstraction":
			first.Type = keywordToken
		case "import", "dynamic", "before_update", "after_update", "hybrid":
			p.Errors = append(p.Errors, refusal(first.Pos, first.Value))
			return false
		case "IO":
			if peek(p.lex, 2).Value == "{" {
				p.Errors = append(p.Errors, refusal(first.Pos, "an IO declaration"))
				return false
			}
		case "progress", "gantt":
			if second.Value == "{" {
				return false
			}
		}
	}
	item, err := production[Item](p.lex)
	switch {
	case err == nil:
		p.Items = append(p.Items, item)
		if item.Decl != nil {
			p.noteTypes(item.Decl)
		}
	case p.lex.Cursor() == start:
		p.Errors = append(p.Errors, unexpected(p.lex, "a declaration"))
	case first.Value == "process" && first.Type == keywordToken && second.Type == identToken:
		broken := &Template{Name: Name{Pos: second.Pos, Text: second.Value}, Errors: []*Error{err}}
		p.Items = append(p.Items, &Item{Pos: first.Pos, Template: broken})
	default:
		if first.Value == "observe" && first.Type == identToken && second.Type == identToken && !p.types[first.Value] {
			err.hint(ObserveHint)
		}
		p.Errors = append(p.Errors, err)
	}
	return err == nil
}

func (p *fileParser) noteTypes(d *Decl) {
	if e := d.Type.Enum; e != nil {
		p.types[e.Name.Text] = true
	}
	if d.Typedef {
		for _, v := range d.Vars {
			p.types[v.Name.Text] = true
		}
	}
}

// opensItem reports whether the next word can have its special meaning. It is an ordinary name
// where it is the type of a declaration, or what an instantiation declares.
func (p *fileParser) opensItem() bool {
	next := peek(p.lex, 1)
	if next.Value == "(" {
		next = afterGroup(p.lex, 1)
	}
	if next.Value == "=" || next.Value == ":=" {
		return false
	}
	return !p.types[p.lex.Peek().Value] || peek(p.lex, 2).Value == ":" || peek(p.lex, 2).Value == "{"
}

// skip passes over the item at start, to the first likely end after the point reached.
func (p *fileParser) skip(start lexer.Checkpoint) {
	reached := p.lex.Cursor()
	p.lex.LoadCheckpoint(start)
	for braces, parens := 0, 0; !p.lex.Peek().EOF(); {
		t := p.lex.Next()
		switch t.Value {
		case "{":
			braces, parens = braces+1, 0
		case "}":
			braces, parens = braces-1, 0
		case "(":
			parens++
		case ")":
			parens--
		}
		if p.lex.Cursor() < reached {
			continue
		}
		next := p.lex.Peek()
		onNewLine := next.Pos.Line > t.Pos.Line
		switch {
		case onNewLine && (next.Value == "process" || next.Value == "system" || next.Value == "property") && peek(p.lex, 1).Type == identToken,
			braces <= 0 && t.Value == ";" && (parens <= 0 || onNewLine),
			braces <= 0 && t.Value == "}" && (onNewLine || peek(p.lex, 1).Value != ";" || next.Type != identToken):
			return
		}
	}
}
