// Package diagram draws a directed graph as SVG for an HTML page, or describes it to Mermaid.
package diagram

import (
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

// arrow returns the paths of an edge and of its head. An edge that points up
// meets its nodes off centre, so that its head is not taken for that of another.
func (l *layout) arrow(route []int) (line, head string) {
	first, last := l.points[route[0]], l.points[route[len(route)-1]]
	if len(route) == 1 {
		x := first.x + first.width/2
		return fmt.Sprintf("M%d %dc%d -18 %[3]d 26 5 11", x-1, first.y-5, loopWidth+2), fmt.Sprintf("M%d %dl8 -1 -2 7z", x-1, first.y+4)
	}
	down, aside := 1, 0
	if last.y < first.y {
		down, aside = -1, 7
	}
	const headLength = 7
	x, y := first.x+aside, first.y+down*(first.height/2-aside/4)
	line = fmt.Sprintf("M%d %d", x, y)
	for _, v := range route[1:] {
		p := l.points[v]
		entry, exit := p.y-down*p.height/2, p.y+down*p.height/2
		if v == route[len(route)-1] {
			p.x, entry = p.x-aside, entry-down*(headLength-aside/4)
			exit = entry
		}
		line += fmt.Sprintf("C%d %d %d %[2]d %[3]d %dV%d", x, (y+entry)/2, p.x, entry, exit)
		x, y = p.x, exit
	}
	return line, fmt.Sprintf("M%d %dh8l-4 %dz", x-4, y, down*headLength)
}
