package order

import (
	"container/heap"
	"maps"
	"math"
	"slices"

	"github.com/symabs/symabs/internal/engine/ground"
)

// blockBits bounds the bits of a block.
const blockBits = 24

// A tie is the pull of one cell on another.
type tie struct {
	to     int
	weight float64
}

// A cluster is a row of blocks.
type cluster struct {
	blocks             Order
	size, bits, agents int
	pulls              map[int]float64 // by cluster
}

// A merger joins clusters, those with the strongest mean pull first.
type merger struct {
	ties     map[int][]tie
	clusters []*cluster // nil once merged
	home     []int      // by cell: its cluster
	position []int      // by cell: its place in the cluster
	queue    pairs
}

// arrange orders some of the cells, as if the others were not there.
func (g *hypergraph) arrange(cells []int) Order {
	m := &merger{ties: g.ties(cells), home: make([]int, len(g.cells)), position: make([]int, len(g.cells))}
	for i, cell := range cells {
		c := &cluster{blocks: Order{{cell}}, size: 1, bits: g.bits[cell], pulls: map[int]float64{}}
		if g.cells[cell].Role == ground.Location {
			c.agents = 1
		}
		m.clusters, m.home[cell] = append(m.clusters, c), i
	}
	for i, cell := range cells {
		for _, t := range m.ties[cell] {
			m.clusters[i].pulls[m.home[t.to]] = t.weight
		}
		m.offer(i)
	}
	for len(m.queue) > 0 {
		if p := heap.Pop(&m.queue).(pair); m.clusters[p.a] != nil && m.clusters[p.b] != nil {
			m.merge(p.a, p.b)
		}
	}
	var order Order
	for _, c := range m.clusters {
		if c != nil {
			order = append(order, c.blocks...)
		}
	}
	return order
}

// ties spreads a unit of pull over the pairs of each edge. Data that flows pulls harder than
// cells that are only used in one step, since the diagram must carry every bit of it.
func (g *hypergraph) ties(cells []int) map[int][]tie {
	weights := make(map[int]map[int]float64, len(cells))
	for _, cell := range cells {
		weights[cell] = map[int]float64{}
	}
	for kind, edges := range [][][]int{g.steps, g.flows} {
		for _, edge := range edges {
			edge = slices.DeleteFunc(slices.Clone(edge), func(cell int) bool { return weights[cell] == nil })
			if len(edge) >= wideEdge {
				continue
			}
			for i, a := range edge {
				for _, b := range edge[:i] {
					w := 1 / float64(len(edge)-1)
					if kind == 1 {
						w *= float64(min(g.bits[a], g.bits[b]))
					}
					weights[a][b] += w
					weights[b][a] += w
				}
			}
		}
	}
	ties := map[int][]tie{}
	for _, cell := range cells {
		for _, to := range slices.Sorted(maps.Keys(weights[cell])) {
			ties[cell] = append(ties[cell], tie{to, weights[cell][to]})
		}
	}
	return ties
}

// offer queues the merges of a cluster with the older ones.
func (m *merger) offer(i int) {
	c := m.clusters[i]
	for j, pull := range c.pulls {
		if j < i {
			heap.Push(&m.queue, pair{j, i, pull / float64(c.size*m.clusters[j].size)})
		}
	}
}

func (m *merger) merge(i, j int) {
	a, b := m.clusters[i], m.clusters[j]
	m.orient(a, b, j)
	c := &cluster{size: a.size + b.size, bits: a.bits + b.bits, agents: a.agents + b.agents, pulls: a.pulls}
	if c.blocks = append(a.blocks, b.blocks...); c.agents <= 1 && c.bits <= blockBits {
		c.blocks = Order{slices.Concat(c.blocks...)}
	}
	k := len(m.clusters)
	m.clusters = append(m.clusters, c)
	m.clusters[i], m.clusters[j] = nil, nil
	for place, cell := range slices.Concat(c.blocks...) {
		m.home[cell], m.position[cell] = k, place
	}
	for other, pull := range b.pulls {
		c.pulls[other] += pull
	}
	delete(c.pulls, i)
	delete(c.pulls, j)
	for other, pull := range c.pulls {
		delete(m.clusters[other].pulls, i)
		delete(m.clusters[other].pulls, j)
		m.clusters[other].pulls[k] = pull
	}
	m.offer(k)
}

// orient turns a and b so that their ties are shortest when b follows a. The cost of a tie grows
// ever more slowly with its length, so that a ring is cut open, not folded.
func (m *merger) orient(a, b *cluster, homeOfB int) {
	var costs [2][2]float64
	for _, cell := range slices.Concat(a.blocks...) {
		for _, t := range m.ties[cell] {
			if m.home[t.to] != homeOfB {
				continue
			}
			for i, fromEnd := range [2]int{a.size - m.position[cell], m.position[cell] + 1} {
				for j, fromStart := range [2]int{m.position[t.to], b.size - 1 - m.position[t.to]} {
					costs[i][j] += t.weight * math.Log(float64(fromEnd+fromStart))
				}
			}
		}
	}
	var best [2]int
	for _, turn := range [][2]int{{0, 1}, {1, 0}, {1, 1}} {
		if costs[turn[0]][turn[1]] < costs[best[0]][best[1]] {
			best = turn
		}
	}
	for i, c := range []*cluster{a, b} {
		if best[i] == 1 {
			c.blocks.reverse()
		}
	}
}

func (o Order) reverse() {
	slices.Reverse(o)
	for _, block := range o {
		slices.Reverse(block)
	}
}

type pair struct {
	a, b int
	pull float64
}

// pairs is a heap with the strongest pull on top.
type pairs []pair

func (h pairs) Len() int      { return len(h) }
func (h pairs) Swap(i, j int) { h[i], h[j] = h[j], h[i] }
func (h *pairs) Push(p any)   { *h = append(*h, p.(pair)) }

func (h pairs) Less(i, j int) bool {
	p, q := h[i], h[j]
	if p.pull != q.pull {
		return p.pull > q.pull
	}
	return p.b < q.b || p.b == q.b && p.a < q.a
}

func (h *pairs) Pop() any {
	last := (*h)[len(*h)-1]
	*h = (*h)[:len(*h)-1]
	return last
}
