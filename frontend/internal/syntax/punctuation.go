package syntax

// This file finds a ";" that should be a ",", the reverse, and a "," that is missing.

import "github.com/alecthomas/participle/v2/lexer"

// clauses are the words that open something which ends in ";", each with what it lists, if it does.
var clauses = map[string]string{
	"state": "locations", "commit": "locations", "urgent": "locations", "branchpoint": "branchpoints", "init": "",
	"trans": "edges", "select": "selects", "guard": "conditions", "sync": "", "assign": "assignments", "probability": "",
	"system": "processes", "remove": "variables", "merge": "", "fuse": "",
	"process": "", "property": "", "fairness": "", "observe": "", "initially": "", "abstraction": "",
}

func opensClause(word string) bool {
	_, ok := clauses[word]
	return ok
}

// mispunctuation finds the wrong or missing separator that stopped the parser, if that is the cause.
func mispunctuation(lex *lexer.PeekingLexer, expected string) *Error {
	for _, find := range []func(*lexer.PeekingLexer, string) *Error{semicolonInList, semicolonInBrackets, strayComma, missingComma} {
		if err := find(lex, expected); err != nil {
			return err
		}
	}
	return nil
}

// semicolonInList finds a clause that goes on after its ";".
func semicolonInList(lex *lexer.PeekingLexer, _ string) *Error {
	at := -1
	if next := lex.Peek().Value; (next == ";" || next == ",") && clauseBefore(lex, -2) == "system" {
		at = -2 // the name after the ";" was taken for a type
	}
	end, word := around(lex, at), clauseBefore(lex, at)
	switch {
	case end.Value != ";" || !startsItem(lex, at+1, word):
		return nil
	case word == "guard":
		return slip(end.Pos, `this ";" ends the guard; write "&&" between conditions, or "assign" before an update`)
	}
	return slip(end.Pos, `this ";" ends the %s; write "," between them, and ";" only after the last`, clauses[word])
}

// semicolonInBrackets finds a ";" between arguments, bounds, initialisers or constants.
func semicolonInBrackets(lex *lexer.PeekingLexer, expected string) *Error {
	next := lex.Peek()
	if next.Value != ";" || inParameters(lex) {
		return nil
	}
	closer := map[string]string{`")"`: ")", `","`: "]", `"}"`: "}"}[expected]
	if expected == `"," or "}"` && peek(lex, 1).Value != "}" || closer != "" && closesLater(lex, closer) {
		return slip(next.Pos, `";" cannot separate the items of a list; write ","`)
	}
	return nil
}

// closesLater reports whether a list goes on, and ends on this line. Else its bracket may be missing.
func closesLater(lex *lexer.PeekingLexer, closer string) bool {
	ahead, depth := *lex, 0
	for line, n := ahead.Next().Pos.Line, 0; ahead.Peek().Pos.Line == line && !ahead.Peek().EOF(); n++ {
		t := ahead.Next()
		if depth += nesting(t.Value); depth < 0 {
			return t.Value == closer && n > 0
		}
	}
	return false
}

// strayComma finds a "," that nothing of its list follows.
func strayComma(lex *lexer.PeekingLexer, expected string) *Error {
	next, last := lex.Peek(), behind(lex, 1)
	comma, word := last, clauseBefore(lex, -1)
	switch {
	case next.Value == "," && expected == `";"`:
		return slip(next.Pos, `no list can follow here; write ";" for this ","`)
	case behind(lex, 2).Value == "," && opensClause(last.Value) && opensClause(clauseBefore(lex, -2)) && startsOperand(next):
		comma, next = behind(lex, 2), &last // the word was taken for a name
	case last.Value != ",":
		return nil
	case next.Value == ";", next.Value == ")", next.EOF():
		return slip(last.Pos, `nothing follows this ","; delete it`)
	case next.Value == "}" && opensClause(word):
	case next.Type != typeToken || expected != "a name" || peek(lex, 1).Value == "," || peek(lex, 1).Value == ";":
		return nil
	}
	return slip(comma.Pos, `this "," continues a list that ends here; write ";" before %s`, describe(next))
}

// missingComma finds two items of a clause with nothing between them.
func missingComma(lex *lexer.PeekingLexer, expected string) *Error {
	switch word := clauseBefore(lex, 0); {
	case expected != `";"` || !startsItem(lex, 0, word):
		return nil
	case word == "guard":
		return slip(after(behind(lex, 1)), `an operator is missing before %s; write "&&" between conditions`, describe(lex.Peek()))
	default:
		return slip(after(behind(lex, 1)), `a "," is missing before %s; write one between %s`, describe(lex.Peek()), clauses[word])
	}
}

// semicolonInLabel objects to the ";" that comes next in an XML label.
func semicolonInLabel(lex *lexer.PeekingLexer, selects bool) *Error {
	switch pos := lex.Peek().Pos; {
	case peek(lex, 1).EOF():
		return slip(pos, `a label does not end in ";"; delete it`)
	case selects:
		return slip(pos, `";" cannot separate selects; write ","`)
	default:
		return slip(pos, `";" cannot stand in a label; write "," between assignments, and "&&" between conditions`)
	}
}

// clauseBefore gives the first word of the clause or statement that runs up to a token, counted from the next one.
func clauseBefore(lex *lexer.PeekingLexer, end int) (first string) {
	for depth, n := 0, end-1; ; n-- {
		t := around(lex, n).Value
		if depth -= nesting(t); t == "" || depth < 0 || depth == 0 && t == ";" {
			return first
		}
		if first = t; depth == 0 && opensClause(t) && around(lex, n-1).Value == "}" {
			return first // after a function or a template, which end with no ";"
		}
	}
}

// startsItem reports whether a token, counted from the next one, looks like more of the clause that word opens.
func startsItem(lex *lexer.PeekingLexer, n int, word string) bool {
	first, second := around(lex, n), around(lex, n+1)
	isArrow := func(t lexer.Token) bool { return t.Value == "->" || t.Value == "-u->" || t.Value == "→" }
	switch edge := isArrow(first) || isArrow(second); {
	case word == "trans":
		return edge
	case edge, clauses[word] == "", opensClause(first.Value):
		return false
	case word == "guard", word == "assign":
		return startsOperand(&first) && !synchronises(lex, n)
	case word == "select":
		return first.Type == identToken && second.Value == ":"
	}
	return first.Type == identToken && second.Type != identToken
}

// synchronises reports whether what starts at a token, counted from the next one, ends as c! or c? does.
func synchronises(lex *lexer.PeekingLexer, n int) bool {
	const near = 20
	for end := n + near; n < end && around(lex, n+1).Value != ";"; {
		n++
	}
	return around(lex, n).Value == "!" || around(lex, n).Value == "?"
}

// nesting is 1 for a bracket that opens, and -1 for one that closes.
func nesting(token string) int {
	switch token {
	case "(", "[", "{":
		return 1
	case ")", "]", "}":
		return -1
	}
	return 0
}
