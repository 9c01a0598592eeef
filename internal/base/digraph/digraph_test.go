package digraph

import (
	"math/rand/v2"
	"testing"
)

func TestComponentsFollowReachability(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 300 {
		const n = 8
		var reaches [n][n]bool
		edges := make([][]int, n)
		for range random.IntN(3 * n) {
			from, to := random.IntN(n), random.IntN(n)
			edges[from], reaches[from][to] = append(edges[from], to), true
		}
		for via := range n {
			reaches[via][via] = true
			for from := range n {
				for to := range n {
					reaches[from][to] = reaches[from][to] || reaches[from][via] && reaches[via][to]
				}
			}
		}
		place := map[int]int{}
		for i, component := range Components([]int{0}, func(v int) []int { return edges[v] }) {
			for _, v := range component {
				place[v] = i
			}
		}
		for v := range n {
			if _, listed := place[v]; listed != reaches[0][v] {
				t.Fatalf("%v: vertex %d listed: %v", edges, v, listed)
			}
		}
		for v := range place {
			for w := range place {
				if together := reaches[v][w] && reaches[w][v]; together != (place[v] == place[w]) || reaches[v][w] && place[w] > place[v] {
					t.Fatalf("%v: vertices %d and %d are in components %d and %d", edges, v, w, place[v], place[w])
				}
			}
		}
	}
}
