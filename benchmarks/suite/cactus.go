package main

import (
	"bytes"
	"slices"

	"github.com/symabs/symabs/benchmarks/internal/sweep"
	"github.com/symabs/symabs/internal/show/safefile"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/plotutil"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"
)

// cactus draws, for each tool, the time within which it finishes so many of the models.
func cactus(path string, contestants []contestant, models []*model) error {
	const fastest = 0.005 // the foot of the axis, in seconds
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "models finished", "seconds for each"
	p.Legend.Top, p.Legend.Left = true, true
	p.Add(plotter.NewGrid())
	slowest := 1.0
	for i, c := range contestants {
		var times []float64
		for _, m := range models {
			if r := m.results[i]; r.Status == sweep.Done {
				times, slowest = append(times, max(r.Seconds, fastest)), max(slowest, r.Seconds)
			}
		}
		var points plotter.XYs
		for n, seconds := range slices.Sorted(slices.Values(times)) {
			points = append(points, plotter.XY{X: float64(n + 1), Y: seconds})
		}
		line, marks, err := plotter.NewLinePoints(points)
		if err != nil {
			return err
		}
		line.Color, marks.Color, marks.Shape = plotutil.DarkColors[i%len(plotutil.DarkColors)], plotutil.DarkColors[i%len(plotutil.DarkColors)], plotutil.Shape(i)
		p.Add(line, marks)
		p.Legend.Add(c.name, line, marks)
	}
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = 0, float64(len(models)+1), fastest, 2*slowest
	p.Y.Scale, p.Y.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	image := vgimg.NewWith(vgimg.UseWH(16*vg.Centimeter, 10*vg.Centimeter), vgimg.UseDPI(140))
	p.Draw(draw.New(image))
	var b bytes.Buffer
	if _, err := (vgimg.PngCanvas{Canvas: image}).WriteTo(&b); err != nil {
		return err
	}
	return safefile.Write(path, b.Bytes(), nil)
}
