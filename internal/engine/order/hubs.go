package order

import (
	"cmp"
	"slices"
)

// spread returns the number of neighbours over which a word's pull is spread, in effect: many
// faint ties count for little beside a few strong ones.
func (g *graph) spread(w int) float64 {
	var sum, squares float64
	for _, t := range g.nodes[w].ties {
		sum += float64(t.pull)
		squares += float64(t.pull) * float64(t.pull)
	}
	return sum * sum / max(squares, 1)
}

// hubChoices returns a few guesses at the hubs, each with the least spread first. They part the
// words where their spreads differ most.
func (g *graph) hubChoices() [][]int {
	const (
		guesses     = 3
		leastGap    = 1.15
		leastSpread = 4   // a link in a chain is no hub
		manyHubs    = 256 // each takes time to gather its rows
	)
	n := len(g.words)
	spreads, ranked := make([]float64, n), upTo(n)
	for w := range n {
		spreads[w] = g.spread(w)
	}
	slices.SortStableFunc(ranked, func(v, w int) int { return cmp.Compare(spreads[v], spreads[w]) })
	gap := func(i int) float64 { return spreads[ranked[i]] / max(spreads[ranked[i-1]], 1) }
	var starts []int
	for i := 1; i < n; i++ {
		if spreads[ranked[i]] >= leastSpread && gap(i) >= leastGap && n-i <= max(manyHubs, n/8) {
			starts = append(starts, i)
		}
	}
	slices.SortStableFunc(starts, func(i, j int) int { return cmp.Compare(gap(j), gap(i)) })
	starts = set(append(starts[:min(len(starts), guesses)], n))
	var choices [][]int
	for _, start := range starts {
		// A hub that is left among the others takes time that is quadratic in its ties.
		if ties := len(g.nodes[ranked[start-1]].ties); len(choices) > 0 && ties > max(32, min(n/4, 512)) {
			break
		}
		choices = append(choices, ranked[start:])
	}
	return choices
}

// The places of hubs among the rows that they serve, in halves from the top.
const (
	top    = iota // an index is known before the data that it selects
	middle        // a counter has only half of the agents to sum up on either side
	bottom        // every agent's steps start at its own cells, and end alike
)

// A placing tells where the hubs go that hold data, and whether the locations among them go to the
// bottom instead. A location counts nothing, and holds up the steps of all below it.
type placing struct {
	place       int
	sinkControl bool
}

var placings = []placing{{bottom, false}, {middle, true}, {middle, false}, {top, false}}

// gather lets each hub in turn join the rows that it is tied to. Rows stay in system order, which
// is the order in which they hear a broadcast.
func (g *graph) gather(rows [][]int, hubs []int, p placing) []int {
	rows, sets := slices.Clone(rows), partition(upTo(len(g.words)))
	for least, row := range rows {
		for _, w := range row {
			sets[w] = least
		}
	}
	spot := make([]int, len(rows)) // by row: where its next hub goes
	for i, row := range rows {
		spot[i] = len(row) * p.place / 2
	}
	for _, hub := range hubs {
		var served []int
		for _, t := range g.nodes[hub].ties {
			if i := sets.find(t.to); rows[i] != nil {
				served = append(served, i)
			}
		}
		var row, seams []int
		for _, i := range set(served) {
			seams = append(seams, len(row), len(row)+spot[i])
			row, rows[i] = append(row, rows[i]...), nil
			sets.join(hub, i)
		}
		seams = append(seams, len(row))
		off := func(seam int) int { return max(2*seam-len(row)*p.place, len(row)*p.place-2*seam) }
		at, joined := slices.MinFunc(seams, func(a, b int) int { return cmp.Or(off(a)-off(b), b-a) }), sets.find(hub)
		if spot[joined] = at; p.sinkControl && g.nodes[hub].control {
			at = len(row)
		}
		rows[joined] = slices.Insert(row, at, hub)
	}
	return slices.Concat(rows...)
}
