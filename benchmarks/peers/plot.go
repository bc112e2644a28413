package main

import (
	"bytes"
	"image/color"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/symabs/symabs/benchmarks/internal/catalog"
	"github.com/symabs/symabs/benchmarks/internal/sweep"
	"github.com/symabs/symabs/internal/show/safefile"
)

const (
	columns     = 4
	panelWidth  = 7.5 * vg.Centimeter
	panelHeight = 6 * vg.Centimeter
	keyHeight   = 1.2 * vg.Centimeter
	keyWidth    = 2.4 * vg.Centimeter // of one tool
	fastest     = 0.001               // the foot of the axis, in seconds
)

// styles go with allTools. The colours are Okabe and Ito's, which the colour-blind can tell apart.
var styles = []draw.GlyphStyle{
	{Color: color.RGBA{0, 114, 178, 255}, Radius: 2.5, Shape: draw.CircleGlyph{}},
	{Color: color.RGBA{86, 180, 233, 255}, Radius: 2.5, Shape: draw.RingGlyph{}},
	{Color: color.RGBA{213, 94, 0, 255}, Radius: 2.5, Shape: draw.BoxGlyph{}},
	{Color: color.RGBA{0, 158, 115, 255}, Radius: 3, Shape: draw.PyramidGlyph{}},
	{Color: color.RGBA{204, 121, 167, 255}, Radius: 2.5, Shape: draw.SquareGlyph{}},
}

func stoppedStyle(c color.Color) draw.GlyphStyle {
	return draw.GlyphStyle{Color: c, Radius: 4, Shape: draw.CrossGlyph{}}
}

// plot draws seconds against size, on logarithmic axes, with one panel for each family.
func (c *comparison) plot(path string) error {
	tiles := draw.Tiles{Cols: min(columns, len(c.families)), PadX: 10, PadY: 10, PadLeft: 6, PadRight: 10, PadBottom: 6}
	tiles.Rows = (len(c.families) + tiles.Cols - 1) / tiles.Cols
	width := max(panelWidth*vg.Length(tiles.Cols), keyWidth*vg.Length(len(c.tools)+2))
	image := vgimg.NewWith(vgimg.UseWH(width, panelHeight*vg.Length(tiles.Rows)+keyHeight), vgimg.UseDPI(140))
	canvas := draw.New(image)
	slowest := 1.0
	for _, r := range c.results {
		slowest = max(slowest, r.Seconds)
	}
	for i, f := range c.families {
		p, err := c.panel(f, 2*slowest)
		if err != nil {
			return err
		}
		p.Draw(tiles.At(draw.Crop(canvas, 0, 0, 0, -keyHeight), i%tiles.Cols, i/tiles.Cols))
	}
	c.key(canvas)
	var b bytes.Buffer
	if _, err := (vgimg.PngCanvas{Canvas: image}).WriteTo(&b); err != nil {
		return err
	}
	return safefile.Write(path, b.Bytes(), nil)
}

func (c *comparison) panel(f catalog.Family, top float64) (*plot.Plot, error) {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = f.Name, "size", "seconds"
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, color.Gray{Y: 225}
	p.Add(grid)
	for _, tool := range c.tools {
		style := styles[slices.Index(allTools, tool)]
		var finished, stopped plotter.XYs
		for _, size := range f.Sizes {
			r := c.results[cell(f, size, tool)]
			point := plotter.XY{X: float64(size), Y: max(r.Seconds, fastest)}
			if r.Status == sweep.Done {
				finished = append(finished, point)
			} else if (r.Status == sweep.Timeout || r.Status == sweep.Memout) && stopped == nil {
				stopped = append(stopped, point)
			}
		}
		line, marks, err := plotter.NewLinePoints(finished)
		if err != nil {
			return nil, err
		}
		crosses, err := plotter.NewScatter(stopped)
		if err != nil {
			return nil, err
		}
		line.Color, marks.GlyphStyle, crosses.GlyphStyle = style.Color, style, stoppedStyle(style.Color)
		p.Add(line, marks, crosses)
	}
	p.X.Scale, p.Y.Scale = plot.LogScale{}, plot.LogScale{}
	p.X.Min, p.X.Max = float64(max(f.Sizes[0], 1))/1.1, float64(max(f.Sizes[len(f.Sizes)-1], 1))*1.1
	p.Y.Min, p.Y.Max = fastest, top
	p.X.Tick.Marker, p.Y.Tick.Marker = sizeTicks(f.Sizes, p.X.Max/p.X.Min), secondTicks(top)
	return p, nil
}

// sizeTicks marks every size, and labels those that have room.
func sizeTicks(sizes []int, span float64) plot.ConstantTicks {
	var ticks plot.ConstantTicks
	labelled := 0.0
	for _, size := range sizes {
		tick := plot.Tick{Value: float64(size)}
		if tick.Value > labelled*math.Pow(span, 0.12) {
			tick.Label, labelled = strconv.Itoa(size), tick.Value
		}
		ticks = append(ticks, tick)
	}
	return ticks
}

func secondTicks(top float64) plot.ConstantTicks {
	var ticks plot.ConstantTicks
	for e := -3; math.Pow10(e) <= top; e++ {
		ticks = append(ticks, plot.Tick{Value: math.Pow10(e), Label: strconv.FormatFloat(math.Pow10(e), 'f', -1, 64)})
	}
	return ticks
}

// key names the marks in one line along the top.
func (c *comparison) key(canvas draw.Canvas) {
	text := plot.New().Legend.TextStyle
	text.YAlign = draw.YCenter
	at := vg.Point{X: canvas.Min.X + vg.Centimeter, Y: canvas.Max.Y - keyHeight/2}
	entry := func(style draw.GlyphStyle, name string) {
		canvas.DrawGlyph(style, at)
		canvas.FillText(text, vg.Point{X: at.X + 8, Y: at.Y + 2}, name)
		at.X += keyWidth
	}
	for _, tool := range c.tools {
		entry(styles[slices.Index(allTools, tool)], tool)
	}
	entry(stoppedStyle(color.Black), "stopped at a limit")
}
