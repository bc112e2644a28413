package draw

import "math"

type point struct{ x, y float64 }

func (p point) plus(q point) point { return point{p.x + q.x, p.y + q.y} }

func (p point) distance(q point) float64 { return math.Hypot(q.x-p.x, q.y-p.y) }

func (p point) midway(q point) point { return point{(p.x + q.x) / 2, (p.y + q.y) / 2} }

// towards returns the point at a distance from p on the way to q, which must be another point.
func (p point) towards(q point, distance float64) point {
	k := distance / p.distance(q)
	return point{p.x + k*(q.x-p.x), p.y + k*(q.y-p.y)}
}

type rect struct{ at, size point }

func (r rect) centre() point { return r.at.midway(r.at.plus(r.size)) }

// overlaps tells whether two rectangles share more than a margin in both directions.
func (r rect) overlaps(s rect, margin float64) bool {
	return min(r.at.x+r.size.x, s.at.x+s.size.x)-max(r.at.x, s.at.x) > margin &&
		min(r.at.y+r.size.y, s.at.y+s.size.y)-max(r.at.y, s.at.y) > margin
}

type segment struct{ from, to point }

// crosses tells whether a segment passes through a rectangle: their extents meet, and the
// rectangle's centre is nearer to the line than its corners reach.
func (s segment) crosses(r rect) bool {
	middle, centre := s.from.midway(s.to), r.centre()
	dx, dy := s.to.x-s.from.x, s.to.y-s.from.y
	x, y := 2*(centre.x-middle.x), 2*(centre.y-middle.y)
	return math.Abs(x) < r.size.x+math.Abs(dx) && math.Abs(y) < r.size.y+math.Abs(dy) &&
		math.Abs(x*dy-y*dx) < r.size.x*math.Abs(dy)+r.size.y*math.Abs(dx)
}
