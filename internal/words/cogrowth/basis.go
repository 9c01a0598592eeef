package cogrowth

import (
	"context"
	"fmt"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/base/digraph"
	"github.com/gfverify/gfverify/internal/words/regular"
)

// A weighted automaton gives a word the sum, over its paths, of the products of
// their weights. Here that is always 1 for the words of a language, and else 0.
type weighted struct {
	start vector
	next  [][]vector // by state and letter
	final []int64
}

// A vector is an integer combination of states, in order.
type vector []coordinate

type coordinate struct {
	state  int
	weight int64
}

// inBasis writes an automaton in the basis in which state p stands for the
// difference between the languages of p and of parent[p], or for that of p if
// the parent is -1. Any forest gives a basis, and so the same language.
func inBasis(d *regular.DFA, letters int, parent []int) *weighted {
	addTo := func(sum map[int]int64, state int, weight int64) {
		for ; state >= 0; state = parent[state] {
			sum[state] += weight
		}
	}
	start := map[int]int64{}
	addTo(start, 0, 1)
	w := &weighted{start: newVector(start), next: make([][]vector, d.States()), final: make([]int64, d.States())}
	for state := range w.next {
		parts := vector{{state, 1}}
		if parent[state] >= 0 {
			parts = append(parts, coordinate{parent[state], -1})
		}
		for letter := range letters {
			sum := map[int]int64{}
			for _, part := range parts {
				if target, alive := d.Next(part.state, letter); alive {
					addTo(sum, target, part.weight)
				}
			}
			w.next[state] = append(w.next[state], newVector(sum))
		}
		for _, part := range parts {
			if d.Accepts(part.state) {
				w.final[state] += part.weight
			}
		}
	}
	return w
}

func newVector(sum map[int]int64) vector {
	var v vector
	for _, state := range slices.Sorted(maps.Keys(sum)) {
		if sum[state] != 0 {
			v = append(v, coordinate{state, sum[state]})
		}
	}
	return v
}

// ownBasis is the forest that leaves an automaton as it is.
func ownBasis(d *regular.DFA) []int { return slices.Repeat([]int{-1}, d.States()) }

// splittingBasis is a forest that breaks up the automaton's strongly connected
// components, on which the nonlinear part of the equations depends.
//
// States that only remember how a word ends (its last letters, or its last run
// of one letter) behave alike within their component. One of them stays in it.
// The differences from the others have at most one letter on their cycles, so
// they add only linear equations.
func splittingBasis(ctx context.Context, d *regular.DFA, letters int) ([]int, error) {
	parent := ownBasis(d)
	successors := func(state int) []int {
		targets := make([]int, letters)
		for letter := range targets {
			targets[letter], _ = d.Next(state, letter)
		}
		return targets
	}
	for _, component := range digraph.Components([]int{0}, successors) {
		// Prefer states that differ for no letter at all, free = -1.
		for free := -1; free < letters && len(component) > 1; free++ {
			if err := ctx.Err(); err != nil {
				return nil, err
			}
			if mergeAlike(component, successors, parent, free) {
				free = -2
			}
		}
	}
	return parent, nil
}

// mergeAlike gives a parent to the roots in a component that behave like an
// earlier root: each letter leads both out of the component, or both to the same
// root, or, if it is the free letter, to roots that again behave alike.
func mergeAlike(component []int, successors func(int) []int, parent []int, free int) (merged bool) {
	rootOf, class := map[int]int{}, map[int]int{} // both count from 1; 0 is outside
	var roots []int
	for _, state := range component {
		root := state
		for parent[root] >= 0 {
			root = parent[root]
		}
		if rootOf[state] = root + 1; root == state {
			roots, class[root+1] = append(roots, root), 1
		}
	}
	for classes := 0; ; {
		first, finer := map[string]int{}, map[int]int{}
		for _, root := range roots {
			targets := successors(root)
			for letter, target := range targets {
				if targets[letter] = rootOf[target]; letter == free {
					targets[letter] = class[rootOf[target]]
				}
			}
			key := fmt.Sprint(targets)
			if first[key] == 0 {
				first[key] = root + 1
			}
			finer[root+1] = first[key]
		}
		if class = finer; len(first) == classes {
			break
		}
		classes = len(first)
	}
	for _, root := range roots {
		if like := class[root+1] - 1; like != root {
			parent[root], merged = like, true
		}
	}
	return merged
}
