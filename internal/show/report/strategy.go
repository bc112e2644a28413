package report

import (
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/show/console"
	"github.com/symabs/symabs/internal/show/tracefile"
	"github.com/symabs/symabs/verdict"
)

const (
	maxRules = 12 // lines of a strategy as text; JSON and the page have all
	maxLabel = 60 // characters of an edge's guard or update
)

// A Playbook is a strategy in words.
type Playbook struct {
	Lead   string // how to read the plays, or why there are none
	Plays  []Play
	Caveat string // empty if the plays are all that there are
}

// A Play is a rule, or several that differ only in a number.
type Play struct{ Member, When, Move, Each string }

// NewPlaybook words the strategy of a result, or returns nil if it has none.
func NewPlaybook(m *frontend.Model, r verdict.Result) *Playbook {
	s := r.Strategy
	if s == nil {
		return nil
	}
	from := "from the start"
	if r.Trace != nil {
		from = "from where the trace ends"
	}
	book := &Playbook{Lead: from + ", each member takes its first move whose condition and guard hold", Plays: plays(m, s.Rules)}
	switch {
	case s.More && len(s.Rules) == 0:
		book.Lead = "there is one " + from + ", but its rules could not be listed"
	case s.More:
		book.Caveat = "the strategy has further rules, which could not be listed"
	case len(s.Rules) == 0:
		book.Lead = from + ", no member ever has a choice that matters"
	}
	return book
}

func (p *Results) strategy(r verdict.Result) {
	book := NewPlaybook(p.Model, r)
	if book == nil {
		return
	}
	p.remark("strategy", book.Lead)
	shown := book.Plays
	if len(shown) > maxRules+1 {
		shown = shown[:maxRules]
	}
	if len(shown) > 0 {
		rows := [][]string{{"member", "when", "takes"}}
		for _, play := range shown {
			rows = append(rows, []string{play.Member, play.When, play.Move + "  " + play.Each})
		}
		p.To.Table("    ", rows)
	}
	if left := len(book.Plays) - len(shown); left > 0 {
		p.To.Line(console.Faint.Of("    ... " + Several(left, "more line") + "; --json and --html have them all"))
	}
	if book.Caveat != "" {
		p.remark("note", book.Caveat)
	}
}

// A source is an edge of a template. Its labels are the same text in every instance, so folding
// its rules never rewrites a number in them.
type source struct {
	template   string
	edge, from int
}

func plays(m *frontend.Model, rules []verdict.Rule) (all []Play) {
	var rows []row
	for _, rule := range rules {
		member := m.Agents[rule.Move.Agent]
		var conditions []string
		for _, c := range rule.When {
			conditions = append(conditions, condition(m, member, c))
		}
		rows = append(rows, row{
			cells: []string{member.Name, strings.Join(conditions, " && "), choice(m, rule.Move)},
			kind:  source{member.Template, rule.Move.Edge, member.Edges[rule.Move.Edge].From},
		})
	}
	rows = fold(rows)
	for i, r := range rows {
		play := Play{r.cells[0], r.cells[1], r.cells[2], r.each}
		rival := func(other row) bool {
			return other.cells[0] == play.Member && other.kind.(source).from == r.kind.(source).from
		}
		switch {
		case play.When != "":
		case slices.ContainsFunc(rows[:i], rival):
			play.When = "otherwise"
		case slices.ContainsFunc(rows[i+1:], rival):
			play.When = "if it can"
		default:
			play.When = "always"
		}
		all = append(all, play)
	}
	return all
}

// condition spells a test as the member's own code would.
func condition(m *frontend.Model, member *frontend.Agent, c verdict.Condition) string {
	cell := m.Cells[c.Cell]
	if cell.Var == nil {
		return cell.Name + "." + Value(cell, c.Value)
	}
	name := cell.Name
	if cell.Agent == member && !slices.ContainsFunc(m.Globals, func(v *frontend.Var) bool { return v.Name == cell.Var.Name }) {
		name = strings.TrimPrefix(name, member.Name+".")
	}
	return name + " == " + Value(cell, c.Value)
}

// choice spells a move with its sync, and with its other labels if only they set its edge apart.
func choice(m *frontend.Model, move verdict.Move) string {
	edges := m.Agents[move.Agent].Edges
	e, text := edges[move.Edge], edge(tracefile.NameMove(m, move))
	if e.Channel != nil {
		text += "  " + oneLine(e.Text.Sync)
	}
	if !slices.ContainsFunc(edges, func(other *frontend.Edge) bool {
		return other != e && other.From == e.From && other.To == e.To && other.Text.Sync == e.Text.Sync
	}) {
		return text
	}
	label := func(keyword, code string) string {
		if code == "" {
			return ""
		}
		return keyword + " " + shorten(oneLine(code), maxLabel) + "; "
	}
	return text + "  { " + label("guard", e.Text.Guard) + label("assign", e.Text.Update) + "}"
}

func oneLine(text string) string { return strings.Join(strings.Fields(text), " ") }
