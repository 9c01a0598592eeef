package figure

import (
	"math"
	"math/cmplx"
	"slices"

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
	palette := []string{blue, orange, "#009e73", "#cc79a7", grey}
	c := newCanvas(cayleySize, math.Round(imag(high-low)*scale)+2*border)
	var legend []legendEntry
	for letter, name := range g.Letters() {
		colour := palette[letter%len(palette)]
		legend = append(legend, legendEntry{"times " + name, dash(colour)})
		for from, v := range ball {
			if to := v.Next[letter]; to >= 0 && to != from {
				c.arrow(colour, places[from], places[to], slices.Contains(ball[to].Next, from))
			}
		}
	}
	for i, v := range ball {
		dot(black, min(3, sizes[i]*scale/12))(c, places[i])
		if v.Word.Len() <= 2 {
			c.text(places[i]+complex(7, 3), start, 11, v.Word.String())
		}
	}
	c.legend(complex(c.width-2*margin, c.height-1.5*margin), end, legend)
	return c.bytes(), nil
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

// arrow draws an edge with its head half way. It bends if another edge comes back.
func (c *canvas) arrow(colour string, from, to complex128, bent bool) {
	middle := (from + to) / 2
	bulge := 0i
	if bent {
		bulge = (to - from) * 0.13i
	}
	c.stroke(colour, 1, "M"+c.points(from)+"Q"+c.points(middle+2*bulge, to))
	head := cmplx.Rect(min(5, cmplx.Abs(to-from)/6), cmplx.Phase(to-from))
	middle += bulge
	c.add(`<path d="M%sZ" fill="%s"/>`, c.points(middle+head, middle+head*(-1+0.6i), middle+head*(-1-0.6i)), colour)
}
