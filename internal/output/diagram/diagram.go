// Package diagram draws a directed graph as SVG for an HTML page, or describes it to Mermaid.
package diagram

import (
	"cmp"
	"fmt"
	"html"
	"strings"
)

// A Graph has at least one node.
type Graph struct {
	Title    string
	Sideways bool // Mermaid draws it from left to right
	Nodes    []Node
	Edges    []Edge
}

// A Node is a box, or a disc, with lines of text.
type Node struct {
	Name  string // letters and digits that identify it to Mermaid
	Lines []string
	Round bool
	Group string // Mermaid frames neighbours in the list that share one
	Class string // for the page's style sheet
	Link  string // the id of a place in the page
}

// An Edge joins two nodes, given by their positions in the list.
type Edge struct {
	From, To int
	Label    string
}

// Past these a drawing cannot be read.
const (
	maxPoints = 2000
	maxWidth  = 2400
)

const loopWidth = 28

// Style is the CSS that the result of [Graph.SVG] needs. The page sets --paper to its background.
const Style = `.diagram { font: 11.5px ui-monospace, monospace; text-anchor: middle; }
.diagram text, .diagram .head { fill: currentColor; }
.diagram .edge { fill: none; stroke: currentColor; opacity: .65; }
.diagram rect { fill: var(--paper); stroke: currentColor; }
.diagram .label { paint-order: stroke; stroke: var(--paper); stroke-width: 6px; }
`

// SVG returns an element for an HTML page, unless the graph is too large.
func (g Graph) SVG() (string, bool) {
	l := g.layOut()
	if l == nil || l.width > maxWidth {
		return "", false
	}
	var out strings.Builder
	add := func(format string, args ...any) { fmt.Fprintf(&out, format+"\n", args...) }
	add(`<svg class="diagram" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" style="--least: %dpx" role="group" aria-label="%s">`,
		l.width, l.height, 2*l.width/3, html.EscapeString(g.Title))
	for _, route := range l.routes {
		line, head := l.arrow(route)
		add(`<path class="edge" d="%s"/><path class="head" d="%s"/>`, line, head)
	}
	for i, e := range g.Edges {
		if e.Label == "" {
			continue
		}
		p := l.points[e.From]
		if p.x += p.width/2 + loopWidth + textWidth(e.Label)/2; e.From != e.To {
			p = l.points[l.routes[i][1]]
		}
		add(`<text class="label" x="%d" y="%d">%s</text>`, p.x, p.y+4, html.EscapeString(e.Label))
	}
	for v, n := range g.Nodes {
		p, radius, tag, link := l.points[v], 4, "g", ""
		if n.Round {
			radius = p.height / 2
		}
		if n.Link != "" {
			tag, link = "a", ` href="#`+html.EscapeString(n.Link)+`"`
		}
		add(`<%s%s class="%s"><rect x="%d" y="%d" width="%d" height="%d" rx="%d"/>`,
			tag, link, html.EscapeString(n.Class), p.x-p.width/2, p.y-p.height/2, p.width, p.height, radius)
		for i, line := range n.Lines {
			add(`<text x="%d" y="%d">%s</text>`, p.x, p.y+4+lineHeight*(2*i+1-len(n.Lines))/2, html.EscapeString(line))
		}
		add("</%s>", tag)
	}
	return out.String() + "</svg>", true
}

// port returns where an edge that comes from a point meets a node, as offsets from the centre.
// It leans towards that point, so that edges meet a node apart.
func (p point) port(from point) (across, away int) {
	across = max(-p.width/3, min((from.x-p.x)/2, p.width/3))
	if p.round {
		return across, p.height/2 - across*across/p.height
	}
	return across, p.height / 2
}

// arrow returns the paths of an edge and of its head.
func (l *layout) arrow(route []int) (line, head string) {
	first, last := l.points[route[0]], l.points[route[len(route)-1]]
	if len(route) == 1 {
		x := first.x + first.width/2
		return fmt.Sprintf("M%d %dc%d -18 %[3]d 26 5 11", x-1, first.y-5, loopWidth+2), fmt.Sprintf("M%d %dl8 -1 -2 7z", x-1, first.y+4)
	}
	const headLength = 7
	down := cmp.Compare(last.y, first.y)
	across, away := first.port(l.points[route[1]])
	x, y := first.x+across, first.y+down*away
	line = fmt.Sprintf("M%d %d", x, y)
	curve := func(toX, toY int) { line += fmt.Sprintf("C%d %d %d %[2]d %[3]d %d", x, (y+toY)/2, toX, toY) }
	for _, v := range route[1 : len(route)-1] {
		p := l.points[v]
		curve(p.x, p.y-down*p.height/2)
		x, y = p.x, p.y+down*p.height/2
		line += fmt.Sprint("V", y)
	}
	across, away = last.port(l.points[route[len(route)-2]])
	endX, endY := last.x+across, last.y-down*(away+headLength)
	curve(endX, endY)
	return line, fmt.Sprintf("M%d %dh8l-4 %dz", endX-4, endY, down*headLength)
}
