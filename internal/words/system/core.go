package system

import (
	"context"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/base/digraph"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// components orders the sorted members by their dependence on one another,
// treating all other unknowns as known.
func (s System) components(members []int) [][]int {
	return digraph.Components(members, func(u int) []int {
		return slices.DeleteFunc(s.uses(u), func(v int) bool { return !holds(members, v) })
	})
}

func holds(sorted []int, u int) bool {
	_, found := slices.BinarySearch(sorted, u)
	return found
}

func without(members []int, dropped ...int) []int {
	return slices.DeleteFunc(slices.Clone(members), func(u int) bool { return slices.Contains(dropped, u) })
}

// nonlinearity counts the terms that multiply two unknowns of their own
// component. With none, the members follow from linear systems alone.
func (s System) nonlinearity(members []int) int {
	count := 0
	for _, component := range s.components(members) {
		for _, u := range component {
			for _, t := range s[u] {
				if len(t.Unknowns) == 2 && holds(component, t.Unknowns[0]) && holds(component, t.Unknowns[1]) {
					count++
				}
			}
		}
	}
	return count
}

// fingerprintTerms is how many terms tell candidates for a core apart.
const fingerprintTerms = 12

// findCore picks a few members of a component such that, given those, the rest
// is linear. Ties go by the unknowns' series and not by their numbers, so that
// the same component gets the same core in any system.
func (s *solver) findCore(ctx context.Context, component []int) ([]int, error) {
	var core []int
	for least := s.nonlinearity(component); least > 0; {
		// The degree is exponential in the size of the core, and grows with what lies between.
		if math.Ldexp(float64(len(component)), len(core)+2) > float64(limit.Degree.Of(ctx)) {
			return nil, tooLarge("have too many nonlinear unknowns")
		}
		var best int
		var bestPrint []uint64
		rest := without(component, core...)
		for _, u := range rest {
			terms, err := s.shadow.upTo(ctx, u, fingerprintTerms)
			if err != nil {
				return nil, err
			}
			terms = terms[:fingerprintTerms]
			if left := s.nonlinearity(without(rest, u)); bestPrint == nil || left < least || left == least && slices.Compare(terms, bestPrint) > 0 {
				best, bestPrint, least = u, terms, left
			}
		}
		core = append(core, best)
	}
	for _, u := range slices.Clone(core) {
		if smaller := without(core, u); s.nonlinearity(without(component, smaller...)) == 0 {
			core = smaller
		}
	}
	return core, nil
}
