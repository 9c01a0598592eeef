package diagram

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"
)

func randomGraph(random *rand.Rand, acyclic bool) (g Graph) {
	for range 1 + random.IntN(12) {
		g.Nodes = append(g.Nodes, Node{Lines: []string{strings.Repeat("a", 1+random.IntN(12))}})
	}
	rank := random.Perm(len(g.Nodes))
	for range random.IntN(25) {
		e := Edge{From: random.IntN(len(g.Nodes)), To: random.IntN(len(g.Nodes))}
		if !acyclic {
			e.Label = "0, 1"
		}
		if !acyclic || rank[e.From] < rank[e.To] {
			g.Edges = append(g.Edges, e)
		}
	}
	return g
}

func TestNothingOverlapsAndEveryEdgeIsDrawn(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for round := range 400 {
		acyclic := round%2 == 0
		g := randomGraph(random, acyclic)
		l := g.layOut()
		for i, p := range l.points {
			if p.x < p.width/2 || p.x+p.width/2 > l.width || p.y < p.height/2 || p.y+p.height/2 > l.height {
				t.Fatalf("%v is outside the drawing of %v", p, g)
			}
			for _, q := range l.points[:i] {
				if 2*max(p.x-q.x, q.x-p.x) <= p.width+q.width && 2*max(p.y-q.y, q.y-p.y) <= p.height+q.height {
					t.Fatalf("%v meets %v in %v", p, q, g)
				}
			}
		}
		for i, e := range g.Edges {
			if route := l.routes[i]; route[0] != e.From || route[len(route)-1] != e.To || acyclic && l.points[e.From].y >= l.points[e.To].y {
				t.Fatalf("%v goes by %v in %v", e, route, g)
			}
		}
		if svg, _ := g.SVG(); strings.Count(svg, `"head"`) != len(g.Edges) {
			t.Fatalf("%v is drawn as %s", g, svg)
		}
	}
}

func TestALargeGraphIsRefused(t *testing.T) {
	for edges, want := range map[int]bool{500: true, 501: false} {
		star := Graph{Nodes: []Node{{Name: "hub", Lines: []string{"hub"}}}}
		for i := 1; i <= edges; i++ {
			star.Nodes, star.Edges = append(star.Nodes, Node{Name: fmt.Sprint("n", i), Lines: []string{"a"}}), append(star.Edges, Edge{To: i})
		}
		_, charted := star.Mermaid()
		if _, drawn := star.SVG(); charted != want || drawn {
			t.Errorf("with %d edges: Mermaid %v, SVG %v", edges, charted, drawn)
		}
	}
}
