package randnet

import (
	"math"
	"regexp"
	"strings"
)

// The engine and its oracle share the front end, so neither can see it misread a text. A network
// is therefore written with a pair of brackets for each operator, and Bare takes out those that
// the tables below make needless. The tables follow Uppaal's grammar, and owe nothing to the parser.

// A grip is how hard something holds on to the operands on its left and on its right. Of two
// operators on either side of an operand, the second gets it only if it grips harder.
type grip struct{ left, right int }

const closed = math.MaxInt // the grip on a side where there is no operand to lose

var (
	afterOperand = grips(map[string]grip{
		"++ -- . [":                            {40, closed},
		"**":                                   {36, 36},
		"* / %":                                {34, 34},
		"+ -":                                  {32, 32},
		"<< >>":                                {30, 30},
		"<? >?":                                {28, 28},
		"< <= >= >":                            {26, 26},
		"== !=":                                {24, 24},
		"&":                                    {22, 22},
		"^":                                    {20, 20},
		"|":                                    {18, 18},
		"&& and":                               {14, 14},
		"|| or xor imply":                      {12, 12},
		"?":                                    {10, 7}, // with its ":", which has the right operand
		"= := += -= *= /= %= &= |= ^= <<= >>=": {8, 7},
		"U R W":                                {6, 5},
		"-->":                                  {2, 2},
	})
	beforeOperand = grips(map[string]grip{
		"! not - + ++ --":             {closed, 38},
		"A E X F G AG AF AX EG EF EX": {closed, 16},
		"forall exists sum":           {closed, 4},
		"A[] E<> A<> E[]":             {closed, 1},
	})

	token = regexp.MustCompile(`\s*([AE](?:\[\]|<>)|\w+|"[^"]*"|-->|-u->|->|<<=|>>=|[-+*/%&|^:<>=!]=|[<>]\?|<<|>>|\*\*|\+\+|--|&&|\|\||\S)`)

	// opener matches the words that an operand follows, though they are no operators.
	opener = regexp.MustCompile(`^(guard|assign|return|assert|else|fairness|initially)$`)
	head   = regexp.MustCompile(`^(if|while|for|forall|exists|sum)$`) // and the words whose brackets one follows
	word   = regexp.MustCompile(`^[\w"]`)
	glue   = regexp.MustCompile(`^(\w\w|[-+!]{2})$`) // neighbours that must not become one token
)

func grips(rows map[string]grip) map[string]grip {
	table := map[string]grip{}
	for operators, g := range rows {
		for op := range strings.FieldsSeq(operators) {
			table[op] = g
		}
	}
	return table
}

// Bare gives the text of a network with the fewest brackets that keep its meaning.
func Bare(text string) string {
	s := &stripper{tokens: token.FindAllStringSubmatch(text, -1)}
	bare, _ := s.sequence()
	return bare + "\n"
}

type stripper struct{ tokens [][]string } // each with and without the space before it

func (s *stripper) peek() string {
	if len(s.tokens) == 0 {
		return ")"
	}
	return s.tokens[0][1]
}

func (s *stripper) next() (spaced string) {
	if len(s.tokens) > 0 {
		spaced, s.tokens = s.tokens[0][0], s.tokens[1:]
	}
	return spaced
}

// sequence strips the text up to a closing bracket, and gives the weakest grips along its two edges.
func (s *stripper) sequence() (text string, edges grip) {
	edges = grip{closed, closed}
	var (
		last      string
		awaited   = true // an operand comes next
		held      int    // by the operator before it
		questions int    // the "?" that await their ":"
	)
	for t := s.peek(); t != ")" && t != "]"; last, t = t, s.peek() {
		piece := s.next()
		op, isOperator := afterOperand[t]
		if awaited {
			op, isOperator = beforeOperand[t]
		}
		switch {
		case t == "(" || t == "[":
			inside, inner := s.sequence()
			end := s.next()
			groups := t == "(" && awaited && !head.MatchString(last)
			if awaited = head.MatchString(last); !groups || inner.left <= held || inner.right < afterOperand[s.peek()].left {
				piece += inside + end
			} else {
				piece = strings.TrimSuffix(piece, t) + inside
				if text == "" {
					edges.left = inner.left
				}
				if s.peek() == ")" {
					edges.right = min(edges.right, inner.right)
				}
			}
		case t == ":" && questions > 0:
			awaited, held, questions = true, afterOperand["?"].right, questions-1
		case isOperator:
			edges = grip{min(edges.left, op.left), min(edges.right, op.right)}
			if awaited, held = op.right != closed, op.right; t == "?" {
				held, questions = 0, questions+1
			}
		default:
			awaited, held = !word.MatchString(t) || opener.MatchString(t), 0
			if t == ";" {
				questions = 0 // they were receivers
			}
		}
		if text != "" && glue.MatchString(text[len(text)-1:]+piece[:1]) && (t == "(" || last == "(") {
			text += " "
		}
		text += piece
	}
	return text, edges
}
