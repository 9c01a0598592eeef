package figure

import (
	"maps"
	"slices"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg/draw"
)

// Ratios draws each coefficient over its asymptotic estimate, by index.
func Ratios(ratios map[int]float64) ([]byte, error) {
	var points plotter.XYs
	last := 10.0
	for _, n := range slices.Sorted(maps.Keys(ratios)) {
		last = max(last, float64(n))
		// The first few can be far off, and would flatten the rest.
		if ratio := ratios[n]; -3 < ratio && ratio < 3 {
			points = append(points, plotter.XY{X: float64(n), Y: roundDigits(ratio)})
		}
	}
	p := newPlot("n", "exact term / estimate")
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	p.Add(&plotter.Line{XYs: plotter.XYs{{X: 1, Y: 1}, {X: last, Y: 1}}, LineStyle: draw.LineStyle{Color: orange, Width: 1}})
	p.Add(marks(points, draw.CircleGlyph{}, blue, 1.5))
	p.Y.Min, p.Y.Max = min(p.Y.Min, 0), p.Y.Max+0.1
	return render(520, 300, func(page draw.Canvas) { p.Draw(draw.Crop(page, margin, -margin, margin, -margin)) })
}
