package draw

import "slices"

// Distances, in pixels.
const (
	radius     = 14.0 // of a location
	cornerSize = 12.0 // how far from a nail an edge begins to turn
	bow        = 16.0 // between edges that would lie on one another
)

// follow lays out a graph as its sketch has it, in Uppaal's manner: locations are circles with
// their labels beside them, and edges go straight from nail to nail.
func follow(g *graph) *figure {
	f := &figure{graph: g}
	for _, s := range g.sketch.spots {
		f.boxes = append(f.boxes, rect{s.centre.plus(point{-radius, -radius}), point{2 * radius, 2 * radius}})
	}
	room := &room{taken: slices.Clone(f.boxes), shared: map[string]point{}}
	f.beside = make([][]caption, len(g.nodes))
	lines := f.polylines()
	for _, line := range lines {
		f.routes = append(f.routes, route{curve: rounded(line)})
		for i := range line[1:] {
			room.edges = append(room.edges, segment{line[i], line[i+1]})
		}
	}
	for _, given := range []bool{true, false} { // the labels that the author placed have first choice
		for i, s := range g.sketch.spots {
			f.beside[i] = append(f.beside[i], room.place(s.tags, given, s.centre.plus(point{radius + 2, radius / 2}))...)
		}
		for i, line := range lines {
			middle := line[(len(line)-1)/2].midway(line[len(line)/2]).plus(point{labelOffset, 2})
			f.routes[i].captions = append(f.routes[i].captions, room.place(g.sketch.ways[i].tags, given, middle)...)
		}
	}
	f.crop()
	return f
}

// polylines returns each edge from centre to centre. It has no segment without length, and no
// nail that one of its ends would cover.
func (f *figure) polylines() [][]point {
	lines := make([][]point, len(f.edges))
	earlier := map[[2]int]int{} // edges without nails, by their ends
	for i, e := range f.edges {
		from, to := f.sketch.spots[e.from].centre, f.sketch.spots[e.to].centre
		nails := slices.Compact(slices.DeleteFunc(slices.Clone(f.sketch.ways[i].nails), func(p point) bool {
			return p.distance(from) <= radius+1 || p.distance(to) <= radius+1
		}))
		if len(nails) == 0 {
			ends := [2]int{min(e.from, e.to), max(e.from, e.to)}
			nails = detour(f.sketch.spots[ends[0]].centre, f.sketch.spots[ends[1]].centre, earlier[ends])
			earlier[ends]++
		}
		lines[i] = slices.Concat([]point{from}, nails, []point{to})
	}
	return lines
}

// detour gives nails to a loop that has none, and to an edge with others before it on its line.
func detour(a, b point, others int) []point {
	if a == b {
		reach := loopReach + bow*float64(others)
		return []point{a.plus(point{-reach / 2, -reach}), a.plus(point{reach / 2, -reach})}
	}
	if others == 0 {
		return nil
	}
	middle, side := a.midway(b), float64((others+1)/2*(others%2*2-1)) // 1, -1, 2, -2, …
	return []point{middle.towards(middle.plus(point{b.y - a.y, a.x - b.x}), side*bow)}
}

// rounded returns the curve along a polyline, from the rim of its first location to the
// arrowhead at its last.
func rounded(line []point) []point {
	last := len(line) - 1
	curve := []point{line[0].towards(line[1], radius)}
	straightTo := func(p point) { curve = append(curve, curve[len(curve)-1], p, p) }
	for i := 1; i < last; i++ {
		before, nail, after := line[i-1], line[i], line[i+1]
		size := min(cornerSize, nail.distance(before)/4, nail.distance(after)/4)
		straightTo(nail.towards(before, size))
		curve = append(curve, nail, nail, nail.towards(after, size))
	}
	// The last control point gives the arrowhead its direction, however short the segment is.
	end := func(distance float64) point { return line[last].towards(line[last-1], distance) }
	return append(curve, curve[len(curve)-1], end(radius+arrowLength+1), end(radius+arrowLength))
}
