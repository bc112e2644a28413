package draw

// Up to this many nodes, dagro cuts the cycles itself, depth first, which follows the main line of
// a small graph well. It would stretch a larger one over as many layers as it has nodes.
const fewNodes = 12

// upward tells, for each edge, whether to lay it out against its direction: it does if it lies on
// a cycle and leads to a node that a breadth-first search finds earlier.
func (g *graph) upward() []bool {
	up := make([]bool, len(g.edges))
	if len(g.nodes) <= fewNodes {
		return up
	}
	next := make([][]int, len(g.nodes))
	for _, e := range g.edges {
		next[e.from] = append(next[e.from], e.to)
	}
	// search numbers, from 1, the nodes that can be reached from some.
	search := func(queue ...int) []int {
		order := make([]int, len(g.nodes))
		for n := 1; len(queue) > 0; queue = queue[1:] {
			if at := queue[0]; order[at] == 0 {
				order[at], n, queue = n, n+1, append(queue, next[at]...)
			}
		}
		return order
	}
	var initial []int
	reached := make([][]int, len(g.nodes))
	for i, n := range g.nodes {
		if reached[i] = search(i); n.initial {
			initial = append(initial, i)
		}
	}
	order := search(initial...)
	for i, e := range g.edges {
		up[i] = order[e.to] < order[e.from] && reached[e.to][e.from] > 0
	}
	return up
}
