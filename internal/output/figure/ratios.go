package figure

import (
	"maps"
	"math"
	"slices"
)

// Ratios draws each coefficient over its asymptotic estimate, by index.
func Ratios(ratios map[int]float64) ([]byte, error) {
	var shown []int
	last, low, high := 10, 0.0, 1.0
	for _, n := range slices.Sorted(maps.Keys(ratios)) {
		last = max(last, n)
		// The first few can be far off, and would flatten the rest.
		if ratio := ratios[n]; n > 0 && -3 < ratio && ratio < 3 {
			shown, low, high = append(shown, n), min(low, ratio), max(high, ratio)
		}
	}
	const width, height = 520, 300
	c := newCanvas(width, height)
	p := chart{
		x: logarithmicAxis("n", last), y: linearAxis("exact term / estimate", low, high+0.1),
		corner: complex(labelWidth, labelHeight), size: complex(width-labelWidth-1.5*margin, height-labelHeight-margin),
	}
	c.axes(p)
	c.line(orange, 1, p.place(p.x.low, 1), p.place(p.x.high, 1))
	for _, n := range shown {
		dot(blue, 1.5)(c, p.place(math.Log10(float64(n)), ratios[n]))
	}
	return c.bytes(), nil
}
