package holonomic

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// quickTerms is how many indices are tried before any algebra, since most false
// recurrences fail at once.
const quickTerms = 24

// CheckRecurrence decides whether free(n) + the sum of coeffs[k](n) * a(n+k) is
// zero for every n >= from, where a(i) is the coefficient of x^i in s and 0 for
// negative i. The polynomials are in the variable index, and free may be nil.
// If the recurrence does not hold, the least n at which it fails is returned.
func CheckRecurrence(ctx context.Context, s *newton.Series, coeffs map[int]*poly.Poly, free *poly.Poly, index string, from int) (firstFailure int, holds bool, err error) {
	defer abort.Catch(&err)
	c := newClaim(ctx, s, coeffs, free, index, from)

	// While every index is negative only the free term is left, and it has few roots.
	for n := from; n < -c.lead && !c.free.IsZero(); n++ {
		if valueAt(c.free, n).Sign() != 0 {
			return n, false, nil
		}
	}
	from = max(from, -c.lead)
	if from+c.lead <= newtonCutoff {
		if n, found := c.search(ctx, s, from, quickTerms); found {
			return n, false, nil
		}
	}

	if residuals, ok := c.residuals(ctx, s).Poly(); ok && !residuals.Has("y") {
		if late := residuals.Sub(residuals.Truncate(from + c.lead)); !late.IsZero() {
			return late.Order() - c.lead, false, nil
		}
		return 0, true, nil
	}
	// The residuals are not a polynomial, so infinitely many are not zero.
	for count := 4 * quickTerms; ; count *= 2 {
		if n, found := c.search(ctx, s, from, count); found {
			return n, false, nil
		}
	}
}

// A claim is a recurrence to be checked, with polynomials in n.
type claim struct {
	coeffs      map[int]*poly.Poly
	free        *poly.Poly
	lead, trail int // the greatest and least shift
}

func newClaim(ctx context.Context, s *newton.Series, coeffs map[int]*poly.Poly, free *poly.Poly, index string, from int) *claim {
	abort.Must(variable(s))
	if len(coeffs) == 0 {
		abort.If(errors.New("the recurrence mentions no term of the sequence"))
	}
	inN := func(p *poly.Poly) *poly.Poly {
		if p == nil {
			return poly.Int(0)
		}
		for _, v := range p.Vars() {
			if v != index {
				abort.If(fmt.Errorf("a coefficient of the recurrence depends on %s, but may only depend on the index %s", v, index))
			}
		}
		abort.If(limit.Degree.Check(ctx, float64(p.Degree(index)), "a coefficient of the recurrence"))
		return p.Rename(map[string]string{index: "n"})
	}
	shifts := slices.Sorted(maps.Keys(coeffs))
	c := &claim{coeffs: map[int]*poly.Poly{}, free: inN(free), trail: shifts[0], lead: shifts[len(shifts)-1]}
	for _, k := range shifts {
		abort.If(limit.Terms.Check(ctx, math.Abs(float64(k)), "a shift in the recurrence"))
		c.coeffs[k] = inN(coeffs[k])
	}
	abort.If(limit.Terms.Check(ctx, math.Abs(float64(from)), "the first index of the recurrence"))
	return c
}

// residuals returns the series whose coefficient of x^(n+lead) is the left side
// at n. With theta = x*d/dx, which multiplies the coefficient of x^i by i, it is
// free(theta-lead) 1/(1-x) + the sum of x^(lead-k) coeffs[k](theta-k) y.
func (c *claim) residuals(ctx context.Context, s *newton.Series) *poly.Frac {
	k := newFunctionField(ctx, s)
	var parts []*poly.Poly
	for shift, p := range c.coeffs {
		parts = append(parts, k.mul(ore.Shifted(p, "n", -shift), x.Pow(c.lead-shift)))
	}
	var coeffs []*poly.Poly
	var elements []*poly.Frac
	apply := func(operator *poly.Poly, e *poly.Frac) {
		for j, coeff := range operator.Coeffs("n") {
			if j > 0 {
				e = abort.Must(k.diff(e).Mul(ctx, x.Frac()))
			}
			coeffs, elements = append(coeffs, coeff), append(elements, e)
		}
	}
	apply(poly.Sum(parts...), k.series())
	apply(ore.Shifted(c.free, "n", -c.lead), k.reduce(poly.Int(1), poly.Int(1).Sub(x)))
	return k.reduce(k.combine(coeffs, elements))
}

var errFound = errors.New("found")

// search looks for a failure among count indices, starting at from >= -lead.
func (c *claim) search(ctx context.Context, s *newton.Series, from, count int) (n int, found bool) {
	recent := map[int]*big.Rat{}
	err := Terms(ctx, s, from+c.lead+count, func(i int, term *big.Rat) error {
		n, recent[i] = i-c.lead, term
		delete(recent, n+c.trail-1)
		if n < from {
			return nil
		}
		sum := valueAt(c.free, n)
		for k, p := range c.coeffs {
			if n+k >= 0 {
				sum.Add(sum, new(big.Rat).Mul(valueAt(p, n), recent[n+k]))
			}
		}
		if found = sum.Sign() != 0; found {
			return errFound
		}
		return nil
	})
	if !found {
		abort.If(err)
	}
	return n, found
}
