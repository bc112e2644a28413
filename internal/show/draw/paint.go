package draw

import "math"

const (
	sheetMargin = 16.0
	panelMargin = 20.0
	rowWidth    = 1500.0 // panels stand side by side up to this width

	paperColour = "#ffffff"
	panelColour = "#fafbfd"
	frameColour = "#dde3ec"
	edgeColour  = "#64748b"
	nodeFill    = "#e8effc"
	nodeStroke  = "#5572a8"
	markFill    = "#fff3e6"
)

// A canvas is what a sheet is painted on.
type canvas interface {
	// group paints the things that belong to one node or edge.
	group(kind string, index int, paint func())
	box(r rect, radius float64, fill, stroke string, dashed bool)
	arrow(curve []point, head [3]point)
	// text sets a line on the baseline through at: from there on, or centred on it.
	text(at point, l line, centred bool)
}

// A sheet is figures, each in a panel with its heading.
type sheet struct {
	figures []*figure
	panels  []rect
	size    point
}

// arrange lays out graphs and puts them in rows.
func arrange(graphs []*graph) (*sheet, error) {
	s := &sheet{}
	at, rowStart := point{sheetMargin, sheetMargin}, 0
	for i, g := range graphs {
		f, err := layOut(g)
		if err != nil {
			return nil, err
		}
		heading := measure(g.heading)
		size := point{max(f.size.x, heading.x) + 2*panelMargin, f.size.y + heading.y + 3*panelMargin}
		if i > 0 && at.x+size.x > rowWidth {
			at, rowStart = point{sheetMargin, s.size.y}, i
		}
		s.figures, s.panels = append(s.figures, f), append(s.panels, rect{at, size})
		at.x += size.x + sheetMargin
		s.size = point{max(s.size.x, at.x), max(s.size.y, at.y+size.y+sheetMargin)}
		for j := rowStart; j <= i; j++ {
			s.panels[j].size.y = s.size.y - sheetMargin - at.y
		}
	}
	s.size = point{math.Ceil(s.size.x), math.Ceil(s.size.y)}
	return s, nil
}

func (s *sheet) paint(c canvas) {
	c.box(rect{size: s.size}, 0, paperColour, paperColour, false)
	for i, f := range s.figures {
		panel := s.panels[i]
		c.box(panel, 10, panelColour, frameColour, false)
		paintLabel(c, point{panel.at.x + panelMargin, panel.at.y + panelMargin - 4}, f.heading, false)
		f.paint(c, s.origin(i))
	}
}

// origin returns where a figure's top left corner is on the sheet.
func (s *sheet) origin(i int) point {
	f, panel := s.figures[i], s.panels[i]
	return panel.at.plus(point{(panel.size.x - f.size.x) / 2, measure(f.heading).y + 2*panelMargin - 4})
}

func (f *figure) paint(c canvas, origin point) {
	write := func(captions []caption) {
		for _, caption := range captions {
			paintLabel(c, origin.plus(caption.at), caption.text, false)
		}
	}
	for i, r := range f.routes {
		curve := make([]point, len(r.curve))
		for j, p := range r.curve {
			curve[j] = origin.plus(p)
		}
		c.group("edge", i, func() {
			c.arrow(curve, arrowhead(curve))
			write(r.captions)
		})
	}
	for i, n := range f.nodes {
		at, size := origin.plus(f.boxes[i].at), f.boxes[i].size
		fill, stroke := nodeFill, nodeStroke
		if n.marked {
			fill, stroke = markFill, looks[hiddenText].colour
		}
		corner, inside := 11.0, n.label
		var outside []caption
		if f.sketch != nil {
			corner, inside, outside = radius, wrap(f.sketch.spots[i].letter, nameText), f.beside[i]
		}
		c.group("node", i, func() {
			c.box(rect{at, size}, corner, fill, stroke, n.marked)
			if n.initial {
				c.box(rect{point{at.x + 3, at.y + 3}, point{size.x - 6, size.y - 6}}, corner-3, fill, stroke, false)
			}
			paintLabel(c, point{at.x + size.x/2, at.y + (size.y-measure(inside).y)/2}, inside, true)
			write(outside)
		})
	}
}

func paintLabel(c canvas, top point, label []line, centred bool) {
	for _, l := range label {
		top.y += l.height()
		c.text(point{top.x, top.y - 4}, l, centred)
	}
}

// arrowhead returns the triangle that carries on from the end of a curve.
func arrowhead(curve []point) [3]point {
	end, before := curve[len(curve)-1], curve[len(curve)-2]
	sin, cos := math.Sincos(math.Atan2(end.y-before.y, end.x-before.x))
	const halfWidth = 4
	return [3]point{
		{end.x + arrowLength*cos, end.y + arrowLength*sin},
		{end.x - halfWidth*sin, end.y + halfWidth*cos},
		{end.x + halfWidth*sin, end.y - halfWidth*cos},
	}
}
