package order

import "math"

// A cut parts the words into those above a level and those below, and estimates the work there.
type cut struct {
	*graph
	above []int // by word: 1 if it is, else 0
	work  int   // that was spent on moving it

	torn    []int  // by word: the grip of its ties that cross
	exposed []int  // by word: how many of its bits matter to the other side, in units
	sides   [2]int // the sums of those, below and above

	reached []int // by edge: its words that are above
	started int   // the steps that touch a word above

	dataAbove []int // by selection, in bits
	blind     int   // the bits of data that come before the index that chooses among them
}

// newCut returns the cut above all words.
func newCut(g *graph) *cut {
	n := len(g.words)
	return &cut{
		graph: g, above: make([]int, n), torn: make([]int, n), exposed: make([]int, n),
		reached: make([]int, len(g.edges)), dataAbove: make([]int, len(g.indices)),
	}
}

// cost estimates the nodes at the cut, times the steps that pass it or make it be saturated again.
func (c *cut) cost() float64 {
	// A diagram need not tell apart more than the poorer side has. Few combinations of values are
	// reachable, so the nodes grow more slowly than a power of two.
	below, above := float64(c.sides[0]), float64(c.sides[1])
	bits := below*above/(below+above+1)/unit + 0.3*float64(c.blind)
	nodes := 1 + bits/16
	for range 3 {
		nodes *= nodes
	}
	return nodes * float64(1+c.steps/10+c.started)
}

// flip moves a word to the other side.
func (c *cut) flip(w int) {
	n, change := &c.nodes[w], 1-2*c.above[w]
	for _, r := range n.roles {
		c.blind -= c.blindTo(r.selection)
	}
	c.sides[c.above[w]] -= c.exposed[w]
	c.above[w], c.exposed[w], c.torn[w] = c.above[w]+change, 0, n.grip-c.torn[w]
	c.expose(w)
	for _, r := range n.roles {
		c.dataAbove[r.selection] += change * r.bits
		c.blind += c.blindTo(r.selection)
	}
	for _, t := range n.ties {
		c.torn[t.to] += t.grip * (2*(c.above[w]^c.above[t.to]) - 1)
		c.expose(t.to)
	}
	for _, i := range n.steps {
		c.started -= min(c.reached[i], 1)
		c.reached[i] += change
		c.started += min(c.reached[i], 1)
	}
	c.work += 1 + len(n.roles) + len(n.ties) + len(n.steps)/2
}

// expose takes a word to matter by the root of the share of its grip that crosses the cut: the
// first tie that does costs most.
func (c *cut) expose(w int) {
	n := &c.nodes[w]
	exposed := int(float64(n.bits*unit) * math.Sqrt(float64(c.torn[w])/float64(n.grip+1)))
	c.sides[c.above[w]] += exposed - c.exposed[w]
	c.exposed[w] = exposed
}

func (c *cut) blindTo(selection int) int {
	return c.dataAbove[selection] * (1 - c.above[c.indices[selection]])
}
