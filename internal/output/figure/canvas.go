package figure

import (
	"bytes"
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
)

const (
	margin   = 12
	fontSize = 12
)

// Blue and orange stay apart for colour-blind readers.
const (
	blue   = "#0072b2"
	orange = "#d55e00"
	black  = "#000"
	grey   = "#5a5a5a"
	faint  = "#e1e1e1"
)

// An anchor says which part of a text stands at its place.
type anchor string

const (
	start  anchor = "start"
	centre anchor = "middle"
	end    anchor = "end"
)

// A canvas is an SVG page. A place on it is a complex number, in points from the lower left corner.
type canvas struct {
	width, height float64
	out           bytes.Buffer
}

// newCanvas starts a white page, which stays legible in a dark theme.
func newCanvas(width, height float64) *canvas {
	c := &canvas{width: width, height: height}
	c.add(`<svg xmlns="http://www.w3.org/2000/svg" width="%gpt" height="%gpt" viewBox="0 0 %[1]g %[2]g" font-family="Liberation Serif, Times New Roman, serif">`, width, height)
	c.add(`<rect width="%g" height="%g" fill="#fff"/>`, width, height)
	return c
}

func (c *canvas) add(format string, args ...any) { fmt.Fprintf(&c.out, format+"\n", args...) }

// bytes ends the page.
func (c *canvas) bytes() []byte {
	c.add("</svg>")
	return c.out.Bytes()
}

// length rounds twice, so that the last bits, which differ among processors, cannot tip a tie.
func length(x float64) string {
	return strconv.FormatFloat(math.Round(math.Round(x*1e6)/1e4)/100, 'f', -1, 64)
}

func (c *canvas) xy(z complex128) (x, y string) { return length(real(z)), length(c.height - imag(z)) }

func (c *canvas) points(places ...complex128) string {
	pairs := make([]string, len(places))
	for i, z := range places {
		x, y := c.xy(z)
		pairs[i] = x + "," + y
	}
	return strings.Join(pairs, " ")
}

func (c *canvas) stroke(colour string, width float64, path string) {
	c.add(`<path d="%s" fill="none" stroke="%s" stroke-width="%g"/>`, path, colour, width)
}

func (c *canvas) line(colour string, width float64, from, to complex128) {
	c.stroke(colour, width, "M"+c.points(from, to))
}

func (c *canvas) circle(at complex128, radius float64, paint string) {
	x, y := c.xy(at)
	c.add(`<circle cx="%s" cy="%s" r="%s" %s/>`, x, y, length(radius), paint)
}

// text writes with its baseline at the place.
func (c *canvas) text(at complex128, a anchor, size float64, text string) {
	x, y := c.xy(at)
	c.add(`<text x="%s" y="%s" text-anchor="%s" font-size="%g">%s</text>`, x, y, a, size, html.EscapeString(text))
}

// A mark draws a small shape around a place.
type mark func(c *canvas, at complex128)

func dot(colour string, radius float64) mark {
	return func(c *canvas, at complex128) { c.circle(at, radius, `fill="`+colour+`"`) }
}

func ring(colour string, radius, width float64) mark {
	return func(c *canvas, at complex128) {
		c.circle(at, radius, fmt.Sprintf(`fill="none" stroke="%s" stroke-width="%g"`, colour, width))
	}
}

func cross(c *canvas, at complex128) {
	const arm = 2.5 + 2.5i
	c.line(grey, 0.8, at-arm, at+arm)
	c.line(grey, 0.8, at-arm*1i, at+arm*1i)
}

func dash(colour string) mark {
	return func(c *canvas, at complex128) { c.line(colour, 1.2, at-10, at+10) }
}

type legendEntry struct {
	label string
	mark  mark
}

// legend writes a column of marks downwards, with labels that start or end beside them.
func (c *canvas) legend(at complex128, a anchor, entries []legendEntry) {
	beside := 15 - 4i
	if a == end {
		beside = -15 - 4i
	}
	for _, entry := range entries {
		entry.mark(c, at)
		c.text(at+beside, a, fontSize, entry.label)
		at -= 16i
	}
}
