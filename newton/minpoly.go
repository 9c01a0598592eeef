package newton

import (
	"context"
	"errors"
	"fmt"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// MinPoly returns the irreducible polynomial over Z, in v and the variables of
// s, that vanishes at v = s.
func (s *Series) MinPoly(ctx context.Context, v string) (*poly.Poly, error) {
	p, err := s.minPoly(ctx)
	if err != nil {
		return nil, err
	}
	if p.Has(v) {
		return nil, fmt.Errorf("the series depends on %s, so its minimal polynomial needs another variable", v)
	}
	_, p = p.Rename(map[string]string{rootSymbol: v}).Primitive()
	return p, nil
}

func (s *Series) minPoly(ctx context.Context) (*poly.Poly, error) {
	if p := s.minimal.Load(); p != nil {
		return p, nil
	}
	if !s.Exact() {
		return nil, s.tower.whyInexact()
	}
	if g := s.generator(); g != nil && g.absolute() {
		return g.relation.Rename(map[string]string{g.symbol: rootSymbol}), nil
	}
	p := s.frac.Den().Mul(poly.Var(rootSymbol)).Sub(s.frac.Num())
	if len(s.tower) == 0 {
		return p, nil
	}
	p, err := s.tower.descend(ctx, p, quotient{
		num: func(ctx context.Context, n int) (*poly.Poly, error) { return s.tower.expand(ctx, s.frac.Num(), n) },
		den: func(ctx context.Context, n int) (*poly.Poly, error) { return s.tower.expand(ctx, s.frac.Den(), n) },
	})
	if err == nil {
		s.minimal.Store(p)
	}
	return p, err
}

// generator returns the generator that s is, or nil.
func (s *Series) generator() *generator {
	if len(s.tower) > 0 {
		if g := s.tower[len(s.tower)-1]; s.frac.Equal(poly.Var(g.symbol).Frac()) {
			return g
		}
	}
	return nil
}

// A quotient of two power series, known by their terms. A nil den is 1.
type quotient struct{ num, den Expansion }

// descend turns a nonzero polynomial in rootSymbol over the tower, which
// vanishes at root, into the minimal polynomial of root.
func (t tower) descend(ctx context.Context, p *poly.Poly, root quotient) (*poly.Poly, error) {
	for {
		var err error
		if t = t.neededBy(p); len(t) > 0 {
			if p, err = t.norm(ctx, p, rootSymbol); err != nil {
				return nil, err
			}
		}
		if p, err = t.vanishingPart(ctx, p, root); err != nil || len(t.usedBy(p)) == 0 {
			return p, err
		}
	}
}

// norm eliminates the last generator from p, a nonzero polynomial in v over the
// tower. The result is nonzero too, and keeps every root of p.
func (t tower) norm(ctx context.Context, p *poly.Poly, v string) (*poly.Poly, error) {
	r, err := t.reduce(ctx, p)
	if err != nil {
		return nil, err
	}
	g := t[len(t)-1]
	if p = r.remainder; !p.Has(g.symbol) {
		return p, nil
	}
	if err := limit.Degree.Check(ctx, float64(p.Degree(v))*float64(g.degree()), "the equation of this series"); err != nil {
		return nil, err
	}
	product, err := resultant.Resultant(ctx, g.relation, p, g.symbol)
	if err != nil {
		return nil, err
	}
	if _, nonzero, err := t.firstNonzero(ctx, product.Coeffs(v)); nonzero != nil || err != nil {
		return product, err
	}
	// The relation splits over the earlier generators, and p vanishes at one of
	// its other roots. The lowest term in the shift is the product of the rest.
	if product, err = resultant.Resultant(ctx, g.relation, p.Add(poly.Var(shiftSymbol)), g.symbol); err != nil {
		return nil, err
	}
	for _, part := range product.Coeffs(shiftSymbol) {
		if _, nonzero, err := t.firstNonzero(ctx, part.Coeffs(v)); nonzero != nil || err != nil {
			return part, err
		}
	}
	return nil, errNoRoot
}

var errNoRoot = errors.New("the series is not a root of its equation")

// vanishingPart drops the factors of p that are seen not to vanish at root.
// Without generators exactly one factor vanishes, so it goes on until that is left.
func (t tower) vanishingPart(ctx context.Context, p *poly.Poly, root quotient) (*poly.Poly, error) {
	factors, err := factorsWith(ctx, p, rootSymbol)
	if err != nil {
		return nil, err
	}
	for n := glance; len(factors) > 1 && (n <= 2*stare || len(t.usedBy(factors...)) == 0); n *= 2 {
		var kept []*poly.Poly
		for _, f := range factors {
			residual, err := t.residual(ctx, f, root, n)
			if err != nil {
				return nil, err
			}
			if residual.IsZero() {
				kept = append(kept, f)
			}
		}
		factors = kept
	}
	if len(factors) == 0 {
		return nil, errNoRoot
	}
	product := factors[0]
	for _, f := range factors[1:] {
		product = product.Mul(f)
	}
	return product, nil
}

// residual returns den^degree * p(num/den) below degree n.
func (t tower) residual(ctx context.Context, p *poly.Poly, root quotient, n int) (*poly.Poly, error) {
	values, err := t.usedBy(p).expansions(ctx, n)
	if err != nil {
		return nil, err
	}
	if values[rootSymbol], err = root.num(ctx, n); err != nil {
		return nil, err
	}
	if root.den != nil {
		if values[shiftSymbol], err = root.den(ctx, n); err != nil {
			return nil, err
		}
		coeffs := p.Coeffs(rootSymbol)
		for i := range coeffs {
			coeffs[i] = coeffs[i].Mul(poly.Var(shiftSymbol).Pow(len(coeffs) - 1 - i))
		}
		p = poly.FromCoeffs(rootSymbol, coeffs)
	}
	return evaluate(ctx, p, values, n)
}
