package newton

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// Diff returns the derivative of s with respect to v.
func (s *Series) Diff(ctx context.Context, v string) (*Series, error) {
	derivatives := map[string]*Series{}
	for i, g := range s.tower {
		if !slices.Contains(g.vars, v) {
			continue
		}
		if g.definition != nil {
			var err error
			if derivatives[g.symbol], err = g.definition.Diff(ctx, v); err != nil {
				return nil, err
			}
			continue
		}
		if g.given != nil {
			derivative, err := g.diffGiven(ctx, v, derivatives)
			if err != nil {
				return nil, err
			}
			derivatives[g.symbol] = derivative
			continue
		}
		if g.relation == nil {
			derivatives[g.symbol] = Opaque("derivative", g.vars, func(ctx context.Context, n int) (*poly.Poly, error) {
				terms, err := g.expand(ctx, n+1)
				if err != nil {
					return nil, err
				}
				return terms.Diff(v), nil
			})
			continue
		}
		// Differentiate the relation. The root is simple, so the divisor is not zero.
		own := s.tower[:i+1]
		others, err := own.chain(ctx, g.relation.Frac(), v, derivatives)
		if err != nil {
			return nil, err
		}
		slope := over(g.relation.Diff(g.symbol).Frac(), own)
		if derivatives[g.symbol], err = others.Neg().combine(ctx, slope, (*poly.Frac).Quo); err != nil {
			return nil, err
		}
	}
	return s.tower.chain(ctx, &s.frac, v, derivatives)
}

// chain differentiates f by v and through each generator whose derivative is given.
func (t tower) chain(ctx context.Context, f *poly.Frac, v string, derivatives map[string]*Series) (*Series, error) {
	direct, err := f.Diff(ctx, v)
	if err != nil {
		return nil, err
	}
	sum := over(direct, t)
	for _, g := range t {
		if derivatives[g.symbol] == nil {
			continue
		}
		partial, err := f.Diff(ctx, g.symbol)
		if err != nil {
			return nil, err
		}
		term, err := over(partial, t).Mul(ctx, derivatives[g.symbol])
		if err != nil {
			return nil, err
		}
		if sum, err = sum.Add(ctx, term); err != nil {
			return nil, err
		}
	}
	return sum, nil
}
