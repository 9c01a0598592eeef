package singular

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// innerPower returns a power of the series that undoes its outermost root or division, or nil if there is none.
func (c *curve) innerPower(ctx context.Context) *newton.Series {
	if c.Series == nil || len(c.Series.Generators()) < 2 {
		return nil
	}
	num, den := c.Series.Formula().Num(), c.Series.Formula().Den()
	quotient := func(a, b *poly.Poly) *poly.Frac { return abort.Must(poly.NewFrac(ctx, a, b)) }
	isPlain := func(p *poly.Poly) bool {
		return !slices.ContainsFunc(p.Vars(), func(v string) bool { return v != c.X })
	}
	if isPlain(num) {
		return newton.Written(quotient(den, num), c.Series)
	}
	roots := c.Series.Generators()
	top, relation := roots[len(roots)-1].Symbol, roots[len(roots)-1].Relation
	if relation == nil || den.Has(top) || num.Valuation(top) != 1 || num.Degree(top) != 1 {
		return nil
	}
	index, radicand := relation.Degree(top), relation.Coeff(top, 0).Neg()
	if relation.Add(radicand).Valuation(top) != index || isPlain(radicand) {
		return nil
	}
	factor := abort.Must(quotient(num.Lead(top), den).Pow(ctx, index))
	return newton.Written(abort.Must(factor.Mul(ctx, quotient(radicand, relation.Lead(top)))), c.Series)
}

// byInnerPower decides a candidate at which no sheet is zero or infinite. There the series and a power of it
// are analytic functions of each other, so they have the same cycle and the same first singular exponent.
func (v *verdict) byInnerPower(ctx context.Context, c *curve) bool {
	if v.minimal == nil || v.inLead > 0 || v.inConstant > 0 {
		return false
	}
	if c.inner == nil {
		c.inner = &summands{}
		if power := c.innerPower(ctx); power != nil && power.CheckPowerSeries(ctx) == nil {
			if an, err := AnalyzeSeries(ctx, power); err == nil {
				c.inner.analyses = []*Analysis{an}
			}
		}
	}
	if abort.Poll(ctx); !v.byAnalyses(ctx, c, c.inner) {
		return false
	}
	v.constant = nil // which is then found by a walk, if it is asked for
	return true
}
