package unparse

import (
	"fmt"
	"slices"

	"github.com/symabs/symabs/frontend"
)

// Distances on Uppaal's canvas, in multiples of its grid.
const (
	lineHeight  = 17
	labelHeight = 4 * lineHeight
	columnWidth = 30 * lineHeight
	laneWidth   = 8 * lineHeight
)

// locationPoints keeps the editor's layout, and tells whether there is one. A model that has none
// gets a row for each distance from the initial location, with room for the labels between rows.
func locationPoints(a *frontend.Agent, initial int) (points []frontend.Point, drawn bool) {
	points = make([]frontend.Point, len(a.Locations))
	if !slices.ContainsFunc(a.Locations, func(l *frontend.Location) bool { return l.Point == nil }) {
		for i, l := range a.Locations {
			points[i] = *l.Point
		}
		return points, true
	}
	leaving := make([][]int, len(a.Locations))
	for _, e := range a.Edges {
		leaving[e.From] = append(leaving[e.From], e.To)
	}
	placed := make([]bool, len(a.Locations))
	placed[initial] = true
	for row, y := []int{initial}, 0; len(row) > 0; {
		var next []int
		busiest := 1
		for column, from := range row {
			points[from] = frontend.Point{X: column * columnWidth, Y: y}
			busiest = max(busiest, len(leaving[from]))
			for _, to := range leaving[from] {
				if !placed[to] {
					placed[to], next = true, append(next, to)
				}
			}
		}
		if unreached := slices.Index(placed, false); next == nil && unreached >= 0 {
			placed[unreached], next = true, []int{unreached}
		}
		row, y = next, y+(busiest+2)*labelHeight
	}
	return points, false
}

// A course is the nails of an edge and the place of its first label.
type course struct {
	nails []frontend.Point
	label frontend.Point
	kept  frontend.EdgePoints // the labels that stay where the editor had them
}

// courses keeps the editor's nails, and gives nails to the edges that would else lie on one
// another. Labels that would coincide are stacked.
func courses(a *frontend.Agent, points []frontend.Point, drawn bool) []course {
	all := make([]course, len(a.Edges))
	earlier := map[string]int{} // edges by their way
	for i, e := range a.Edges {
		from, to := points[e.From], points[e.To]
		way := fmt.Sprint(min(e.From, e.To), max(e.From, e.To), e.Nails)
		k := earlier[way]
		earlier[way]++
		c := course{nails: e.Nails}
		if drawn && k == 0 {
			c.kept = e.Points
		}
		switch middle := (frontend.Point{X: (from.X + to.X) / 2, Y: (from.Y + to.Y) / 2}); {
		case len(e.Nails) > 0:
			c.label = e.Nails[len(e.Nails)/2]
			c.label.Y += k * labelHeight
		case e.From == e.To:
			c.label = frontend.Point{X: from.X + laneWidth, Y: from.Y + k*labelHeight - 2*lineHeight}
			c.nails = []frontend.Point{c.label, {X: c.label.X, Y: c.label.Y + 3*lineHeight}}
		case k == 0 && !passesOver(from, to, points):
			c.label = middle
		default:
			c.label = frontend.Point{X: middle.X - (k+1)*laneWidth/2, Y: middle.Y + max(k, 1)*labelHeight}
			c.nails = []frontend.Point{c.label}
		}
		c.label.X += lineHeight / 2
		all[i] = c
	}
	return all
}

// passesOver tells whether one of the points lies on the line between two others.
func passesOver(a, b frontend.Point, points []frontend.Point) bool {
	return slices.ContainsFunc(points, func(p frontend.Point) bool {
		ux, uy, vx, vy := a.X-p.X, a.Y-p.Y, b.X-p.X, b.Y-p.Y
		return ux*vy == uy*vx && ux*vx+uy*vy < 0
	})
}
