package newton

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/poly"
)

// evaluate substitutes values, all at once, in p and keeps the degrees below n.
func evaluate(ctx context.Context, p *poly.Poly, values map[string]*poly.Poly, n int) (*poly.Poly, error) {
	vars := p.Vars()
	at := slices.IndexFunc(vars, func(v string) bool { return values[v] != nil })
	if at < 0 {
		return p.Truncate(n), nil
	}
	value := values[vars[at]].Truncate(n)
	coeffs := p.Coeffs(vars[at])
	sum, last := poly.Int(0), len(coeffs)-1
	for k, coeff := range slices.Backward(coeffs) {
		if coeff.IsZero() && k > 0 {
			continue
		}
		c, err := evaluate(ctx, coeff, values, n)
		if err != nil {
			return nil, err
		}
		if sum, err = timesPower(ctx, sum, value, last-k, n); err != nil {
			return nil, err
		}
		sum, last = sum.Add(c), k
	}
	return sum, nil
}

// timesPower returns the terms of degree below n of p*base^k.
func timesPower(ctx context.Context, p, base *poly.Poly, k, n int) (_ *poly.Poly, err error) {
	for ; k > 0 && err == nil; k /= 2 {
		if k%2 == 1 {
			p, err = poly.CheckedMulTrunc(ctx, p, base, n)
		}
		if k > 1 && err == nil {
			base, err = poly.CheckedMulTrunc(ctx, base, base, n)
		}
	}
	return p, err
}

// lowest returns the homogeneous part of least degree.
func lowest(p *poly.Poly) *poly.Poly { return p.Truncate(p.Order() + 1) }

// isUnit reports whether p has an inverse among the power series.
func isUnit(p *poly.Poly) bool { return p.Order() == 0 }

// splitMonomial writes a nonzero p as a monomial in the variables, not in the
// symbols, times the rest.
func splitMonomial(p *poly.Poly) (monomial, rest *poly.Poly) {
	monomial = poly.Int(1)
	for _, v := range p.Vars() {
		if k := p.Valuation(v); k > 0 && !isSymbol(v) {
			monomial = monomial.Mul(poly.Var(v).Pow(k))
		}
	}
	rest, _ = p.Div(monomial)
	return monomial, rest
}

// divide returns the terms of degree below n of num/den. If den has order d,
// then num must be known below degree n+d, and den below n+2d-order(num).
func divide(ctx context.Context, num, den *poly.Poly, n int) (*poly.Poly, error) {
	d := den.Order()
	num = num.Truncate(n + d)
	if num.IsZero() {
		return num, nil
	}
	if num.Order() < d {
		return nil, ErrNotPowerSeries
	}
	if monomial, rest := splitMonomial(den); isUnit(rest) {
		if shifted, ok := num.Div(monomial); ok {
			inverse, err := invert(ctx, rest, n-shifted.Order())
			if err != nil {
				return nil, err
			}
			return poly.CheckedMulTrunc(ctx, shifted, inverse, n)
		}
	}
	lead := lowest(den)
	var parts []*poly.Poly
	for !num.IsZero() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		part, ok := lowest(num).Div(lead)
		if !ok {
			return nil, ErrNotPowerSeries
		}
		parts = append(parts, part)
		num = num.Sub(part.MulTrunc(den, n+d))
	}
	return poly.Sum(parts...), nil
}

// invert returns the terms of degree below n of 1/unit.
func invert(ctx context.Context, unit *poly.Poly, n int) (*poly.Poly, error) {
	inverse := &truncation{poly.Const(new(big.Rat).Inv(polycoeff.AtOrigin(unit))), 1}
	if unit.Len() == 1 {
		return inverse.terms, nil
	}
	for inverse.precision < n {
		if err := inverse.checkGrowth(ctx, n); err != nil {
			return nil, err
		}
		m := n
		for m > 2*inverse.precision {
			m = (m + 1) / 2
		}
		defect := unit.MulTrunc(inverse.terms, m).Sub(poly.Int(1))
		inverse = &truncation{inverse.terms.Sub(inverse.terms.MulTrunc(defect, m)), m}
	}
	return inverse.terms, nil
}
