package draw

import (
	"cmp"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"

	"github.com/d2lang/dagro"
)

// Distances, in pixels.
const (
	nodePadX, nodePadY = 16.0, 9.0
	labelOffset        = 7.0  // between an edge and its label
	loopReach          = 38.0 // from a node to the far end of its loops
	loopSpacing        = 12.0 // between the labels of two loops
	minGap, maxGap     = 24.0, 150.0
	arrowLength        = 9.0
)

// A caption is text, with its top left corner.
type caption struct {
	at   point
	text []line
}

// A route is where an edge is drawn.
type route struct {
	curve    []point // a start, then three points for each cubic Bézier segment
	captions []caption
}

// A figure is a graph that is laid out, with its top left corner at the origin.
type figure struct {
	*graph
	boxes  []rect
	beside [][]caption // the labels of the nodes, if there is a sketch; else they are in the boxes
	routes []route
	size   point
}

// A layer is a horizontal band that holds nodes or labels. Edges cross a layer straight down or up
// and bend only in the gaps between layers, so that none runs over a node or a label.
type layer struct {
	height float64
	shift  float64 // the furthest that an edge moves sideways in the gap below
	top    float64
}

// A stop is where a node sits in a layer, or where an edge crosses one.
type stop struct {
	x     float64
	layer *layer
}

// A placer holds the work of laying out one figure.
type placer struct {
	*figure
	layers map[float64]*layer // by dagro's y
	loops  [][]int            // for each node, the edges from it to itself
	homes  []stop             // of the nodes
	ways   [][]stop           // of the other edges, both ends included
	labels []stop             // of the other edges
}

// layOut follows the graph's sketch. Without one it takes the layers and the horizontal positions
// from dagro, and does the rest itself.
func layOut(g *graph) (*figure, error) {
	if g.sketch != nil {
		return follow(g), nil
	}
	p := &placer{
		figure: &figure{graph: g, boxes: make([]rect, len(g.nodes)), routes: make([]route, len(g.edges))},
		layers: map[float64]*layer{},
		loops:  make([][]int, len(g.nodes)),
		homes:  make([]stop, len(g.nodes)),
		ways:   make([][]stop, len(g.edges)),
		labels: make([]stop, len(g.edges)),
	}
	if err := p.findStops(); err != nil {
		return nil, fmt.Errorf("cannot lay out the graph: %w", err)
	}
	p.spreadEnds()
	p.stackLayers()
	for i, home := range p.homes {
		box := &p.boxes[i]
		box.at = point{home.x - box.size.x/2, home.layer.top + (home.layer.height-box.size.y)/2}
		p.routeLoops(i)
	}
	for i, way := range p.ways {
		if way != nil {
			p.routeEdge(i)
		}
	}
	p.crop()
	return p.figure, nil
}

func (p *placer) findStops() error {
	id := func(i int) string { return "n" + strconv.Itoa(i) }
	g := dagro.NewGraph(dagro.GraphOptions{Multigraph: true})
	g.SetGraph(dagro.Attrs{"nodesep": 30, "edgesep": 18})
	nodes := make([]dagro.Attrs, len(p.nodes))
	for _, initial := range []bool{true, false} { // cycles are cut by a search from the first nodes
		for i, n := range p.nodes {
			if n.initial == initial {
				size := measure(n.label)
				size = point{max(size.x+2*nodePadX, 56), size.y + 2*nodePadY}
				p.boxes[i].size = size
				nodes[i] = dagro.Attrs{"width": size.x, "height": size.y}
				g.SetNode(id(i), nodes[i])
			}
		}
	}
	edges, upward := make([]dagro.Attrs, len(p.edges)), p.upward()
	for i, e := range p.edges {
		if e.from == e.to {
			p.loops[e.from] = append(p.loops[e.from], i)
			continue
		}
		size := measure(e.label)
		edges[i] = dagro.Attrs{"width": size.x + 1, "height": size.y + 1, "labelpos": "r", "labeloffset": labelOffset}
		if upward[i] {
			e.from, e.to = e.to, e.from
		}
		g.SetEdge(id(e.from), id(e.to), edges[i], id(i))
	}
	for i, loops := range p.loops {
		if loops != nil { // one loop of dagro's keeps the room to the right of the node for all
			size := p.loopsSize(i)
			g.SetEdge(id(i), id(i), dagro.Attrs{"width": size.x + loopReach, "height": size.y}, "loops")
		}
	}
	if err := dagro.Layout(g); err != nil {
		return err
	}

	for i, n := range nodes {
		p.homes[i] = p.stopAt(n["x"].(float64), n["y"].(float64), max(p.boxes[i].size.y, p.loopsSize(i).y))
	}
	for i, e := range edges {
		if e == nil {
			continue
		}
		points := e["points"].([]dagro.Point)
		if upward[i] {
			slices.Reverse(points)
		}
		way := []stop{p.homes[p.edges[i].from]}
		for _, q := range points[1 : len(points)-1] {
			way = append(way, p.stopAt(q.X, q.Y, 0))
			if y, ok := e["y"].(float64); ok && math.Round(y) == math.Round(q.Y) {
				p.labels[i] = p.stopAt(q.X, q.Y, measure(p.edges[i].label).y)
			}
		}
		p.ways[i] = append(way, p.homes[p.edges[i].to])
	}
	return nil
}

