// Package polygcd finds greatest common divisors of integer polynomials.
package polygcd

import (
	"context"

	"github.com/gfverify/gfverify/internal/zpoly"
)

// Cofactors returns the primitive greatest common divisor of a and b, which are not 0, and the two quotients.
func Cofactors(ctx context.Context, a, b *zpoly.Poly) (g, abar, bbar *zpoly.Poly) {
	g = prs(ctx, a, b, 0)
	abar, _ = zpoly.Div(ctx, a, g)
	bbar, _ = zpoly.Div(ctx, b, g)
	return
}

func split(ctx context.Context, a *zpoly.Poly, v int) (c, p *zpoly.Poly) {
	c = zpoly.Zero(a.NumVars())
	for _, part := range a.Split(v) {
		c = prs(ctx, part.Coeff, c, v+1)
	}
	p, _ = zpoly.Div(ctx, a, c)
	_, p = p.Primitive()
	return
}

func prs(ctx context.Context, a, b *zpoly.Poly, v int) *zpoly.Poly {
	if b.IsZero() {
		_, a = a.Primitive()
		return a
	}
	if a.IsConstant() || b.IsConstant() {
		return zpoly.One(a.NumVars())
	}
	ca, a := split(ctx, a, v)
	cb, b := split(ctx, b, v)
	for {
		for a.Degree(v) >= b.Degree(v) {
			t := zpoly.Mul(ctx, a.Lead(v), zpoly.Power(a.NumVars(), v, a.Degree(v)-b.Degree(v)))
			a = zpoly.Mul(ctx, a, b.Lead(v)).Sub(zpoly.Mul(ctx, t, b))
		}
		if a.IsZero() {
			return zpoly.Mul(ctx, b, prs(ctx, ca, cb, v+1))
		}
		_, a = split(ctx, a, v)
		a, b = b, a
	}
}
