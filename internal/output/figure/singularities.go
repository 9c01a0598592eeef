package figure

import (
	"image/color"
	"math"
	"math/cmplx"
	"strconv"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/singular"
)

// Singularities draws the complex plane as SVG: the circle of convergence, the
// singularities on it, the false candidates, and the nearer of those beyond it.
func Singularities(an *singular.Analysis) ([]byte, error) {
	radius := 1.0
	if an.Radius != nil {
		radius = real(an.Radius.Complex())
	}
	if !(radius > 1e-100 && radius < 1e100) {
		return nil, limit.Undecided("the radius is too large or too small to draw")
	}
	// Far candidates would shrink the circle to a dot.
	const farthest = 3
	reach := radius
	var dominant, harmless, beyond plotter.XYs
	for _, c := range an.Candidates {
		if c.Singular {
			dominant = append(dominant, inPlane(c.Point.Complex()))
		} else {
			harmless = append(harmless, inPlane(c.Point.Complex()))
		}
	}
	for _, z := range an.Others {
		if cmplx.Abs(z) <= farthest*radius {
			beyond = append(beyond, inPlane(z))
			reach = max(reach, math.Abs(real(z)), math.Abs(imag(z)))
		}
	}

	p := newPlot("Re x", "Im x")
	legend := plot.NewLegend()
	legend.Left, legend.Top, legend.Padding = true, true, 3
	if an.Radius == nil {
		p.Title.Text = "A polynomial has no singularities"
	} else {
		circle := &plotter.Line{XYs: circlePoints(radius), LineStyle: draw.LineStyle{Color: blue, Width: 1.2}}
		p.Add(circle)
		legend.Add("circle of convergence, radius "+strconv.FormatFloat(radius, 'g', 6, 64), circle)
	}
	// Shape as well as colour tells the kinds apart. The true ones are drawn last, on top.
	for _, kind := range []struct {
		label string
		marks *plotter.Scatter
	}{
		{"candidate beyond the circle, not examined", marks(beyond, draw.CrossGlyph{}, color.Gray{Y: 90}, 3)},
		{"false candidate: this branch is analytic there", marks(harmless, draw.RingGlyph{}, color.Black, 5)},
		{"dominant singularity", marks(dominant, draw.CircleGlyph{}, orange, 3.5)},
	} {
		if len(kind.marks.XYs) > 0 {
			p.Add(kind.marks)
			legend.Add(kind.label, kind.marks)
		}
	}
	return renderSquare(p, legend, 1.15*reach)
}

// inPlane rounds to single precision, so that the last bits of an approximation do not reach the file.
func inPlane(z complex128) plotter.XY {
	return plotter.XY{X: roundDigits(real(z)), Y: roundDigits(imag(z))}
}

func roundDigits(x float64) float64 {
	fraction, exponent := math.Frexp(x)
	return math.Ldexp(float64(float32(fraction)), exponent)
}

func circlePoints(radius float64) plotter.XYs {
	const sides = 180
	points := make(plotter.XYs, sides+1)
	for i := range points {
		points[i] = inPlane(cmplx.Rect(radius, 2*math.Pi*float64(i%sides)/sides))
	}
	return points
}

func marks(points plotter.XYs, shape draw.GlyphDrawer, c color.Color, size vg.Length) *plotter.Scatter {
	return &plotter.Scatter{XYs: points, GlyphStyle: draw.GlyphStyle{Color: c, Radius: size, Shape: shape}}
}

// roundTicks marks the multiples of 1, 2 or 5 times a power of ten.
type roundTicks struct{}

func (roundTicks) Ticks(low, high float64) []plot.Tick {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/8)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 8 {
			step *= factor
		}
	}
	var ticks []plot.Tick
	for i := int(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		ticks = append(ticks, plot.Tick{Value: float64(i) * step, Label: strconv.FormatFloat(float64(i)*step, 'g', 3, 64)})
	}
	return ticks
}

// renderSquare draws the plane within reach of the origin, at one scale on both axes, above the legend.
func renderSquare(p *plot.Plot, legend plot.Legend, reach float64) ([]byte, error) {
	const width, height, legendHeight = 420, 490, 70
	p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = -reach, reach, -reach, reach
	return render(width, height, func(page draw.Canvas) {
		area := draw.Crop(page, margin, -margin, margin+legendHeight, -margin)
		data := p.DataCanvas(area).Size()
		p.Draw(draw.Crop(area, 0, min(data.Y-data.X, 0), max(data.Y-data.X, 0), 0))
		legend.Draw(draw.Crop(page, 4*margin, 0, 0, margin/2+legendHeight-height))
	})
}
