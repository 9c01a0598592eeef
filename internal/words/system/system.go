// Package system solves the fixed-point equations of grammars exactly.
//
// A system X = F(x, X) is proper if F(0, 0) = 0 and no unknown depends on itself
// through terms that are a bare unknown. Then each coefficient of a solution
// without constant terms follows from earlier ones, so there is exactly one. It
// is found by components: linear ones by Gaussian elimination, and the others
// from a small core of unknowns, whose equations come from resultants.
package system

import (
	"cmp"
	"context"
	"math/big"
	"slices"
	"strconv"

	"github.com/gfverify/gfverify/internal/base/digraph"
)

// A Term is an integer times at most one variable times at most two unknowns.
type Term struct {
	Coeff    *big.Int
	Var      string // "" for none
	Unknowns []int
}

// A System says that each unknown is the sum of its terms. It must be proper.
type System [][]Term

// uses lists the unknowns on the right side of one equation.
func (s System) uses(unknown int) []int {
	var used []int
	for _, t := range s[unknown] {
		used = append(used, t.Unknowns...)
	}
	return used
}

// simplified returns a smaller system with the same unknown 0.
func (s System) simplified(ctx context.Context) (System, error) {
	for {
		merged, err := s.trimmed().merged(ctx)
		if err != nil || len(merged) == len(s) {
			return merged, err
		}
		s = merged
	}
}

// trimmed drops the unknowns that are zero because every term of theirs holds
// another such unknown, and those that unknown 0 does not depend on.
func (s System) trimmed() System {
	nonzero := make([]bool, len(s))
	vanishes := func(t Term) bool {
		return slices.ContainsFunc(t.Unknowns, func(u int) bool { return !nonzero[u] })
	}
	order := slices.Concat(digraph.Components([]int{0}, s.uses)...)
	for changed := true; changed; {
		changed = false
		for _, u := range slices.Backward(order) {
			if !nonzero[u] && slices.ContainsFunc(s[u], func(t Term) bool { return !vanishes(t) }) {
				nonzero[u], changed = true, true
			}
		}
		slices.Reverse(order)
	}
	kept, numbers := []int{0}, map[int]int{0: 0}
	var result System
	for i := 0; i < len(kept); i++ {
		terms := slices.DeleteFunc(slices.Clone(s[kept[i]]), vanishes)
		result = append(result, renumber(terms, func(u int) int {
			if _, known := numbers[u]; !known {
				numbers[u], kept = len(kept), append(kept, u)
			}
			return numbers[u]
		}))
	}
	return result
}

// merged identifies as many unknowns as it can such that identified unknowns
// have the same equation. A solution of the result then solves s, and so is its
// one solution. Classes are numbered by their first members.
func (s System) merged(ctx context.Context) (System, error) {
	class := make([]int, len(s))
	for {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		var result System
		finer, numbers := make([]int, len(s)), map[string]int{}
		for u := range s {
			terms := renumber(s[u], func(v int) int { return class[v] })
			key := signature(class[u], terms)
			if _, known := numbers[key]; !known {
				numbers[key], result = len(result), append(result, terms)
			}
			finer[u] = numbers[key]
		}
		if slices.Equal(finer, class) {
			return result, nil
		}
		class = finer
	}
}

// renumber renames the unknowns of a sum, sorts it and adds up like terms.
func renumber(terms []Term, number func(int) int) []Term {
	terms = slices.Clone(terms)
	unknowns := make([]int, 0, 2*len(terms))
	for i, t := range terms {
		start := len(unknowns)
		for _, u := range t.Unknowns {
			unknowns = append(unknowns, number(u))
		}
		terms[i].Unknowns = slices.Clip(unknowns[start:])
		slices.Sort(terms[i].Unknowns)
	}
	slices.SortFunc(terms, compareTerms)
	sum := terms[:0]
	for _, t := range terms {
		if last := len(sum) - 1; last >= 0 && compareTerms(sum[last], t) == 0 {
			sum[last].Coeff = new(big.Int).Add(sum[last].Coeff, t.Coeff)
		} else {
			sum = append(sum, t)
		}
	}
	return slices.DeleteFunc(sum, func(t Term) bool { return t.Coeff.Sign() == 0 })
}

func compareTerms(a, b Term) int {
	return cmp.Or(cmp.Compare(a.Var, b.Var), slices.Compare(a.Unknowns, b.Unknowns))
}

func signature(class int, terms []Term) string {
	key := strconv.AppendInt(nil, int64(class), 36)
	for _, t := range terms {
		key = append(key, ';')
		if t.Coeff.IsInt64() {
			key = strconv.AppendInt(key, t.Coeff.Int64(), 16)
		} else {
			key = t.Coeff.Append(key, 16)
		}
		key = append(append(append(key, ' '), t.Var...), 0)
		for _, u := range t.Unknowns {
			key = strconv.AppendInt(append(key, ' '), int64(u), 36)
		}
	}
	return string(key)
}
