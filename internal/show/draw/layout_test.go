package draw

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func randomGraph(r *rand.Rand, nodes, edges int) *graph {
	label := func(s style) []line {
		return wrap(strings.Repeat(strings.Repeat("x", 1+r.IntN(30))+"\n", r.IntN(4)), s)
	}
	g := &graph{}
	for i := range nodes {
		g.nodes = append(g.nodes, node{label: append(wrap("n", nameText), label(noteText)...), initial: i == 0})
	}
	for range edges {
		g.edges = append(g.edges, edge{r.IntN(nodes), r.IntN(nodes), label(guardText)})
	}
	return g
}

func distance(p point, r rect) float64 {
	return math.Hypot(max(r.at.x-p.x, p.x-r.at.x-r.size.x, 0), max(r.at.y-p.y, p.y-r.at.y-r.size.y, 0))
}

func TestNothingOverlapsAndEdgesMeetTheirNodes(t *testing.T) {
	for seed := range uint64(150) {
		r := rand.New(rand.NewPCG(seed, 0))
		f := must(layOut(randomGraph(r, 1+r.IntN(16), r.IntN(24))))
		boxes := f.boxes
		for i, route := range f.routes {
			e := f.edges[i]
			for _, c := range route.captions {
				boxes = append(boxes, rect{c.at, measure(c.text)})
			}
			if distance(route.curve[0], f.boxes[e.from]) > 1 || distance(arrowhead(route.curve)[0], f.boxes[e.to]) > 1 {
				t.Errorf("seed %d: edge %d misses a node", seed, i)
			}
		}
		for i, a := range boxes {
			for j, b := range boxes[:i] {
				if a.overlaps(b, 0.5) {
					t.Errorf("seed %d: boxes %d and %d overlap", seed, i, j)
				}
			}
		}
	}
}

func BenchmarkLargestLayout(b *testing.B) {
	g := randomGraph(rand.New(rand.NewPCG(1, 0)), maxNodes, maxEdges)
	for b.Loop() {
		must(layOut(g))
	}
}
