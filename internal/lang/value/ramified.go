package value

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/poly"
)

// Ramification looks for a root of one polynomial equation in one unknown that
// begins, after a constant, with a fractional power of a variable. It returns the
// variable and the denominator of that power, or 1.
func (d *Draft) Ramification(ctx context.Context, differences []Value) (variable string, index int) {
	if len(d.unknowns) != 1 || len(differences) != 1 || len(d.auxiliary) > 0 {
		return "", 1
	}
	s, err := d.series(ctx, differences[0])
	if err != nil || len(s.Generators()) > 0 {
		return "", 1
	}
	p, y := s.Formula().Num(), d.unknowns[0]
	for _, v := range slices.DeleteFunc(p.Vars(), func(v string) bool { return v == y }) {
		first, err := poly.Factorize(ctx, p.Coeff(v, p.Valuation(v)))
		for i := 0; err == nil && i < len(first.Factors); i++ {
			f := first.Factors[i]
			if root, ok := f.Poly.Coeff(y, 0).Neg().Div(f.Poly.Lead(y)); ok && f.Poly.Degree(y) == 1 {
				shifted := p.Subst(map[string]*poly.Poly{y: poly.Var(y).Add(root)})
				if index := edgeDenominator(shifted.Coeffs(y)[:f.Power+1], v); index > 1 {
					return v, index
				}
			}
		}
	}
	return "", 1
}

// edgeDenominator is that of the slope of the last edge of Newton's polygon.
func edgeDenominator(coeffs []*poly.Poly, v string) int {
	last := len(coeffs) - 1
	var least *big.Rat
	for k, c := range coeffs[:last] {
		if slope := big.NewRat(int64(c.Valuation(v)-coeffs[last].Valuation(v)), int64(last-k)); !c.IsZero() && (least == nil || slope.Cmp(least) < 0) {
			least = slope
		}
	}
	if least == nil {
		return 1
	}
	return int(least.Denom().Int64())
}
