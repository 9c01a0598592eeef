package dfinite

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Arithmetic that gives up through package abort.

func integer(n int) *newton.Series { return newton.FromPoly(poly.Int(int64(n))) }

func constant(r *big.Rat) *newton.Series { return newton.FromPoly(poly.Const(r)) }

func variable(v string) *newton.Series { return newton.FromPoly(poly.Var(v)) }

func add(ctx context.Context, a, b *newton.Series) *newton.Series { return abort.Must(a.Add(ctx, b)) }

func sub(ctx context.Context, a, b *newton.Series) *newton.Series { return abort.Must(a.Sub(ctx, b)) }

func mul(ctx context.Context, a, b *newton.Series) *newton.Series { return abort.Must(a.Mul(ctx, b)) }

func quo(ctx context.Context, a, b *newton.Series) *newton.Series { return abort.Must(a.Quo(ctx, b)) }

func isZero(ctx context.Context, s *newton.Series) bool { return abort.Must(s.IsZero(ctx)) }

// blank reports whether s is written as 0.
func blank(s *newton.Series) bool { return s.Formula().IsZero() }

func numerator(s *newton.Series) *newton.Series { return newton.Written(s.Formula().Num().Frac(), s) }

func denominator(s *newton.Series) *newton.Series { return newton.Written(s.Formula().Den().Frac(), s) }

// put returns s with the image in place of v.
func put(ctx context.Context, s *newton.Series, v string, image *newton.Series) *newton.Series {
	return abort.Must(s.Compose(ctx, map[string]*newton.Series{v: image}))
}

// asPoly returns s if it is written as a polynomial in the variables.
func asPoly(s *newton.Series) (*poly.Poly, bool) {
	if f, ok := s.Frac(); ok {
		return f.Poly()
	}
	return nil, false
}

// firstTerm returns the constant term of a power series.
func firstTerm(ctx context.Context, s *newton.Series) *big.Rat {
	c, _ := abort.Must(s.Expand(ctx, 1)).Constant()
	return c
}

// falling returns p(p-1)...(p-k+1).
func falling(p *poly.Poly, k int) *poly.Poly {
	product := poly.Int(1)
	for i := range k {
		product = product.Mul(p.Sub(poly.Int(int64(i))))
	}
	return product
}

// fallingAt returns n(n-1)...(n-k+1).
func fallingAt(n, k int) *newton.Series {
	return constant(new(big.Rat).SetInt(new(big.Int).MulRange(int64(n-k+1), int64(n))))
}
