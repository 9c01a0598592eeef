package figure

import (
	"math"
	"strconv"
)

// An axis is a range of values, with some of them marked.
type axis struct {
	label     string
	low, high float64
	ticks     []tick
}

// A tick without a label is a minor one.
type tick struct {
	value float64
	label string
}

// linearAxis marks the multiples of 1, 2 or 5 times a power of ten.
func linearAxis(label string, low, high float64) axis {
	step := math.Pow(10, math.Floor(math.Log10((high-low)/8)))
	for _, factor := range []float64{2, 2.5, 2} {
		if (high-low)/step > 8 {
			step *= factor
		}
	}
	a := axis{label: label, low: low, high: high}
	for i := int(math.Ceil(low / step)); float64(i)*step <= high; i++ {
		a.ticks = append(a.ticks, tick{float64(i) * step, strconv.FormatFloat(float64(i)*step, 'g', 3, 64)})
	}
	return a
}

// logarithmicAxis runs over the decimal logarithms of the numbers from 1 to last.
func logarithmicAxis(label string, last int) axis {
	a := axis{label: label, high: math.Log10(float64(last))}
	for power := 1; power <= last; power *= 10 {
		a.ticks = append(a.ticks, tick{math.Log10(float64(power)), strconv.Itoa(power)})
		for n := 2 * power; n < 10*power && n <= last; n += power {
			a.ticks = append(a.ticks, tick{value: math.Log10(float64(n))})
		}
	}
	return a
}

// The room that labels take beside and below a chart.
const (
	labelWidth  = 66
	labelHeight = 44
)

// A chart is a rectangle of the page that shows two axes.
type chart struct {
	x, y         axis
	corner, size complex128
}

func (p chart) place(x, y float64) complex128 {
	return p.corner + complex(real(p.size)*(x-p.x.low)/(p.x.high-p.x.low), imag(p.size)*(y-p.y.low)/(p.y.high-p.y.low))
}

// axes draws the labelled axes of a chart, a little apart from it, and a light grid.
func (c *canvas) axes(p chart) {
	const gap, tickSize = 5, 10
	for _, t := range p.x.ticks {
		at := p.place(t.value, p.y.low)
		if t.label == "" {
			c.line(black, 0.5, at-gap*1i, at-(gap+3)*1i)
			continue
		}
		c.line(faint, 0.5, at, p.place(t.value, p.y.high))
		c.line(black, 0.5, at-gap*1i, at-(gap+6)*1i)
		c.text(at-(gap+16)*1i, centre, tickSize, t.label)
	}
	for _, t := range p.y.ticks {
		at := p.place(p.x.low, t.value)
		c.line(faint, 0.5, at, p.place(p.x.high, t.value))
		c.line(black, 0.5, at-gap, at-(gap+6))
		c.text(at-(gap+9+3.3i), end, tickSize, t.label)
	}
	across, up := complex(real(p.size), 0), complex(0, imag(p.size))
	c.line(black, 0.5, p.corner-gap*1i, p.corner-gap*1i+across)
	c.line(black, 0.5, p.corner-gap, p.corner-gap+up)
	c.text(p.corner+across/2-(labelHeight-8)*1i, centre, fontSize, p.x.label)
	side := p.corner + up/2 - (labelWidth - 16)
	c.add(`<g transform="rotate(-90,%s)">`, c.points(side))
	c.text(side, centre, fontSize, p.y.label)
	c.add("</g>")
}
