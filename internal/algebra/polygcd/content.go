package polygcd

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
)

// Content returns the greatest common divisor of the coefficients of the powers
// of v in f, which no variable divides, and the quotient of f by it.
func Content(ctx context.Context, f *zpoly.Poly, v int) (content, rest *zpoly.Poly) {
	if f.Lead(v).Len() == 1 { // the content divides a monomial
		return zpoly.One(f.NumVars()), f
	}
	content = ofAll(ctx, coefficients(f, v))
	rest, _ = zpoly.Div(ctx, f, content)
	return content, rest
}

func coefficients(f *zpoly.Poly, v int) []*zpoly.Poly {
	var coeffs []*zpoly.Poly
	for _, part := range f.Split(v) {
		coeffs = append(coeffs, part.Coeff)
	}
	return coeffs
}

// ofAll returns the greatest common divisor of nonzero polynomials, starting with the shortest.
func ofAll(ctx context.Context, all []*zpoly.Poly) *zpoly.Poly {
	slices.SortStableFunc(all, func(a, b *zpoly.Poly) int { return a.Len() - b.Len() })
	_, g := all[0].Primitive()
	for _, f := range all[1:] {
		if g.IsOne() {
			break
		}
		g, _, _ = Cofactors(ctx, g, f)
	}
	return g
}