// stopAt returns the stop at a point of dagro's, and makes its layer at least so high.
func (p *placer) stopAt(x, y, height float64) stop {
	y = math.Round(y)
	l := p.layers[y]
	if l == nil {
		l = &layer{top: y}
		p.layers[y] = l
	}
	l.height = max(l.height, height)
	return stop{x, l}
}

// spreadEnds moves apart the ends of the edges that meet the same side of a node.
func (p *placer) spreadEnds() {
	type side struct {
		node  int
		below bool
	}
	type end struct{ at, next *stop }
	sides := map[side][]end{}
	add := func(node int, at, next *stop) {
		s := side{node, next.layer.top > at.layer.top}
		sides[s] = append(sides[s], end{at, next})
	}
	for i, way := range p.ways {
		if n := len(way); n > 0 {
			add(p.edges[i].from, &way[0], &way[1])
			add(p.edges[i].to, &way[n-1], &way[n-2])
		}
	}
	for s, ends := range sides {
		slices.SortStableFunc(ends, func(a, b end) int { return cmp.Compare(a.next.x, b.next.x) })
		pitch := min(18, (p.boxes[s.node].size.x-nodePadX)/float64(len(ends)))
		for i, e := range ends {
			e.at.x += pitch * (float64(i) - float64(len(ends)-1)/2)
		}
	}
}

// stackLayers gives each gap the height that its edges need to bend gently.
func (p *placer) stackLayers() {
	for _, way := range p.ways {
		for i := 1; i < len(way); i++ {
			upper, lower := way[i-1], way[i]
			if upper.layer.top > lower.layer.top {
				upper, lower = lower, upper
			}
			upper.layer.shift = max(upper.layer.shift, math.Abs(upper.x-lower.x))
		}
	}
	y := 0.0
	for _, key := range slices.Sorted(maps.Keys(p.layers)) {
		l := p.layers[key]
		l.top = y
		y += l.height + min(minGap+l.shift/8, maxGap)
	}
}

// crop moves the figure to the origin and finds its size.
func (f *figure) crop() {
	lo, hi := point{math.Inf(1), math.Inf(1)}, point{math.Inf(-1), math.Inf(-1)}
	var all []*point
	cover := func(at *point, size point) {
		all = append(all, at)
		lo = point{min(lo.x, at.x), min(lo.y, at.y)}
		hi = point{max(hi.x, at.x+size.x), max(hi.y, at.y+size.y)}
	}
	coverAll := func(captions []caption) {
		for i := range captions {
			cover(&captions[i].at, measure(captions[i].text))
		}
	}
	for _, captions := range f.beside {
		coverAll(captions)
	}
	for i := range f.boxes {
		cover(&f.boxes[i].at, f.boxes[i].size)
	}
	for i := range f.routes {
		r := &f.routes[i]
		coverAll(r.captions)
		for j := range r.curve {
			cover(&r.curve[j], point{})
		}
	}
	for _, at := range all {
		*at = point{at.x - lo.x, at.y - lo.y}
	}
	f.size = point{hi.x - lo.x, hi.y - lo.y}
}
