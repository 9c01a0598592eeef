package newton

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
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

// Reduce rewrites s with the least degree in each generator. With one generator
// it also clears that from the denominator, which makes the form unique.
func (s *Series) Reduce(ctx context.Context) (*Series, error) {
	s, err := s.reduceParts(ctx)
	if err != nil || len(s.tower) != 1 || !s.tower[0].absolute() || !s.frac.Den().Has(s.tower[0].symbol) {
		return s, err
	}
	// Solve den * (c0 + c1*g + ...) = num for the c.
	g := s.tower[0]
	d := g.degree()
	matrix, rhs := make([][]*poly.Frac, d), make([]*poly.Frac, d)
	scales := make([]*poly.Poly, d)
	for j := range d {
		column, err := s.tower.reduce(ctx, s.frac.Den().Mul(poly.Var(g.symbol).Pow(j)))
		if err != nil {
			return nil, err
		}
		scales[j], rhs[j] = column.multiplier, s.frac.Num().Coeff(g.symbol, j).Frac()
		for i := range d {
			matrix[i] = append(matrix[i], column.remainder.Coeff(g.symbol, i).Frac())
		}
	}
	solution, err := resultant.SolveLinear(ctx, matrix, rhs)
	if err != nil {
		return nil, err
	}
	sum := poly.Int(0).Frac()
	for j, c := range solution {
		if c, err = c.Mul(ctx, scales[j].Mul(poly.Var(g.symbol).Pow(j)).Frac()); err != nil {
			return nil, err
		}
		if sum, err = sum.Add(ctx, c); err != nil {
			return nil, err
		}
	}
	return over(sum, s.tower), nil
}
