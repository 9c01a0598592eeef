package figure

import (
	"image/color"
	"math"
	"math/cmplx"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/gfverify/gfverify/internal/words/group"
)

const (
	cayleySize   = 520
	mostVertices = 70
	shrink       = 0.72 // of each generation of cosets
)

// Cayley draws the directed Cayley graph of a free product near the identity.
// It is a tree of cosets, each drawn as a polygon that hangs from its first vertex.
func Cayley(g *group.Group) ([]byte, error) {
	ball := g.Ball(1, math.MaxInt)
	for radius := 2; radius <= 12; radius++ {
		if larger := g.Ball(radius, mostVertices+1); len(larger) <= mostVertices {
			ball = larger
		}
	}
	places, sizes := layOut(g, ball)
	low, high := places[0], places[0]
	for _, z := range places {
		low = complex(min(real(low), real(z)), min(imag(low), imag(z)))
		high = complex(max(real(high), real(z)), max(imag(high), imag(z)))
	}
	const border = 3 * margin
	scale := (cayleySize - 2*border) / max(real(high-low), imag(high-low), 1)
	for i := range places {
		places[i] = (places[i]-low)*complex(scale, 0) + complex(border, border)
	}
	palette := []color.Color{blue, orange, color.RGBA{0, 158, 115, 255}, color.RGBA{204, 121, 167, 255}, color.Gray{Y: 90}}
	return render(cayleySize, vg.Length(roundDigits(imag(high-low)*scale))+2*border, func(page draw.Canvas) {
		legend := plot.NewLegend()
		legend.Top, legend.XOffs, legend.YOffs = true, -margin, -margin
		for letter, name := range g.Letters() {
			style := draw.LineStyle{Color: palette[letter%len(palette)], Width: 1}
			legend.Add("times "+name, &plotter.Line{LineStyle: style})
			for from, v := range ball {
				if to := v.Next[letter]; to >= 0 && to != from {
					both := false
					for _, back := range ball[to].Next {
						both = both || back == from
					}
					arrow(page, style, places[from], places[to], both)
				}
			}
		}
		text := legend.TextStyle
		text.Font.Size = 11
		for i, v := range ball {
			page.DrawGlyph(draw.GlyphStyle{Color: color.Black, Radius: vg.Length(min(3, roundDigits(sizes[i]*scale/12))), Shape: draw.CircleGlyph{}}, onPage(places[i]))
			if v.Word.Len() <= 2 {
				page.FillText(text, onPage(places[i]+complex(7, 3)), v.Word.String())
			}
		}
		legend.Draw(page)
	})
}

// layOut places each vertex, and gives the length of the edges that reach it.
func layOut(g *group.Group, ball []group.Vertex) (places []complex128, sizes []float64) {
	orders := g.Orders()
	places, sizes = make([]complex128, len(ball)), make([]float64, len(ball))
	outward := make([]complex128, len(ball))
	sizes[0], outward[0] = 1, 1
	for i := 1; i < len(ball); i++ {
		v, parent := ball[i], ball[ball[i].Parent]
		// The cosets at a vertex share the turn, leaving out the one it came by.
		turn := math.Pi + 2*math.Pi*float64(v.Factor-max(parent.Factor, 0))/float64(len(orders))
		direction := outward[v.Parent] * cmplx.Rect(1, turn)
		sizes[i] = sizes[v.Parent] * math.Pow(shrink, float64(len(orders)-1))
		if order := orders[v.Factor]; order > 0 {
			radius := sizes[i] / (2 * math.Sin(math.Pi/float64(order)))
			outward[i] = -direction * cmplx.Rect(1, 2*math.Pi*float64(v.Element)/float64(order))
			places[i] = places[v.Parent] + complex(radius, 0)*(direction+outward[i])
			continue
		}
		// A copy of Z is a line through its first vertex, with ever shorter steps.
		steps, side := float64(max(v.Element, -v.Element)), complex(0, math.Copysign(1, float64(v.Element)))
		reach := sizes[i] * (1 - math.Pow(0.45, steps)) / 0.55
		sizes[i] *= math.Pow(0.45, steps-1) * 0.6
		outward[i] = direction
		places[i] = places[v.Parent] + complex(reach, 0)*direction*side
		if v.Parent == 0 {
			outward[i] = direction * cmplx.Rect(1, math.Pi*float64(v.Factor)/float64(len(orders)))
			places[i] = complex(reach, 0) * outward[i] * side
		}
	}
	return places, sizes
}

func onPage(z complex128) vg.Point {
	return vg.Point{X: vg.Length(math.Round(real(z)*64) / 64), Y: vg.Length(math.Round(imag(z)*64) / 64)}
}

// arrow draws an edge with its head half way. It bends if another edge comes back.
func arrow(page draw.Canvas, style draw.LineStyle, from, to complex128, bent bool) {
	middle := (from + to) / 2
	bulge := 0i
	if bent {
		bulge = (to - from) * 0.13i
	}
	var path vg.Path
	path.Move(onPage(from))
	path.QuadTo(onPage(middle+2*bulge), onPage(to))
	page.SetLineStyle(style)
	page.Stroke(path)
	head := cmplx.Rect(min(5, cmplx.Abs(to-from)/6), cmplx.Phase(to-from))
	middle += bulge
	page.FillPolygon(style.Color, []vg.Point{onPage(middle + head), onPage(middle + head*(-1+0.6i)), onPage(middle + head*(-1-0.6i))})
}
