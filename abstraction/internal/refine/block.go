package refine

// This file writes what was found as an abstraction block, with the reason for each part.

import (
	"maps"
	"regexp"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
	"github.com/symabs/symabs/internal/engine/check"
	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/reduce"
)

const lineWidth = 100

var identifier = regexp.MustCompile(`^[\pL_][\pL\d_$#]*$`)

// A block is the lines between the braces.
type block struct {
	namer
	lines []string
}

func blockName(q *check.Question) string { return "for_" + q.Name }

func (b *block) named(name string) string {
	return "abstraction " + name + " {\n  " + strings.Join(b.lines, "\n  ") + "\n}"
}

func newBlock(p *ground.Program, merged map[int]*merge) *block {
	return &block{namer: namer{p.Model, func(cell int) bool { return p.Cells[cell].Bits() == 0 && merged[cell] == nil }}}
}

// exactBlock tells how a program was reduced. What no item can say stands in comments.
func exactBlock(p *ground.Program, s *reduce.Summary) *block {
	b, dead := newBlock(p, nil), deadLocations(p, s)
	b.removeEverywhere("No step and no property depends on these.", s.Idle)
	for _, cell := range s.Determined {
		delete(dead, cell)
	}
	b.removeWhereDead(dead)
	var flagged []int
	for _, d := range s.Deaths {
		if !byOwnLocation(p, d) && !slices.Contains(s.Determined, d.Cell) {
			flagged = append(flagged, d.Cell)
		}
	}
	var counted []phrase
	for _, agent := range s.Counted {
		counted = append(counted, phraseOf(p.Model.Agents[agent].Name))
	}
	b.remark("Reset where a flag or another agent's location shows that they are dead:", b.phrases(flagged))
	b.remark("Left out, since other variables determine them:", b.phrases(s.Determined))
	b.remark("Counted and not told apart, since they are interchangeable:", fold(counted))
	return b
}

// refinedBlock tells what refinement has left hidden.
func refinedBlock(p *ground.Program, a *frontend.Abstraction, merged map[int]*merge) *block {
	b, dead := newBlock(p, merged), map[int][]int{}
	var removed []int
	for _, h := range a.Hides {
		if h.Scope != nil {
			dead[h.Cells[0]] = h.Scope
		} else if h.Into == nil {
			removed = append(removed, h.Cells[0])
		}
	}
	b.removeEverywhere("The verdict holds whatever values these have.", removed)
	b.removeWhereDead(dead)
	b.merges(merged)
	return b
}

func (b *block) removeEverywhere(reason string, cells []int) {
	if len(cells) > 0 {
		b.lines = append(b.lines, "// "+reason)
		b.remove(cells, "")
	}
}

func (b *block) removeWhereDead(dead map[int][]int) {
	var scopes []string
	cells := map[string][]int{}
	for _, cell := range slices.Sorted(maps.Keys(dead)) {
		var names []string
		for _, location := range dead[cell] {
			if name := b.Cells[cell].Agent.Locations[location].Name; identifier.MatchString(name) { // an XML id may be none
				names = append(names, name)
			}
		}
		if names == nil {
			continue
		}
		scope := " at " + strings.Join(names, ", ")
		if cells[scope] = append(cells[scope], cell); len(cells[scope]) == 1 {
			scopes = append(scopes, scope)
		}
	}
	if len(scopes) > 0 {
		b.lines = append(b.lines, "// From there, these are written before they are read again.")
	}
	for _, scope := range scopes {
		b.remove(cells[scope], scope)
	}
}

func (b *block) remove(cells []int, scope string) {
	var order []string
	paths := map[string][]string{}
	for _, p := range b.phrases(cells) {
		heads, path := p.spell()
		if paths[heads] = append(paths[heads], path); len(paths[heads]) == 1 {
			order = append(order, heads)
		}
	}
	for _, heads := range order {
		b.write(heads+"remove "+strings.Join(paths[heads], ", ")+scope+";", "    ")
	}
}

// remark lists some things in a comment.
func (b *block) remark(what string, things []phrase) {
	var names []string
	for _, p := range things {
		names = append(names, p.sketch())
	}
	if len(names) > 0 {
		b.write("// "+what+" "+strings.Join(names, ", ")+".", "//   ")
	}
}

// write adds a text, on as many lines as it needs.
func (b *block) write(text, indent string) {
	words := strings.Fields(text)
	line := words[0]
	for _, word := range words[1:] {
		if len(line)+len(word) < lineWidth {
			line += " " + word
		} else {
			b.lines, line = append(b.lines, line), indent+word
		}
	}
	b.lines = append(b.lines, line)
}

// merges writes one item for all that differ only in their indices.
func (b *block) merges(merged map[int]*merge) {
	var kinds []*predicate
	taken := b.names()
	items := map[*predicate]map[*frontend.Agent][]*merge{}
	for _, m := range distinct(merged) {
		if items[m.kind] == nil {
			kinds, items[m.kind] = append(kinds, m.kind), map[*frontend.Agent][]*merge{}
		}
		items[m.kind][m.Agent] = append(items[m.kind][m.Agent], m)
	}
	for _, kind := range kinds {
		b.lines = append(b.lines, "// "+kind.reason())
		texts := map[string]*merge{}
		for _, p := range b.byOwner(func(a *frontend.Agent, _ []*frontend.Var) (own []string) {
			for _, m := range items[kind][a] {
				own, texts[m.Into.Text] = append(own, m.Into.Text), m
			}
			return own
		}, func(owner, text string) phrase { return texts[text].item(b.Model, owner, taken) }) {
			heads, item := p.spell()
			b.write(heads+p.nameIn(item), "    ")
		}
	}
}

// names returns those of the model that a merged variable might clash with.
func (b *block) names() (names []string) {
	for _, c := range b.Cells {
		if c.Var != nil {
			names = append(names, c.Var.Name)
			continue
		}
		for _, l := range c.Agent.Locations {
			names = append(names, l.Name)
		}
	}
	for _, a := range b.Abstractions {
		for _, h := range a.Hides {
			if h.Into != nil {
				names = append(names, h.Into.Name)
			}
		}
	}
	return slices.Compact(slices.Sorted(slices.Values(names)))
}
