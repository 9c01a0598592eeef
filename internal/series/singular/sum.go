package singular

import (
	"context"
	"errors"
	"fmt"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// ErrDiverges is wrapped by the error for a sum that does not converge.
var ErrDiverges = errors.New("the series diverges")

// Sum returns the sum of the series at a point, exactly if that is algebraic.
//
// Where the series converges its sum is, by Abel's theorem, the limit of the
// branch along the ray from the origin: the constant term of the expansion at the
// point. That is a root of P(point, y), and the enclosures say which.
func (an *Analysis) Sum(ctx context.Context, at *number.Number) (_ *number.Number, err error) {
	defer abort.Catch(&err)
	c := an.curve
	if at = abort.Must(at.Exact(ctx)); abort.Must(at.Equal(ctx, number.Int(0))) {
		return number.Rat(c.term(ctx, 0)), nil
	}
	an.requireConvergence(ctx, at)
	coeffs := make([]*number.Number, len(c.coeffs))
	for j, p := range c.coeffs {
		coeffs[j] = c.value(ctx, p, at)
	}
	if c.degree() == 1 {
		return coeffs[0].Neg().Quo(ctx, coeffs[1])
	}
	enclose := (&expansions{curve: c, site: c.siteAt(ctx, at), from: c.firstPrec}).coefficient(0)
	if !at.IsAlgebraic() {
		return number.Enclosed(enclose, at.IsReal()), nil
	}
	return number.RootOf(ctx, coeffs, enclose)
}

// requireConvergence gives up where the series diverges.
//
// On the circle, a singularity of order s adds terms of size n^(-1-s) that turn
// by a fixed angle. They do not tend to 0 if s <= -1. Otherwise their sum
// converges by Dirichlet's test, unless the angle is 0 and s < 0.
func (an *Analysis) requireConvergence(ctx context.Context, at *number.Number) {
	if an.Radius == nil {
		return
	}
	side := abort.Must(at.CmpAbs(ctx, an.dominant[0].point))
	if side > 0 {
		abort.If(fmt.Errorf("%w at %v, which is outside its radius of convergence %v", ErrDiverges, at, an.Radius))
	}
	for _, s := range an.dominant {
		switch {
		case side < 0 || s.index > 0:
		case s.index <= -s.cycle:
			abort.If(fmt.Errorf("%w at %v: on its circle of convergence the terms do not tend to 0", ErrDiverges, at))
		case abort.Must(at.Equal(ctx, s.point)):
			abort.If(fmt.Errorf("%w at %v, where it has an infinite singularity with exponent %s", ErrDiverges, at, s.order().RatString()))
		}
	}
}

// siteAt returns the candidate at a nonzero point, or else a new site.
func (c *curve) siteAt(ctx context.Context, at *number.Number) site {
	fresh := site{point: at, disc: abort.Must(at.Enclose(ctx, ball.Fast))}
	for _, s := range c.sites {
		if s.disc.Overlaps(fresh.disc) && abort.Must(s.point.Equal(ctx, at)) {
			return s
		}
	}
	if at.IsAlgebraic() {
		fresh.minimal = abort.Must(at.CheckedMinPoly(ctx, c.X))
	}
	return fresh
}
