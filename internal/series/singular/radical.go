package singular

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// isRadical reports whether the equation is q y^d + p = 0, as for a rational
// function or a root of one. The branch is then its first term times a power of
// (1 - x/a) for each root a of p or q, and nothing needs to be continued.
func (c *curve) isRadical() bool {
	return c.shortcuts && !slices.ContainsFunc(c.coeffs[1:c.degree()], func(p *poly.Poly) bool { return !p.IsZero() })
}

// radicalOrder returns the power of (1 - x/a) in the branch, in lowest terms.
func (c *curve) radicalOrder(s site) (index, cycle int) {
	order := big.NewRat(int64(s.inConstant-s.inLead), int64(c.degree()))
	return int(order.Num().Int64()), int(order.Denom().Int64())
}

// radicalConstant returns the rest of that product at a dominant singularity.
// Its dth power is the quotient of the first terms of -p and q there.
func (c *curve) radicalConstant(ctx context.Context, s singularity) *number.Number {
	d, degree := c.degree(), s.minimal.Degree(c.X)
	if d > 1 && (degree > exactPointDegree || d*degree > exactWorkDegree) {
		return number.Enclosed(c.otherFactors(s), s.point.IsReal())
	}
	p, q := c.firstTerm(ctx, c.coeffs[0], s.inConstant, s.point), c.firstTerm(ctx, c.lead, s.inLead, s.point)
	if d > 1 {
		equation := slices.Repeat([]*number.Number{number.Int(0)}, d+1)
		equation[0], equation[d] = p, q
		return abort.Must(number.RootOf(ctx, equation, c.otherFactors(s)))
	}
	if degree > exactWorkDegree {
		q = number.Enclosed(q.Enclose, q.IsReal())
	}
	return abort.Must(p.Neg().Quo(ctx, q))
}

// firstTerm returns the coefficient of (1 - x/at)^order in p, which vanishes to that order.
func (c *curve) firstTerm(ctx context.Context, p *poly.Poly, order int, at *number.Number) *number.Number {
	for k := 1; k <= order; k++ {
		abort.Poll(ctx)
		p = p.Diff(c.X).Scale(big.NewRat(-1, int64(k)))
	}
	return c.value(ctx, p.Mul(poly.Var(c.X).Pow(order)), at)
}

// otherFactors encloses the product without the factor of s, for d > 1, when
// every root of p and q is a site. A fractional power belongs to a root a no nearer
// than s, so 1 - x/a stays in the right half-plane and the power is principal.
func (c *curve) otherFactors(s singularity) number.Enclosure {
	return func(ctx context.Context, prec int) (_ ball.Ball, err error) {
		defer abort.Catch(&err)
		prec += 32
		at := abort.Must(s.point.Enclose(ctx, prec))
		valuation := (c.coeffs[0].Valuation(c.X) - c.lead.Valuation(c.X)) / c.degree()
		product := ball.FromRat(c.term(ctx, valuation), prec).Mul(at.Pow(valuation))
		for _, other := range c.sites {
			if abort.Poll(ctx); other.point != s.point && !other.disc.IsZero() {
				index, cycle := c.radicalOrder(other)
				factor := ball.Int(1, prec).Sub(at.Quo(abort.Must(other.point.Enclose(ctx, prec))))
				product = product.Mul(factor.Root(cycle).Pow(index))
			}
		}
		return product, nil
	}
}
