package draw

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/symabs/symabs/frontend"
)

const drawn = `<nta><declaration>int[0,3] n;</declaration><template><name>P</name>
	<location id="a" x="-100" y="-50"><name x="-140" y="-90">a</name><label kind="invariant" x="-200" y="-50">n &lt; 3</label></location>
	<location id="b" x="200" y="-50"><name>b</name><committed/></location>
	<branchpoint id="fork" x="50" y="100"/><init ref="a"/>
	<transition><source ref="a"/><target ref="b"/><label kind="guard" x="0" y="-150">n == 0</label><nail x="50" y="-120"/></transition>
	<transition><source ref="b"/><target ref="fork"/><label kind="guard" x="150" y="40">n == 1</label></transition>
	<transition><source ref="fork"/><target ref="a"/></transition>
	<transition><source ref="fork"/><target ref="b"/><nail x="250" y="100"/></transition>
	</template><system>system P;</system></nta>`

func figureOf(model string) *figure {
	return must(layOut(must(Agents(parse(model), Options{})).graphs[0]))
}

func TestAuthorsLayoutIsKept(t *testing.T) {
	f := figureOf(drawn)
	onCanvas := func(p point) string {
		a := f.boxes[0].centre()
		return fmt.Sprint(math.Round((p.x-a.x)/stretch-100), math.Round((p.y-a.y)/stretch-50))
	}
	expect(t, []string{onCanvas(f.boxes[1].centre()), onCanvas(f.beside[0][0].at), onCanvas(f.beside[0][1].at)}, "200 -50", "-140 -90", "-200 -50")
	var labels, bends []string
	for _, r := range f.routes {
		labels, bends = append(labels, onCanvas(r.captions[0].at)), append(bends, onCanvas(r.curve[4]))
	}
	expect(t, labels, "0 -150", "150 40", "150 40")
	expect(t, bends, "50 -120", "50 100", "50 100")

	p := must(Agents(parse(drawn), Options{}))
	expect(t, strings.Fields(svgText(t, must(p.Encode(SVG)))), strings.Fields("P n == 0 n == 1 n == 1 a n < 3 C b")...)
	if n := bytes.Count(must(p.Encode(DOT)), []byte(" pos=")); n != 5 {
		t.Errorf("DOT places %d of 2 locations and 3 edges", n)
	}
}

func TestBadCoordinatesGiveTheAutomaticLayout(t *testing.T) {
	for _, c := range [][2]string{
		{`x="200" y="-50"`, ``},
		{`x="200" y="-50"`, `x="200"`},
		{`x="200" y="-50"`, `x="NaN" y="-50"`},
		{`x="200" y="-50"`, `x="-100" y="-50"`},
		{`x="200" y="-50"`, `x="9223372036854775807" y="-9223372036854775808"`},
		{`x="200" y="-50"`, `x="1e999" y="0"`},
		{`x="50" y="-120"`, `x="50" y="2000000"`},
		{`x="50" y="100"`, `x="-2000000" y="100"`},
		{`x="0" y="-150"`, `x="2000000" y="0"`},
		{`x="-140" y="-90"`, `x="0" y="2000000"`},
		{`<nail x="50" y="-120"/>`, strings.Repeat(`<nail x="50" y="-120"/>`, maxNails+1)},
	} {
		if f := figureOf(strings.Replace(drawn, c[0], c[1], 1)); f.sketch != nil || f.size.x > 1000 || f.size.y > 1000 {
			t.Errorf("%.60s is followed, to the size %v", c[1], f.size)
		}
	}
}

// randomSketch is on a coarse grid, so that nails fall on one another and on locations.
func randomSketch(r *rand.Rand, nodes, edges, nails int) *graph {
	g := randomGraph(r, nodes, edges)
	g.sketch = &sketch{}
	for i, n := range g.nodes {
		g.sketch.spots = append(g.sketch.spots, spot{centre: point{float64(i % 15 * 30), float64(i / 15 * 30)}, tags: []tag{{text: n.label}}})
	}
	for _, e := range g.edges {
		c := course{tags: []tag{{e.label, []*frontend.Point{nil, {X: r.IntN(99)}}[r.IntN(2)]}}}
		for range r.IntN(nails + 1) {
			c.nails = append(c.nails, point{float64(r.IntN(4) * 15), float64(r.IntN(3) * 15)})
		}
		g.sketch.ways = append(g.sketch.ways, c)
	}
	return g
}

func TestSketchedEdgesMeetTheirLocations(t *testing.T) {
	for seed := range uint64(200) {
		r := rand.New(rand.NewPCG(seed, 0))
		f := follow(randomSketch(r, 1+r.IntN(5), r.IntN(12), 4))
		onRim := func(p point, node int) bool { return math.Abs(p.distance(f.boxes[node].centre())-radius) < 0.01 }
		for i, route := range f.routes {
			if e := f.edges[i]; !onRim(route.curve[0], e.from) || !onRim(arrowhead(route.curve)[0], e.to) {
				t.Errorf("seed %d: edge %d misses a location: %v", seed, i, route.curve)
			}
		}
	}
}

func TestLabelsAndEdgesThatCoincideMoveApart(t *testing.T) {
	const edge = `<transition><source ref="a"/><target ref="b"/><label kind="guard" x="100" y="-40">%d &lt; 9</label></transition>`
	f := figureOf(`<nta><template><name>P</name><location id="a" x="0" y="0"/><location id="b" x="300" y="0"/><init ref="a"/>` +
		fmt.Sprintf(edge+edge, 1, 2) + `</template><system>system P;</system></nta>`)
	label := func(i int) rect { return rect{f.routes[i].captions[0].at, measure(f.edges[i].label)} }
	if label(0).overlaps(label(1), 3) || f.routes[0].curve[0] == f.routes[1].curve[0] {
		t.Errorf("the edges are %v", f.routes)
	}
}

func BenchmarkLargestSketch(b *testing.B) {
	g := randomSketch(rand.New(rand.NewPCG(1, 0)), maxNodes, maxEdges, maxNails)
	for b.Loop() {
		follow(g)
	}
}
