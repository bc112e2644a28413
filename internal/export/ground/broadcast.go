package ground

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/internal/export/term"
)

// An answer is one way in which an agent may react to a broadcast. At most one of its moves is
// enabled at a time, so an agent that never has a choice has just one answer.
type answer struct {
	parts    []part
	possible *term.Term
}

// broadcast adds a candidate for each combination of the other agents' answers.
func (n *network) broadcast(m *move) {
	var choices [][]answer
	combinations := 1
	for rest := n.receivers[m.channel]; len(rest) > 0; {
		own := 1
		for own < len(rest) && rest[own].agent == rest[0].agent {
			own++
		}
		if rest[0].agent != m.agent {
			answers := n.answers(rest[:own])
			choices = append(choices, answers)
			if combinations *= len(answers); combinations > maxCandidates {
				refuse(m.edge.Pos, "cannot export this broadcast: its receivers can choose their edges in more than %d ways", maxCandidates)
			}
		}
		rest = rest[own:]
	}
	for k := range combinations {
		label := m.String() + " on " + n.model.Channels[m.channel].Name
		if combinations > 1 {
			label += fmt.Sprintf(", choice %d", k+1)
		}
		enabled, parts := []*term.Term{m.enabled}, []part{{m, n.True}}
		for _, answers := range choices {
			a := answers[k%len(answers)]
			enabled, parts, k = append(enabled, a.possible), append(parts, a.parts...), k/len(answers)
		}
		n.add(label, n.And(enabled...), parts...)
	}
}

// answers groups the receiving moves of one agent.
func (n *network) answers(moves []*move) []answer {
	var answers []answer
	var all []*term.Term
	for _, m := range moves {
		overlaps := func(p part) bool {
			n.tick()
			return !term.Assume(p.enabled, m.enabled).Impossible()
		}
		i := slices.IndexFunc(answers, func(a answer) bool { return !slices.ContainsFunc(a.parts, overlaps) })
		if i < 0 {
			i, answers = len(answers), append(answers, answer{possible: n.False})
		}
		answers[i].parts = append(answers[i].parts, part{m, m.enabled})
		answers[i].possible = n.Or(answers[i].possible, m.enabled)
		all = append(all, m.enabled)
	}
	// The first answer also serves an agent that cannot receive.
	answers[0].possible = n.Or(answers[0].possible, n.Not(n.Or(all...)))
	if len(answers) == 1 {
		answers[0].possible = n.True
	}
	return answers
}
