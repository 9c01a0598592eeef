// Package digraph finds the strongly connected components of a directed graph.
package digraph

import "slices"

// Components returns the strongly connected components that can be reached
// from the roots, each sorted, and each after all those that it points to.
// It is Tarjan's algorithm.
func Components(roots []int, successors func(v int) []int) [][]int {
	const finished = int(^uint(0) >> 1)
	var (
		components [][]int
		open       []int
		place      = map[int]int{} // position in open, or finished
		visit      func(v int) int
	)
	visit = func(v int) int {
		if at, seen := place[v]; seen {
			return at
		}
		own := len(open)
		place[v] = own
		open = append(open, v)
		lowest := own
		for _, w := range successors(v) {
			lowest = min(lowest, visit(w))
		}
		if lowest < own {
			return lowest
		}
		component := slices.Sorted(slices.Values(open[own:]))
		open = open[:own]
		for _, w := range component {
			place[w] = finished
		}
		components = append(components, component)
		return finished
	}
	for _, v := range roots {
		visit(v)
	}
	return components
}
