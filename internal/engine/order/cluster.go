package order

import (
	"container/heap"
	"math"
	"slices"
)

// A cluster is a row of words.
type cluster struct {
	row   []int
	pulls map[int]int // by cluster
}

// A merger joins clusters, those with the strongest mean pull first.
type merger struct {
	*graph
	clusters []*cluster // nil once merged
	home     []int      // by word: its cluster
	position []int      // by word: its place in the cluster
	queue    pairs
}

// cluster lines up the words as if the hubs were not there. It returns a row for each set of
// connected words, at the least of them.
func (g *graph) cluster(hubs []int) [][]int {
	n := len(g.words)
	m := &merger{graph: g, clusters: make([]*cluster, n), home: upTo(n), position: make([]int, n)}
	for w := range n {
		m.clusters[w] = &cluster{[]int{w}, map[int]int{}}
	}
	for _, hub := range hubs {
		m.clusters[hub] = nil
	}
	for w, c := range m.clusters {
		if c == nil {
			continue
		}
		for _, t := range g.nodes[w].ties {
			if m.clusters[t.to] != nil {
				c.pulls[t.to] = t.pull
			}
		}
		m.offer(w)
	}
	for len(m.queue) > 0 {
		if p := heap.Pop(&m.queue).(pair); m.clusters[p.a] != nil && m.clusters[p.b] != nil {
			m.merge(p.a, p.b)
		}
	}
	rows := make([][]int, n)
	for _, c := range m.clusters {
		if c != nil {
			g.direct(c.row, m.position)
			rows[slices.Min(c.row)] = c.row
		}
	}
	return rows
}

// offer queues the merges of a cluster with the older ones.
func (m *merger) offer(i int) {
	c := m.clusters[i]
	for j, pull := range c.pulls {
		if j < i {
			heap.Push(&m.queue, pair{j, i, float64(pull) / float64(len(c.row)*len(m.clusters[j].row))})
		}
	}
}

func (m *merger) merge(i, j int) {
	a, b := m.clusters[i], m.clusters[j]
	m.orient(a.row, b.row, j)
	c, k := &cluster{append(a.row, b.row...), a.pulls}, len(m.clusters)
	m.clusters = append(m.clusters, c)
	m.clusters[i], m.clusters[j] = nil, nil
	for place, w := range c.row {
		m.home[w], m.position[w] = k, place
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
func (m *merger) orient(a, b []int, homeOfB int) {
	var costs [2][2]float64
	for _, w := range a {
		for _, t := range m.nodes[w].ties {
			if m.home[t.to] != homeOfB {
				continue
			}
			for i, fromEnd := range [2]int{len(a) - m.position[w], m.position[w] + 1} {
				for j, fromStart := range [2]int{m.position[t.to], len(b) - 1 - m.position[t.to]} {
					costs[i][j] += float64(t.pull) * math.Log(float64(fromEnd+fromStart))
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
	for i, row := range [][]int{a, b} {
		if best[i] == 1 {
			slices.Reverse(row)
		}
	}
}

// A pair is a candidate for what comes next. Of equal pulls, the one with the least b wins.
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
