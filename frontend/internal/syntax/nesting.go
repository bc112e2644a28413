package syntax

import (
	"github.com/alecthomas/participle/v2/lexer"

	"github.com/symabs/symabs/internal/limits"
)

// checkNesting bounds the depth of blocks and statements before participle, which has no limit of
// its own, recurses into them. Expressions see to their own depth.
func checkNesting(lex lexer.PeekingLexer) *Error {
	type block struct {
		base   int // its own depth
		heads  int // the if, for, while and do whose bodies may still be open
		dos    int // the do that still await their while
		parens int
	}
	stack := []block{{}}
	for t := lex.Next(); !t.EOF(); t = lex.Next() {
		top := &stack[len(stack)-1]
		switch t.Value {
		case "(":
			top.parens++
		case ")":
			top.parens = max(top.parens-1, 0)
		case "do":
			top.dos++
			top.heads++
		case "if", "for", "while":
			top.heads++
		case "{":
			stack = append(stack, block{base: top.base + top.heads + 1})
		case "}", ";":
			if t.Value == "}" && len(stack) > 1 {
				stack = stack[:len(stack)-1]
				top = &stack[len(stack)-1]
			}
			switch next := lex.Peek().Value; {
			case next == "while" && top.dos > 0:
				top.dos--
			case next != "else" && top.parens == 0:
				top.heads = 0
			}
		}
		if top.base+top.heads > limits.Nesting {
			return tooDeep(t.Pos)
		}
	}
	return nil
}
