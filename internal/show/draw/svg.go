package draw

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"math"
)

const (
	monoFaces = "Menlo,'DejaVu Sans Mono',Consolas,'Liberation Mono',monospace"
	sansFaces = "'Helvetica Neue',Arial,'Liberation Sans',sans-serif"
)

type svgCanvas struct{ bytes.Buffer }

func svgOf(size point, paint func(canvas)) []byte {
	c := &svgCanvas{}
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]g" height="%[2]g" viewBox="0 0 %[1]g %[2]g" font-family="%[3]s" stroke-width="1.3">`+"\n",
		math.Ceil(size.x), math.Ceil(size.y), monoFaces)
	paint(c)
	c.WriteString("</svg>\n")
	return c.Bytes()
}

func (c *svgCanvas) group(kind string, index int, paint func()) {
	fmt.Fprintf(c, `<g data-%s="%d">`+"\n", kind, index)
	paint()
	c.WriteString("</g>\n")
}

func (c *svgCanvas) box(r rect, radius float64, fill, stroke string, dashed bool) {
	fmt.Fprintf(c, `<rect x="%.1f" y="%.1f" width="%.1f" height="%.1f" rx="%g" fill="%s" stroke="%s"`,
		r.at.x, r.at.y, r.size.x, r.size.y, radius, fill, stroke)
	if dashed {
		c.WriteString(` stroke-dasharray="5 3"`)
	}
	c.WriteString("/>\n")
}

func (c *svgCanvas) arrow(curve []point, head [3]point) {
	fmt.Fprintf(c, `<path fill="none" stroke="%s" d="M%.1f,%.1f C`, edgeColour, curve[0].x, curve[0].y)
	c.points(curve[1:])
	fmt.Fprintf(c, `"/><polygon fill="%s" points="`, edgeColour)
	c.points(head[:])
	c.WriteString("\"/>\n")
}

func (c *svgCanvas) points(points []point) {
	for _, p := range points {
		fmt.Fprintf(c, "%.1f,%.1f ", p.x, p.y)
	}
}

func (c *svgCanvas) text(at point, l line, centred bool) {
	face := looks[l[0].style]
	fmt.Fprintf(c, `<text x="%.1f" y="%.1f" font-size="%g"`, at.x, at.y, face.size)
	if centred {
		c.WriteString(` text-anchor="middle"`)
	}
	if face.bold {
		fmt.Fprintf(c, ` font-family="%s" font-weight="bold"`, sansFaces)
	}
	c.WriteString(">")
	for _, s := range l {
		fmt.Fprintf(c, `<tspan fill="%s">`, looks[s.style].colour)
		_ = xml.EscapeText(c, []byte(s.text)) // a buffer does not fail
		c.WriteString("</tspan>")
	}
	c.WriteString("</text>\n")
}
