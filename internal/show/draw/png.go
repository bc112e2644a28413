package draw

import (
	"bytes"
	"fmt"
	"math"

	"git.sr.ht/~sbinet/gg"
	"golang.org/x/image/font"
	"golang.org/x/image/font/gofont/gobold"
	"golang.org/x/image/font/gofont/gomono"
	"golang.org/x/image/font/opentype"
)

// A PNG has two pixels for each of the SVG's while that stays within maxPixels (160 MB in
// memory). Below minScale its text could not be read.
const (
	maxPixels          = 40e6
	minScale, maxScale = 0.75, 2
)

// A pngCanvas scales coordinates itself, so that glyphs are rasterised at their final size.
type pngCanvas struct {
	*gg.Context
	scale float64
	faces [len(looks)]font.Face
}

func encodePNG(s *sheet) ([]byte, error) {
	scale := min(maxScale, math.Sqrt(maxPixels/(s.size.x*s.size.y)))
	if scale < minScale {
		return nil, fmt.Errorf("at %.0f by %.0f pixels the picture is too large for PNG; draw it as .svg", s.size.x, s.size.y)
	}
	c := &pngCanvas{Context: gg.NewContext(int(s.size.x*scale), int(s.size.y*scale)), scale: scale}
	for i, l := range looks {
		file := gomono.TTF
		if l.bold {
			file = gobold.TTF
		}
		outlines, err := opentype.Parse(file)
		if err != nil {
			return nil, err
		}
		if c.faces[i], err = opentype.NewFace(outlines, &opentype.FaceOptions{Size: l.size * scale, DPI: 72}); err != nil {
			return nil, err
		}
	}
	c.SetLineWidth(1.3 * scale)
	s.paint(c)
	var out bytes.Buffer
	err := c.EncodePNG(&out)
	return out.Bytes(), err
}

func (c *pngCanvas) group(_ string, _ int, paint func()) { paint() }

func (c *pngCanvas) box(r rect, radius float64, fill, stroke string, dashed bool) {
	k := c.scale
	c.DrawRoundedRectangle(k*r.at.x, k*r.at.y, k*r.size.x, k*r.size.y, k*radius)
	c.SetHexColor(fill)
	c.FillPreserve()
	if dashed {
		c.SetDash(4*k, 4*k)
		defer c.SetDash()
	}
	c.SetHexColor(stroke)
	c.Stroke()
}

func (c *pngCanvas) arrow(curve []point, head [3]point) {
	k := c.scale
	c.SetHexColor(edgeColour)
	c.MoveTo(k*curve[0].x, k*curve[0].y)
	for p := curve[1:]; len(p) > 0; p = p[3:] {
		c.CubicTo(k*p[0].x, k*p[0].y, k*p[1].x, k*p[1].y, k*p[2].x, k*p[2].y)
	}
	c.Stroke()
	for _, p := range head {
		c.LineTo(k*p.x, k*p.y)
	}
	c.Fill()
}

func (c *pngCanvas) text(at point, l line, centred bool) {
	c.SetFontFace(c.faces[l[0].style])
	x := c.scale * at.x
	if centred {
		width, _ := c.MeasureString(l.String())
		x -= width / 2
	}
	for _, s := range l {
		c.SetHexColor(looks[s.style].colour)
		c.DrawString(s.text, x, c.scale*at.y)
		x += c.scale * s.width()
	}
}
