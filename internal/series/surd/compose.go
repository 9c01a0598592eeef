package surd

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// ErrIrrationalImage says that a composition is beyond [Compose].
var ErrIrrationalImage = limit.Undecided("no method puts these irrational coefficients or fractional powers into a series")

// Compose returns s(w) for a power series s in one variable and one term w whose
// square is over Q, such as sqrt(x). It is E(w^2) + w*O(w^2), where E and O hold
// the coefficients of s at even and odd places.
func Compose(ctx context.Context, s *newton.Series, w Value) (Value, error) {
	if len(w) != 1 || w[0].Radical.Index != 2 || !s.Exact() {
		return nil, ErrIrrationalImage
	}
	if err := s.CheckPowerSeries(ctx); err != nil {
		return nil, limit.Undecided("%w: %w", ErrIrrationalImage, err)
	}
	square, err := w.Mul(ctx, w)
	if err != nil {
		return nil, err
	}
	x := s.Vars()[0]
	image, _ := square.Series()
	var sum Value
	for parity, factor := range []Value{one.Value(), w} {
		half, err := bisect(ctx, s, x, parity)
		if err != nil {
			return nil, err
		}
		if half, err = half.Compose(ctx, map[string]*newton.Series{x: image}); err != nil {
			return nil, err
		}
		term, err := factor.Mul(ctx, Of(half))
		if err != nil {
			return nil, err
		}
		if sum, err = sum.Add(ctx, term); err != nil {
			return nil, err
		}
	}
	return sum, nil
}

// bisect returns the series whose coefficient of x^n is that of x^(2n+parity) in s.
func bisect(ctx context.Context, s *newton.Series, x string, parity int) (*newton.Series, error) {
	mirror, err := s.Subst(ctx, map[string]*newton.Series{x: newton.FromPoly(poly.Var(x).Neg())})
	if err != nil {
		return nil, err
	}
	if parity == 1 {
		mirror = mirror.Neg()
	}
	even, err := s.Add(ctx, mirror)
	if err != nil {
		return nil, err
	}
	if even, err = even.Quo(ctx, newton.FromPoly(poly.Var(x).Pow(parity).Scale(big.NewRat(2, 1)))); err != nil {
		return nil, err
	}
	// Being unique and prime to x, the minimal polynomial of an even series is even.
	p, err := even.MinPoly(ctx, spare)
	if err != nil {
		return nil, err
	}
	return newton.IrreducibleRoot(ctx, halveExponents(p, x), spare, func(ctx context.Context, n int) (*poly.Poly, error) {
		terms, err := even.Expand(ctx, 2*n)
		if err != nil {
			return nil, err
		}
		return halveExponents(terms, x), nil
	})
}

func halveExponents(p *poly.Poly, x string) *poly.Poly {
	var coeffs []*poly.Poly
	for k, c := range p.Coeffs(x) {
		if k%2 == 0 {
			coeffs = append(coeffs, c)
		}
	}
	return poly.FromCoeffs(x, coeffs)
}
