// Package order arranges the cells of a ground program for decision diagrams, from structure alone.
//
// Cells that are used together must be close, or a diagram has to remember the one while it passes
// all that lies between. So they are lined up by affinity, with the hubs, which serve many, set
// aside. It is seldom plain which cells are hubs and where they do least harm, so a few guesses are
// compared by an estimate of the work of saturation, and a local search on the same estimate
// polishes the best of them.
package order

import (
	"cmp"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
	"github.com/symabs/symabs/internal/engine/tuning"
)

// An Order lists the cells that have bits, from the top down, in words. A word is one cell, or a
// few wide ones whose bits are interleaved.
type Order [][]int

// Derive finds an order. The cells of first come at the top, as they are listed.
func Derive(p *ground.Program, first []int) Order {
	g := newGraph(p)
	if len(g.words) == 0 {
		return nil
	}
	cells := slices.Concat(g.words...)
	if p.Tuning.Take(tuning.DeriveOrder) {
		cells = cells[:0]
		for _, w := range g.bestRow(g.tiers(p)) {
			cells = append(cells, g.words[w]...)
		}
	}
	if len(first) > 0 {
		hoist(p, cells, first)
	}
	return inWords(cells, g.wordOf)
}

// Rearranged returns the same cells in another order. Those of a word that stay together are one.
func (o Order) Rearranged(cells []int) Order {
	wordOf := make([]int, slices.Max(cells)+1)
	for w, word := range o {
		for _, cell := range word {
			wordOf[cell] = w
		}
	}
	return inWords(cells, wordOf)
}

func inWords(cells, wordOf []int) (order Order) {
	for i, cell := range cells {
		if i == 0 || wordOf[cell] != wordOf[cells[i-1]] {
			order = append(order, nil)
		}
		order[len(order)-1] = append(order[len(order)-1], cell)
	}
	return order
}

// hoist moves the cells of first to the top. A cell that the model has no name for stays with the
// one above it, so that an order which was printed gives the same layout again.
func hoist(p *ground.Program, cells, first []int) {
	ranks := slices.Repeat([]int{len(first)}, len(p.Cells))
	for rank, cell := range slices.Backward(first) {
		ranks[cell] = rank
	}
	above := -1
	for _, cell := range cells {
		if cell >= len(p.Model.Cells) && p.Cells[cell].Role != ground.Timer {
			ranks[cell] = above
		}
		above = ranks[cell]
	}
	slices.SortStableFunc(cells, func(a, b int) int { return ranks[a] - ranks[b] })
}

// The effort of the local search follows the estimate of what is at stake, within these bounds: a
// fraction of a millisecond, and some tens.
const (
	leastEffort = 1 << 15
	mostEffort  = 1 << 22
)

// bestRow returns the words from the top down. One more guess is given.
func (g *graph) bestRow(more []int) []int {
	const finalists = 3
	guesses := g.guesses()
	if more != nil {
		guesses = append(guesses, newSifter(g, more))
	}
	scores := map[*sifter]float64{}
	for _, s := range guesses {
		scores[s] = s.score()
	}
	cheaper := func(s, t *sifter) int { return cmp.Compare(scores[s], scores[t]) }
	slices.SortStableFunc(guesses, cheaper)
	effort := int(max(leastEffort, min(2*guesses[0].total(), mostEffort)))
	for _, s := range guesses[:min(len(guesses), finalists)] {
		effort -= s.polish(effort)
		scores[s] = s.score()
	}
	return slices.MinFunc(guesses, cheaper).row
}

// guesses returns the distinct rows that come of each choice of hubs, way to line up the other
// words, and place for the hubs.
func (g *graph) guesses() (guesses []*sifter) {
	for _, hubs := range g.hubChoices() {
		clustered := g.cluster(hubs)
		for _, rows := range [][][]int{clustered, g.sweep(clustered)} {
			for _, p := range placings {
				row := g.gather(rows, hubs, p)
				if !slices.ContainsFunc(guesses, func(s *sifter) bool { return slices.Equal(s.row, row) }) {
					guesses = append(guesses, newSifter(g, row))
				}
			}
		}
	}
	return guesses
}
