// Package polyfactor factors polynomials over the integers.
//
// One variable is handled modulo a prime, by Hensel lifting and recombination;
// several by lifting the factors of an image in one. Every factor is confirmed
// by exact arithmetic. Functions give up through package abort.
package polyfactor

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// Irreducible returns the irreducible factors of the normal polynomial f.
func Irreducible(ctx context.Context, f *zpoly.Poly) []Factor {
	var factors []Factor
	for _, part := range squarefreeParts(ctx, f) {
		for _, g := range split(ctx, part.Poly) {
			factors = append(factors, Factor{g, part.Power})
		}
	}
	return factors
}

// split returns the normal irreducible factors of a squarefree, primitive
// polynomial, each of which has all of its variables.
func split(ctx context.Context, f *zpoly.Poly) []*zpoly.Poly {
	main := lowestVariable(f)
	if f.Degree(main) == 1 {
		return []*zpoly.Poly{normal(f)}
	}
	if factors := splitSheared(ctx, f); factors != nil {
		return factors
	}
	abort.If(limit.Degree.Check(ctx, float64(slices.Max(f.Degrees())), "the polynomial to factor"))
	to, back := f.MainFirst(main)
	moved := f.Move(len(back), to)
	var factors []*zpoly.Poly
	switch least, greatest := moved.TotalDegrees(); {
	case len(back) == 1:
		factors = splitUnivariate(ctx, normal(moved), subsetCutoff)
	case least == greatest:
		factors = splitHomogeneous(ctx, moved)
	default:
		factors = splitMultivariate(ctx, normal(moved))
	}
	for i, g := range factors {
		factors[i] = normal(g.Move(f.NumVars(), back))
	}
	return factors
}

// splitHomogeneous sets the last variable to 1. The factors are homogeneous too,
// and not divisible by it, so each can be restored.
func splitHomogeneous(ctx context.Context, f *zpoly.Poly) []*zpoly.Poly {
	last := f.NumVars() - 1
	factors := split(ctx, f.MapExps(slices.Max(f.Degrees()), func(exps []int) { exps[last] = 0 }))
	for i, g := range factors {
		_, degree := g.TotalDegrees()
		factors[i] = g.MapExps(degree, func(exps []int) {
			exps[last] = degree
			for _, e := range exps[:last] {
				exps[last] -= e
			}
		})
	}
	return factors
}

func normal(f *zpoly.Poly) *zpoly.Poly {
	_, f = f.Primitive()
	return f
}

// product multiplies at least one polynomial, by halves.
func product[P *zpoly.Poly | padic](all []P, mul func(a, b P) P) P {
	if len(all) == 1 {
		return all[0]
	}
	return mul(product(all[:len(all)/2], mul), product(all[len(all)/2:], mul))
}
