package order

import (
	"encoding/binary"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
)

// A use is a reason for cells to be close.
type use uint8

const (
	touched    use = iota // by one step
	written               // by one step
	computed              // one from the others
	tested                // in one condition of a step
	owned                 // by the agent whose location is the other
	successive            // selected by successive values of an index
	asked                 // in one comparison of a property
)

// pulls tells how hard a use pulls two cells together. They are integers so that no sum depends on
// its order.
var pulls = [...]int{touched: unit, written: 2 * unit, computed: unit, tested: unit, successive: unit, owned: unit, asked: unit / 10}

const (
	// unit is 1 in the fixed-point numbers of this package.
	unit = 1 << 10
	// wideEdge is the size from which an edge says nothing about which of its words belong together.
	wideEdge = 48
)

// A graph tells which words are used together. Words go by their numbers.
type graph struct {
	words  [][]int
	wordOf []int // by cell; -1 if it has no bits
	nodes  []node

	edges   []edge
	steps   int   // the number of edges that a step touches
	indices []int // by selection: the word that chooses

	edgeOf map[string]int
	key    []byte
	buffer []int
}

// A node is what is known of a word.
type node struct {
	bits    int
	control bool // it tells where agents are
	ties    []tie
	grip    int    // of all its ties
	steps   []int  // the edges that are steps
	wakes   []int  // the words that change once it has
	roles   []role // in selections
}

// An edge is a set of words that are used together.
type edge struct {
	words []int
	uses  uint8 // a bit for each
	pull  int   // between any two of the words
}

// A tie is the sum of the edges between a word and another.
type tie struct {
	to, pull int
	grip     int // how much the one's value is likely to tell of the other's
}

// A role is what a word is to a selection: data of some bits, or else the index.
type role struct{ selection, bits int }

func newGraph(p *ground.Program) *graph {
	g := &graph{words: weave(p), wordOf: slices.Repeat([]int{-1}, len(p.Cells)), edgeOf: map[string]int{}}
	g.nodes = make([]node, len(g.words))
	for w, word := range g.words {
		for _, cell := range word {
			g.wordOf[cell] = w
			g.nodes[w].bits += p.Cells[cell].Bits()
			g.nodes[w].control = p.Cells[cell].Role == ground.Location || p.Cells[cell].Role == ground.Committed
		}
	}
	read(p, g)
	g.addTies()
	return g
}

// lookUp returns the set of the words of some cells, which is valid until the next call.
func (g *graph) lookUp(lists ...[]int) []int {
	g.buffer = g.buffer[:0]
	for _, cells := range lists {
		for _, cell := range cells {
			if w := g.wordOf[cell]; w >= 0 {
				g.buffer = append(g.buffer, w)
			}
		}
	}
	return set(g.buffer)
}

// add notes a use of cells. Repeats do not count, since many steps are cases of one.
func (g *graph) add(u use, cells []int, more ...int) {
	words := g.lookUp(cells, more)
	if len(words) == 0 || len(words) == 1 && u != touched || len(words) >= wideEdge {
		return
	}
	g.key = g.key[:0]
	for _, w := range words {
		g.key = binary.AppendVarint(g.key, int64(w))
	}
	i, ok := g.edgeOf[string(g.key)]
	if !ok {
		i = len(g.edges)
		g.edgeOf[string(g.key)], g.edges = i, append(g.edges, edge{words: slices.Clone(words)})
	}
	e := &g.edges[i]
	if e.uses>>u&1 == 1 {
		return
	}
	e.uses |= 1 << u
	others := max(len(words)-1, 1)
	e.pull += max(pulls[u]/(others*others), 1) // a large edge is faint evidence, and comes in many cases
	if u == touched {
		g.steps++
		for _, w := range words {
			g.nodes[w].steps = append(g.nodes[w].steps, i)
		}
	}
}

// addSelection notes that an index chooses among data.
func (g *graph) addSelection(index int, data []int) {
	const fewestData = 3
	index = g.wordOf[index]
	data = without(g.lookUp(data), []int{index})
	if index < 0 || len(data) < fewestData {
		return
	}
	i := len(g.indices)
	g.indices, g.nodes[index].roles = append(g.indices, index), append(g.nodes[index].roles, role{i, 0})
	for _, w := range data {
		g.nodes[w].roles = append(g.nodes[w].roles, role{i, g.nodes[w].bits})
	}
}

// addWakes notes that some cells change after others have.
func (g *graph) addWakes(earlier, later []int) {
	later = g.lookUp(later)
	for _, cell := range earlier {
		if w := g.wordOf[cell]; w >= 0 {
			g.nodes[w].wakes = append(g.nodes[w].wakes, later...)
		}
	}
}

// addTies sums up the edges between each two words.
func (g *graph) addTies() {
	incident := make([][]*edge, len(g.words))
	for i := range g.edges {
		for _, w := range g.edges[i].words {
			incident[w] = append(incident[w], &g.edges[i])
		}
	}
	sums := make([]int, len(g.words))
	var met []int
	for w, edges := range incident {
		met = met[:0]
		for _, e := range edges {
			for _, to := range e.words {
				if to != w && sums[to] == 0 {
					met = append(met, to)
				}
				sums[to] += e.pull
			}
		}
		n := &g.nodes[w]
		n.ties, n.wakes = make([]tie, len(met)), set(n.wakes)
		for i, to := range set(met) {
			n.ties[i] = tie{to, sums[to], grip(sums[to])}
			n.grip += n.ties[i].grip
			sums[to] = 0
		}
		sums[w] = 0
	}
}

// grip is a square, so that many faint ties count for less than a strong one; but there is only so
// much that one word can tell of another.
func grip(pull int) int {
	const most = 4 * unit
	bounded := int64(pull) * most / int64(pull+most)
	return int(bounded * bounded / unit)
}
