package diagram

import (
	"cmp"
	"slices"
	"unicode/utf8"
)

// Lengths are in pixels. They are integers, so that every processor draws the same.
const (
	characterWidth = 7
	lineHeight     = 15
	gap            = 14
	sweeps         = 8
)

// A point is a node, or a place where an edge passes a layer.
type point struct {
	layer, x, y   int
	width, height int
	round         bool
	loopRoom      int      // to its right
	neighbours    [2][]int // in the layer above, and in the one below
}

// A layout sets a graph in layers, after Sugiyama, Tagawa and Toda.
type layout struct {
	points        []point // the nodes come first
	routes        [][]int // for each edge its points, from tail to head
	layers        [][]int
	width, height int
}

func textWidth(text string) int { return characterWidth * utf8.RuneCountInString(text) }

// depths numbers the layers so that the ends of an edge differ, and an edge on no cycle points down.
func (g Graph) depths() []int {
	next := make([][]int, len(g.Nodes))
	for _, e := range g.Edges {
		next[e.From] = append(next[e.From], e.To)
	}
	var finished []int
	seen := make([]bool, len(g.Nodes))
	var visit func(int)
	visit = func(v int) {
		if !seen[v] {
			seen[v] = true
			for _, w := range next[v] {
				visit(w)
			}
			finished = append(finished, v)
		}
	}
	for v := range g.Nodes {
		visit(v)
	}
	// Only an edge that closes a cycle goes against the reverse order of finishing.
	slices.Reverse(finished)
	position := make([]int, len(g.Nodes))
	for i, v := range finished {
		position[v] = i
	}
	depth := make([]int, len(g.Nodes))
	for _, v := range finished {
		for _, w := range next[v] {
			if position[w] > position[v] {
				depth[w] = max(depth[w], depth[v]+1)
			}
		}
	}
	// A node that nothing leads to sinks to just above the first one that it leads to.
	for v, targets := range next {
		if depth[v] == 0 && len(targets) > 0 {
			depth[v] = max(0, depth[slices.MinFunc(targets, func(a, b int) int { return depth[a] - depth[b] })]-1)
		}
	}
	return depth
}

// layOut returns nil if the drawing would need more than maxPoints.
func (g Graph) layOut() *layout {
	stride := 1
	if slices.ContainsFunc(g.Edges, func(e Edge) bool { return e.Label != "" }) {
		stride = 2 // the labels have layers of their own
	}
	l := &layout{}
	for v, depth := range g.depths() {
		p := point{layer: stride * depth, height: lineHeight*len(g.Nodes[v].Lines) + gap, round: g.Nodes[v].Round}
		for _, line := range g.Nodes[v].Lines {
			p.width = max(p.width, p.height, textWidth(line)+gap)
		}
		l.points = append(l.points, p)
	}
	for _, e := range g.Edges {
		if l.route(e); len(l.points) > maxPoints {
			return nil
		}
	}
	for v, p := range l.points {
		for len(l.layers) <= p.layer {
			l.layers = append(l.layers, nil)
		}
		l.layers[p.layer] = append(l.layers[p.layer], v)
	}
	l.arrange()
	l.stack(gap + 2*gap/stride)
	return l
}

func (l *layout) route(e Edge) {
	route := []int{e.From}
	if e.From == e.To {
		l.points[e.From].loopRoom = loopWidth + textWidth(e.Label)
		l.routes = append(l.routes, route)
		return
	}
	last := l.points[e.To].layer
	step := cmp.Compare(last, l.points[e.From].layer)
	for layer := l.points[e.From].layer + step; layer != last; layer += step {
		p := point{layer: layer}
		if len(route) == 1 && e.Label != "" {
			p.width, p.height = textWidth(e.Label), lineHeight
		}
		route, l.points = append(route, len(l.points)), append(l.points, p)
	}
	route = append(route, e.To)
	for i := 1; i < len(route); i++ {
		upper, lower := route[i-1], route[i]
		if step < 0 {
			upper, lower = lower, upper
		}
		l.points[upper].neighbours[1] = append(l.points[upper].neighbours[1], lower)
		l.points[lower].neighbours[0] = append(l.points[lower].neighbours[0], upper)
	}
	l.routes = append(l.routes, route)
}

// arrange sweeps down and up, and moves each point towards the mean of its neighbours in the layer just done.
func (l *layout) arrange() {
	for _, layer := range l.layers {
		l.spread(layer)
	}
	for sweep := range sweeps {
		side, layers := sweep%2, slices.Clone(l.layers)
		if side == 1 {
			slices.Reverse(layers)
		}
		for _, layer := range layers {
			for _, v := range layer {
				if neighbours := l.points[v].neighbours[side]; len(neighbours) > 0 {
					sum := 0
					for _, w := range neighbours {
						sum += l.points[w].x
					}
					l.points[v].x = sum / len(neighbours)
				}
			}
			slices.SortStableFunc(layer, func(v, w int) int { return l.points[v].x - l.points[w].x })
			l.spread(layer)
		}
	}
}

// spread parts the points of a layer. Pushing them all right keeps them apart, and so does
// pushing them all left, and therefore so does the mean of the two.
func (l *layout) spread(layer []int) {
	room := func(i int) int {
		a, b := l.points[layer[i]], l.points[layer[i+1]]
		return (a.width+b.width)/2 + a.loopRoom + gap
	}
	right := make([]int, len(layer))
	for i, v := range layer {
		right[i] = l.points[v].x
	}
	left := slices.Clone(right)
	for i := 1; i < len(layer); i++ {
		j := len(layer) - 1 - i
		right[i], left[j] = max(right[i], right[i-1]+room(i-1)), min(left[j], left[j+1]-room(j))
	}
	for i, v := range layer {
		l.points[v].x = (left[i] + right[i]) >> 1
	}
}

// stack sets the layers one under another, and moves the whole into view.
func (l *layout) stack(between int) {
	left := l.points[0].x
	for _, p := range l.points {
		left = min(left, p.x-p.width/2)
	}
	for _, layer := range l.layers {
		height := 0
		for _, v := range layer {
			height = max(height, l.points[v].height)
		}
		for _, v := range layer {
			p := &l.points[v]
			if p.x, p.y = p.x-left+2, l.height+2+height/2; p.width == 0 {
				p.height = height // an edge goes straight past the nodes
			}
			l.width = max(l.width, p.x+p.width/2+p.loopRoom+2)
		}
		l.height += height + between
	}
	l.height += 4 - between
}
