// Package polycoeff answers questions about the coefficients of polynomials: what they share, their signs, and single ones.
package polycoeff

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// Content returns the positive rational by which the polynomials must be divided
// to have coprime integer coefficients. It is 0 if they all are.
func Content(polys ...*poly.Poly) *big.Rat {
	num, den := new(big.Int), big.NewInt(1)
	for _, p := range polys {
		if !p.IsZero() {
			c, _ := p.Primitive()
			num.GCD(nil, nil, num, c.Num())
			shared := new(big.Int).GCD(nil, nil, den, c.Denom())
			den.Mul(den, shared.Quo(c.Denom(), shared))
		}
	}
	return new(big.Rat).SetFrac(num, den)
}

// GCD is [poly.GCD] of any number of polynomials. It begins with those of least degree, and stops at a constant.
func GCD(ctx context.Context, polys ...*poly.Poly) (_ *poly.Poly, err error) {
	common := poly.Int(0)
	for _, p := range slices.SortedStableFunc(slices.Values(polys), func(a, b *poly.Poly) int { return a.TotalDegree() - b.TotalDegree() }) {
		if common, err = poly.GCD(ctx, common, p); err != nil || common.TotalDegree() == 0 {
			break
		}
	}
	return common, err
}

// FactorWithout returns the greatest divisor of p that holds none of the variables, normalised as by [poly.GCD].
func FactorWithout(ctx context.Context, p *poly.Poly, vars ...string) (*poly.Poly, error) {
	coeffs := []*poly.Poly{p}
	for _, v := range vars {
		var finer []*poly.Poly
		for _, c := range coeffs {
			finer = append(finer, slices.DeleteFunc(c.Coeffs(v), (*poly.Poly).IsZero)...)
		}
		coeffs = finer
	}
	return GCD(ctx, coeffs...)
}

// AtOrigin returns the constant term.
func AtOrigin(p *poly.Poly) *big.Rat {
	c, _ := p.Truncate(1).Constant()
	return c
}

// AllHaveSign reports whether every term has a coefficient of that sign, as is so for 0.
func AllHaveSign(p *poly.Poly, sign int) bool {
	for t := range p.Terms() {
		if t.Coeff.Sign() != sign {
			return false
		}
	}
	return true
}

// AreIntegers reports whether all coefficients are integers.
func AreIntegers(p *poly.Poly) bool {
	content, _ := p.Primitive()
	return content.IsInt()
}
