package newton

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// A reduction of p says that multiplier*p is the remainder plus the sum of each
// cofactor times its generator's relation. The multiplier is a product of
// leading coefficients of relations, and so a nonzero series.
type reduction struct {
	multiplier, remainder *poly.Poly
	cofactors             map[string]*poly.Poly
}

// reduce divides p by each relation, last generator first.
func (t tower) reduce(ctx context.Context, p *poly.Poly) (reduction, error) {
	r := reduction{multiplier: poly.Int(1), remainder: p, cofactors: map[string]*poly.Poly{}}
	for _, g := range slices.Backward(t) {
		if g.relation == nil || r.remainder.Degree(g.symbol) < g.degree() {
			continue
		}
		quo, rem, k, err := poly.CheckedPseudoDiv(ctx, r.remainder, g.relation, g.symbol)
		if err != nil {
			return r, err
		}
		scale, err := poly.CheckedPow(ctx, g.relation.Lead(g.symbol), k)
		if err != nil {
			return r, err
		}
		for symbol, cofactor := range r.cofactors {
			r.cofactors[symbol] = cofactor.Mul(scale)
		}
		r.cofactors[g.symbol], r.remainder, r.multiplier = quo, rem, r.multiplier.Mul(scale)
	}
	return r, ctx.Err()
}

// reduceParts reduces the numerator and the denominator, each on its own.
func (s *Series) reduceParts(ctx context.Context) (*Series, error) {
	num, err := s.tower.reduce(ctx, s.frac.Num())
	if err != nil {
		return nil, err
	}
	den, err := s.tower.reduce(ctx, s.frac.Den())
	if err != nil {
		return nil, err
	}
	f, err := poly.NewFrac(ctx, num.remainder.Mul(den.multiplier), den.remainder.Mul(num.multiplier))
	if err != nil {
		return nil, err
	}
	return over(f, s.tower), nil
}
