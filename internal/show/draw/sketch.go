package draw

import (
	"math"
	"slices"
	"strings"

	"github.com/symabs/symabs/frontend"
)

const (
	stretch     = 1.15 // our letters are that much wider than those of Uppaal's editor
	sketchWrap  = 100  // the author left room for long lines, not for more of them
	maxDistance = 6000 // from the first location, on Uppaal's canvas; more is a generator's accident
	maxNails    = 50   // on one edge
)

// A sketch is where the author of an Uppaal model put the parts of a graph.
type sketch struct {
	spots []spot   // of the nodes
	ways  []course // of the edges
}

type spot struct {
	centre point
	letter string // marks it as committed or urgent
	tags   []tag
}

type course struct {
	nails []point
	tags  []tag
}

// A tag is a part of a label, with its top left corner if the author gave one.
type tag struct {
	text []line
	at   *frontend.Point
}

func untagged(tags []tag) (label []line) {
	for _, t := range tags {
		label = append(label, t.text...)
	}
	return label
}

func fromCanvas(p frontend.Point) point { return point{stretch * float64(p.X), stretch * float64(p.Y)} }

// sketchOf returns nil unless all locations have places of their own, and nothing is absurdly far.
func sketchOf(a *frontend.Agent, marks *marks) *sketch {
	s := &sketch{}
	for i, l := range a.Locations {
		if l.Point == nil {
			return nil
		}
		at := spot{centre: fromCanvas(*l.Point), tags: locationTags(a, i, marks, sketchWrap)}
		if slices.ContainsFunc(s.spots, func(other spot) bool { return other.centre.distance(at.centre) < radius }) {
			return nil
		}
		if kind := kindOf(l); kind != "" {
			at.letter = strings.ToUpper(kind[:1])
		}
		s.spots = append(s.spots, at)
	}
	for _, e := range a.Edges {
		c := course{tags: edgeTags(a, e, marks, sketchWrap)}
		for _, nail := range e.Nails {
			c.nails = append(c.nails, fromCanvas(nail))
		}
		s.ways = append(s.ways, c)
	}
	if s.absurd() {
		return nil
	}
	return s
}

func (s *sketch) absurd() bool {
	origin := s.spots[0].centre
	far := func(p point) bool { return p.distance(origin) > stretch*maxDistance }
	stray := func(t tag) bool { return t.text != nil && t.at != nil && far(fromCanvas(*t.at)) }
	return origin.distance(point{}) > math.MaxInt32 ||
		slices.ContainsFunc(s.spots, func(at spot) bool { return far(at.centre) || slices.ContainsFunc(at.tags, stray) }) ||
		slices.ContainsFunc(s.ways, func(c course) bool {
			return len(c.nails) > maxNails || slices.ContainsFunc(c.nails, far) || slices.ContainsFunc(c.tags, stray)
		})
}
