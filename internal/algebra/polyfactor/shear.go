package polyfactor

import (
	"context"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
)

// A shear takes times the exponent of variable by from that of variable of, in
// every term. It can be undone, so up to monomials it maps factors to factors.
type shear struct{ of, by, times int }

// splitSheared is split for a polynomial that is much smaller in other variables,
// as x^9*y^9 - z^9 is in x*y/z. For any other it returns nil.
func splitSheared(ctx context.Context, f *zpoly.Poly) []*zpoly.Poly {
	shears, g := shrink(f)
	if 2*box(g) > box(f) {
		return nil
	}
	var factors []*zpoly.Poly
	for _, factor := range Irreducible(ctx, normal(g)) {
		columns := exponents(factor.Poly)
		for _, s := range slices.Backward(shears) {
			shear{s.of, s.by, -s.times}.apply(columns)
		}
		factors = append(factors, normal(withExponents(factor.Poly, columns)))
	}
	return factors
}

// shrink shears for as long as that narrows the range of some exponent.
func shrink(f *zpoly.Poly) (shears []shear, _ *zpoly.Poly) {
	columns := exponents(f)
	for before := -1; len(shears) > before; {
		before = len(shears)
		for of := range columns {
			for by := range columns {
				s, was := shear{of, by, slope(columns[by], columns[of])}, slices.Clone(columns[of])
				if of == by || s.times == 0 {
					continue
				}
				if s.apply(columns); spread(columns[of]) < spread(was) {
					shears = append(shears, s)
				} else {
					columns[of] = was
				}
			}
		}
	}
	if shears == nil {
		return nil, f
	}
	return shears, withExponents(f, columns)
}

func (s shear) apply(columns [][]int) {
	for i, e := range columns[s.by] {
		columns[s.of][i] -= s.times * e
	}
}

// slope proposes the multiple of x that is nearest to y, by least squares.
func slope(x, y []int) int {
	var n, sumX, sumY, xx, xy float64
	for i := range x {
		u, v := float64(x[i]-x[0]), float64(y[i]-y[0])
		n, sumX, sumY, xx, xy = n+1, sumX+u, sumY+v, xx+u*u, xy+u*v
	}
	if xx == 0 {
		return 0
	}
	return int(math.Round((n*xy - sumX*sumY) / (n*xx - sumX*sumX)))
}

func spread(column []int) int { return slices.Max(column) - slices.Min(column) }

// box returns the number of monomials within the degrees of f.
func box(f *zpoly.Poly) float64 {
	count := 1.0
	for _, degree := range f.Degrees() {
		count *= float64(degree + 1)
	}
	return count
}

// exponents returns a column for each variable, with its exponent in each term.
func exponents(f *zpoly.Poly) [][]int {
	columns := make([][]int, f.NumVars())
	for _, exps := range f.All() {
		for v, e := range exps {
			columns[v] = append(columns[v], e)
		}
	}
	return columns
}

// withExponents gives the terms of f new exponents, each column lowered to start at 0.
func withExponents(f *zpoly.Poly, columns [][]int) *zpoly.Poly {
	low, degree, term := make([]int, len(columns)), 0, 0
	for v, column := range columns {
		low[v], degree = slices.Min(column), max(degree, spread(column))
	}
	return f.MapExps(degree, func(exps []int) {
		for v, column := range columns {
			exps[v] = column[term] - low[v]
		}
		term++
	})
}
