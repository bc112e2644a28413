package draw

import "math"

// routeEdge draws an edge through its stops. The curve ends where the arrowhead begins.
func (p *placer) routeEdge(i int) {
	e, way := p.edges[i], p.ways[i]
	down := 1.0
	if way[1].layer.top < way[0].layer.top {
		down = -1
	}
	// rim is the y at which the edge leaves (+1) or enters (-1) something centred in a layer.
	rim := func(s stop, height, side float64) float64 { return s.layer.top + (s.layer.height+side*down*height)/2 }

	curve := []point{{way[0].x, rim(way[0], p.boxes[e.from].size.y, +1)}}
	bendTo := func(to point) {
		from := curve[len(curve)-1]
		middle := (from.y + to.y) / 2
		curve = append(curve, point{from.x, middle}, point{to.x, middle}, to)
	}
	last := len(way) - 1
	for k, s := range way[:last] {
		if k > 0 {
			bendTo(point{s.x, rim(s, s.layer.height, -1)})
		}
		if y := rim(s, s.layer.height, +1); y != curve[len(curve)-1].y {
			bendTo(point{s.x, y})
		}
	}
	end, height := way[last], p.boxes[e.to].size.y+2*arrowLength
	if end.layer.height > height {
		bendTo(point{end.x, rim(end, end.layer.height, -1)})
	}
	bendTo(point{end.x, rim(end, height, -1)})

	p.routes[i] = route{curve: curve}
	if at := p.labels[i]; at.layer != nil {
		p.routes[i].captions = []caption{{point{at.x + labelOffset, at.layer.top + (at.layer.height-measure(e.label).y)/2}, e.label}}
	}
}

// loopHeight is the room that one loop takes in the column of labels beside its node.
func (p *placer) loopHeight(i int) float64 { return max(measure(p.edges[i].label).y, 16) + loopSpacing }

func (p *placer) loopsSize(node int) (size point) {
	for _, i := range p.loops[node] {
		size = point{max(size.x, measure(p.edges[i].label).x), size.y + p.loopHeight(i)}
	}
	return size
}

// routeLoops draws a node's loops as petals on its right side, each pointing at its label.
func (p *placer) routeLoops(node int) {
	box, loops := p.boxes[node], p.loops[node]
	right, middle := box.at.x+box.size.x, box.at.y+box.size.y/2
	y := middle - p.loopsSize(node).y/2
	pitch := min(box.size.y-12, 28*float64(len(loops))) / float64(len(loops))
	for k, i := range loops {
		height := p.loopHeight(i)
		tip := point{right + loopReach - 3, y + height/2}
		root := middle + pitch*(float64(k)-float64(len(loops)-1)/2)
		out, back := point{right, root - pitch/3}, point{right + arrowLength, root + pitch/3}
		sin, cos := math.Sincos(math.Atan2(tip.y-root, loopReach))
		bulge := point{12 * sin, -17 * cos}
		p.routes[i] = route{
			curve: []point{
				out, {out.x + 14, out.y}, {tip.x + bulge.x, tip.y + bulge.y}, tip,
				{tip.x - bulge.x, tip.y - bulge.y}, {back.x + 10, back.y}, back,
			},
			captions: []caption{{point{right + loopReach + labelOffset, tip.y - measure(p.edges[i].label).y/2}, p.edges[i].label}},
		}
		y += height
	}
}
