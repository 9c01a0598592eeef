package dfinite

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Ordinary returns the series whose nth coefficient is n! times that of s, a
// D-finite power series in v alone.
//
// If the sum of r[i](n)*c(n+i) is zero, then multiplying by (n+order)! gives the
// weight (n+order)...(n+i+1) to r[i](n)*a(n+i), where a(n) = n!*c(n).
func Ordinary(ctx context.Context, s *newton.Series, v string) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	operator, right, err := Derive(ctx, s, v)
	abort.If(err)
	r, offset := operator.Recurrence(index)
	last := poly.Var(index).Add(poly.Int(int64(r.Order())))
	var coeffs []*poly.Poly
	for i, c := range r.Coeffs {
		coeffs = append(coeffs, c.Mul(falling(last, r.Order()-i)))
	}
	terms := OrdinaryTerms(s, v)
	var known *poly.Poly
	reach := 0
	a := Sequence{Name: "a", Recurrence: ore.Shifts(index).New(coeffs...), From: right.Degree(v) + 1 - offset, At: func(n int) (_ *poly.Frac, err error) {
		defer abort.Catch(&err)
		if n >= reach {
			known, reach = abort.Must(terms.Expand(ctx, 2*n+1)), 2*n+1
		}
		return known.Coeff(v, n).Frac(), nil
	}}
	return Generating(ctx, a, variable(v))
}

// OrdinaryTerms is Ordinary for any power series in v alone. The result is known only by its terms.
func OrdinaryTerms(s *newton.Series, v string) *newton.Series {
	return newton.Opaque("ordinary", []string{v}, func(ctx context.Context, n int) (*poly.Poly, error) {
		p, err := s.Expand(ctx, n)
		if err != nil {
			return nil, err
		}
		coeffs, den := p.Ints()
		factorial := big.NewInt(1)
		for k := 1; k < len(coeffs); k++ {
			coeffs[k] = new(big.Int).Mul(coeffs[k], factorial.Mul(factorial, big.NewInt(int64(k))))
		}
		return poly.FromInts(v, coeffs).Scale(new(big.Rat).SetFrac(big.NewInt(1), den)), nil
	})
}
