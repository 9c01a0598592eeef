package figure

import (
	"math"
	"math/cmplx"
	"strconv"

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
	var dominant, harmless, beyond []complex128
	for _, c := range an.Candidates {
		if c.Singular {
			dominant = append(dominant, c.Point.Complex())
		} else {
			harmless = append(harmless, c.Point.Complex())
		}
	}
	for _, z := range an.Others {
		if cmplx.Abs(z) <= farthest*radius {
			beyond = append(beyond, z)
			reach = max(reach, math.Abs(real(z)), math.Abs(imag(z)))
		}
	}

	const side, legendHeight = 336, 76
	reach *= 1.15
	c := newCanvas(labelWidth+side+1.5*margin, legendHeight+labelHeight+side+margin)
	p := chart{
		x: linearAxis("Re x", -reach, reach), y: linearAxis("Im x", -reach, reach),
		corner: complex(labelWidth, legendHeight+labelHeight), size: complex(side, side),
	}
	c.axes(p)
	legend := []legendEntry{{"circle of convergence, radius " + strconv.FormatFloat(radius, 'g', 6, 64), dash(blue)}}
	if an.Radius == nil {
		legend = nil
		c.text(p.place(0, reach/4), centre, fontSize, "A polynomial has no singularities")
	} else {
		ring(blue, side/2*radius/reach, 1.2)(c, p.place(0, 0))
	}
	// Shape as well as colour tells the kinds apart. The true ones are drawn last, on top.
	for _, kind := range []struct {
		legendEntry
		points []complex128
	}{
		{legendEntry{"candidate beyond the circle, not examined", cross}, beyond},
		{legendEntry{"false candidate: this branch is analytic there", ring(black, 5, 0.6)}, harmless},
		{legendEntry{"dominant singularity", dot(orange, 3.5)}, dominant},
	} {
		for _, z := range kind.points {
			kind.mark(c, p.place(real(z), imag(z)))
		}
		if len(kind.points) > 0 {
			legend = append(legend, kind.legendEntry)
		}
	}
	c.legend(complex(labelWidth, legendHeight-margin), start, legend)
	return c.bytes(), nil
}
