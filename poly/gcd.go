package poly

import (
	"context"

	"github.com/gfverify/gfverify/internal/algebra/polygcd"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// GCD returns the greatest common divisor of p and q, with coprime integer
// coefficients the first of which is positive. That of 0 and 0 is 0.
func GCD(ctx context.Context, p, q *Poly) (g *Poly, err error) {
	defer abort.Catch(&err)
	if p.IsZero() || q.IsZero() {
		_, g = p.Add(q).Primitive()
		return g, nil
	}
	g, _, _ = cofactors(ctx, p, q)
	return g, nil
}

// cofactors returns the greatest common divisor of p and q, which are not 0,
// and their quotients by it.
func cofactors(ctx context.Context, p, q *Poly) (g, restP, restQ *Poly) {
	if len(p.vars) == 0 || len(q.vars) == 0 {
		return one, p, q
	}
	vars, a, b := together(p, q)
	common, a, b := polygcd.Cofactors(ctx, a, b)
	if common.IsOne() {
		return one, p, q
	}
	return integral(vars, common), newPoly(vars, a, p.den()), newPoly(vars, b, q.den())
}
