package syntax

import (
	"slices"

	"github.com/alecthomas/participle/v2/lexer"

	"github.com/symabs/symabs/frontend/internal/source"
	"github.com/symabs/symabs/internal/xref"
)

// Hole is the name that mending puts where one is missing.
const Hole = "_#"

// fillers are what half-written text lacks, the likeliest first.
var fillers = [...]string{
	";", ")", "]", ",", Hole, "}", "! ;", "{ }", "( ) ;", ": " + Hole,
	"-> " + Hole + " { }", "init " + Hole + " ;", "state " + Hole + " ;", "into " + Hole + " ;",
}

const (
	horizon  = 8 // an edit is right if the parser then takes this many more tokens
	lateness = 2 // the parser may take so many tokens past an error for a type and a name

	// Work is counted in tokens parsed.
	trialCost   = 100     // to word an error
	errorBudget = 80_000  // enough for three fillers in a row
	mendBudget  = 500_000 // for one text: about a second
)

// A mender edits the tokens of a draft until they parse, so that one error does not cost an editor
// a whole template. As in Burke and Fisher's repair, it knows no grammar: it tries small edits
// around the error, and keeps the one that gets the parser furthest.
type mender struct {
	read  func(*lexer.PeekingLexer) bool // takes one item, or stops at the cause of an error
	spent int
}

// An edit puts some tokens in the place of those from one index up to another.
type edit struct {
	from, to int
	with     Tokens
}

func (e edit) on(tokens Tokens) Tokens { return slices.Concat(tokens[:e.from], e.with, tokens[e.to:]) }

// mend gives tokens that read accepts, or as near to that as the budget allows.
func (m *mender) mend(tokens Tokens) Tokens {
	var sound Tokens
	for m.spent < mendBudget {
		start, stuck, ok := m.parse(tokens)
		if ok {
			break
		}
		sound, tokens = append(sound, tokens[:start]...), tokens[start:]
		tokens = m.best(tokens, stuck-start).on(tokens)
		m.spent += stuck - start + len(tokens)/16 // to copy a token is that much cheaper than to parse it
	}
	return append(sound, tokens...)
}

// parse reads items up to the first error, and tells where that item starts and where it is stuck.
func (m *mender) parse(tokens Tokens) (start, stuck int, ok bool) {
	for lex := lexerOver(tokens); !lex.Peek().EOF(); start = lex.Cursor() {
		if !m.read(lex) {
			return start, lex.Cursor(), false
		}
	}
	return start, start, true
}

// best tries the small edits around an error, and then gives up a line. If none is right, it takes
// the one that got furthest.
func (m *mender) best(tokens Tokens, stuck int) edit {
	short, cut := m.shortened(tokens, stuck)
	small, right := m.search(short, stuck-cut, missingBraces(tokens) < 0)
	if !right {
		for _, e := range lineDeletions(tokens, min(stuck, len(tokens)-1)) {
			if _, right := m.try(e, tokens, max(stuck, e.to)); right {
				return e
			}
		}
	}
	return edit{small.from + cut, small.to + cut, small.with}
}

// shortened cuts tokens from before an error, if the parser is then stuck just the same. So a trial
// costs no more in a long template than in a short one.
func (m *mender) shortened(tokens Tokens, stuck int) (short Tokens, cut int) {
	near := max(stuck-lateness, 0)
	short = abridge(tokens[:near])
	cut = near - len(short)
	short = append(short, tokens[near:min(len(tokens), stuck+2*horizon)]...)
	if _, again, ok := m.parse(short); ok || again != stuck-cut {
		return tokens, 0
	}
	return short, cut
}

// search goes through small edits breadth first. If none helps at all, it drops a token.
func (m *mender) search(tokens Tokens, stuck int, unopened bool) (best edit, right bool) {
	culprit, furthest := min(stuck, len(tokens)-1), stuck
	best = edit{from: culprit, to: culprit + 1}
	queue := smallEdits(tokens, stuck)
	if unopened { // else it would swallow all that follows
		queue = append(queue, edit{from: stuck, to: stuck}.plus("{", tokens))
	}
	for i := 0; i < min(len(queue), max(errorBudget/(stuck+trialCost), len(fillers))); i++ {
		e := queue[i]
		reached, right := m.try(e, tokens, stuck)
		if right {
			return e, true
		}
		if reached > furthest {
			best, furthest = e, reached
		}
		if e.with != nil && reached >= e.to {
			queue = append(queue, extended(e, tokens)...)
		}
	}
	return best, false
}

// try gives the index of the token that the parser reaches after an edit, and whether that is well
// past another.
func (m *mender) try(e edit, tokens Tokens, past int) (reached int, right bool) {
	window := tokens[:min(len(tokens), past+2*horizon)] // the parser looks ahead
	m.spent += len(window) + trialCost
	_, reached, ok := m.parse(e.on(window))
	reached += e.to - e.from - len(e.with)
	return reached, ok || reached >= past+horizon
}

// smallEdits lists the single insertions and deletions.
func smallEdits(tokens Tokens, stuck int) (edits []edit) {
	for at := stuck; at >= max(stuck-1, 0); at-- {
		edits = append(edits, extended(edit{from: at, to: at}, tokens)...)
	}
	for _, at := range [...]int{stuck - 1, stuck, stuck - lateness} {
		if 0 <= at && at < len(tokens) {
			edits = append(edits, deletion(tokens, at, at+1)...)
		}
	}
	return edits
}

// lineDeletions are of the line before that of a token, and of its own.
func lineDeletions(tokens Tokens, at int) (edits []edit) {
	start := func(i int) int {
		for !startsLine(tokens, i) {
			i--
		}
		return i
	}
	from, to := start(at), at+1
	for to < len(tokens) && !startsLine(tokens, to) {
		to++
	}
	if from > 0 {
		edits = deletion(tokens, start(from-1), from)
	}
	return append(edits, deletion(tokens, from, to)...)
}

// deletion gives no edit if it would cost the cursor.
func deletion(tokens Tokens, from, to int) []edit {
	if slices.ContainsFunc(tokens[from:to], func(t lexer.Token) bool { return t.Value == xref.Cursor }) {
		return nil
	}
	return []edit{{from: from, to: to}}
}

// extended gives an insertion with each filler after it.
func extended(e edit, tokens Tokens) (edits []edit) {
	for _, filler := range fillers {
		edits = append(edits, e.plus(filler, tokens))
	}
	return edits
}

// plus inserts some more text, at the position of the token before.
func (e edit) plus(text string, tokens Tokens) edit {
	e.with = slices.Clone(e.with)
	s := newScanner(source.File("", text))
	for t, _ := s.Next(); !t.EOF(); t, _ = s.Next() {
		t.Pos = tokens[max(e.from-1, 0)].Pos
		e.with = append(e.with, t)
	}
	return e
}

func lexerOver(tokens Tokens) *lexer.PeekingLexer {
	r := &replay{tokens: tokens}
	if len(tokens) > 0 {
		r.end = after(tokens[len(tokens)-1])
	}
	lex, _ := lexer.Upgrade(r) // a replay never fails
	return lex
}
