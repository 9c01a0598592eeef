package singular

import (
	"context"
	"errors"
	"math/big"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// A curve is the equation of a branch with its candidate singularities.
type curve struct {
	Branch
	options
	coeffs    []*poly.Poly // of the powers of Y, with integer coefficients
	columns   [][]*big.Int // the same, dense
	lead      *poly.Poly
	ratios    []ratio      // of each lower coefficient to the leading one
	sites     []site       // outside these, every sheet is analytic
	crossings []*poly.Poly // the remaining factors of the discriminant
	known     atomic.Pointer[[]*big.Rat]
	spread    *spread   // made when the search first needs it
	summands  *summands // likewise
	inner     *summands // a power of the series, as its own only summand
}

// A site is a point at which the branch is examined.
type site struct {
	point          *number.Number
	disc           ball.Ball  // around the point
	minimal        *poly.Poly // its minimal polynomial in X; nil if it is not algebraic
	inLead         int        // its multiplicity as a root of the leading coefficient
	inConstant     int        // and of P(x, 0)
	inDiscriminant int        // and of the discriminant
}

// A ratio is a quotient of two coefficients in lowest terms. The other sheets are
// bounded through these, and a common power of x left in would cost its exponent
// in bits on every circle that passes near the origin.
type ratio struct {
	num    []*big.Int
	lead   *big.Int           // of the denominator
	powers map[*poly.Poly]int // in the denominator, of the minimal polynomial of each site
}

func newRatio(ctx context.Context, num, den *poly.Poly, factors []poly.Factor) ratio {
	r := ratio{powers: map[*poly.Poly]int{}}
	for _, f := range factors {
		if abort.Poll(ctx); !num.IsZero() {
			_, count := without(num, f.Poly)
			shared := f.Poly.Pow(min(count, f.Power))
			num, _ = num.Div(shared)
			den, _ = den.Div(shared)
			r.powers[f.Poly] = max(f.Power-count, 0)
		}
	}
	r.num, _ = num.Ints()
	dense, _ := den.Ints()
	r.lead = dense[len(dense)-1]
	return r
}

func newCurve(ctx context.Context, b Branch, opt options) *curve {
	_, b.Poly = b.Poly.Primitive()
	abort.If(limit.Degree.Check(ctx, float64(b.Poly.Degree(b.Y)), "the equation"))
	abort.If(limit.Terms.Check(ctx, float64(b.Poly.Degree(b.X))*float64(b.Poly.Degree(b.Y)), "the equation"))
	c := &curve{Branch: b, options: opt, coeffs: b.Poly.Coeffs(b.Y), lead: b.Poly.Lead(b.Y)}
	for _, p := range c.coeffs {
		column, _ := p.Ints()
		c.columns = append(c.columns, column)
	}
	rest := abort.Must(resultant.Discriminant(ctx, b.Poly, b.Y))
	if rest.IsZero() {
		abort.If(errors.New("the equation has a repeated factor"))
	}
	poles := abort.Must(poly.Factorize(ctx, c.lead)).Factors
	for _, p := range c.coeffs[:c.degree()] {
		c.ratios = append(c.ratios, newRatio(ctx, p, c.lead, poles))
	}
	for _, f := range poles {
		var count int
		rest, count = without(rest, f.Poly)
		c.addSites(ctx, f.Poly, f.Power, count)
	}
	for _, f := range abort.Must(poly.Factorize(ctx, rest)).Factors {
		costly := max(f.Poly.Degree(b.X), 2*c.degree()) > opt.crossingDegree
		if costly && !c.isRadical() && f.Power%2 == 0 && c.onePairMeets(ctx, f.Poly) {
			c.crossings = append(c.crossings, f.Poly)
		} else {
			c.addSites(ctx, f.Poly, 0, f.Power)
		}
	}
	return c
}

func (c *curve) degree() int { return len(c.columns) - 1 }

func (c *curve) addSites(ctx context.Context, minimal *poly.Poly, inLead, inDiscriminant int) {
	points, discs, err := number.Conjugates(ctx, minimal)
	abort.If(err)
	_, inConstant := without(c.coeffs[0], minimal)
	for i, point := range points {
		c.sites = append(c.sites, site{point, discs[i], minimal, inLead, inConstant, inDiscriminant})
	}
}

// without divides the nonzero p by a factor as often as it can.
func without(p, factor *poly.Poly) (rest *poly.Poly, count int) {
	if factor == nil {
		return p, 0
	}
	if factor.Len() == 1 {
		count = p.Valuation(factor.Vars()[0])
		rest, _ = p.Div(factor.Pow(count))
		return rest, count
	}
	for ; ; count++ {
		quo, ok := p.Div(factor)
		if !ok {
			return p, count
		}
		p = quo
	}
}

// term returns the kth coefficient of the series.
func (c *curve) term(ctx context.Context, k int) *big.Rat {
	if known := c.known.Load(); known != nil && k < len(*known) {
		return (*known)[k]
	}
	terms := abort.Must(c.Terms(ctx, max(2*k, 16)))
	if k >= len(terms) {
		abort.If(errors.New("the series has too few terms"))
	}
	c.known.Store(&terms)
	return terms[k]
}
