// Package newton computes exactly with algebraic power series over Q in any
// number of variables.
//
// A [Series] is not a list of terms. It is a rational function of the variables
// and of some generators, each of which is one root of a polynomial, told from
// the other roots by its first terms. Terms come on demand by Newton lifting,
// and [Series.IsZero] decides equality for all terms at once.
//
// "Degree" and "order" mean total degree: a series is graded by it, and its
// leading form is its lowest homogeneous part. No variable's name may begin with
// "@", which marks a generator.
package newton

import (
	"context"
	"errors"
	"slices"
	"sync/atomic"

	"github.com/gfverify/gfverify/poly"
)

// A Series is a quotient of algebraic power series. It is immutable and safe
// for concurrent use. The zero value is 0.
type Series struct {
	frac    poly.Frac // its denominator is a nonzero series
	tower   tower
	minimal atomic.Pointer[poly.Poly] // in rootSymbol, once known
}

// ErrNotPowerSeries says that a quotient has a pole at the origin.
var ErrNotPowerSeries = errors.New("this is not a power series: it has a pole at the origin")

// FromFrac returns a rational function as a series.
func FromFrac(f *poly.Frac) *Series { return &Series{frac: *f} }

// FromPoly returns a polynomial as a series.
func FromPoly(p *poly.Poly) *Series { return FromFrac(p.Frac()) }

// over returns f as a series, keeping of t only what f needs.
func over(f *poly.Frac, t tower) *Series {
	return &Series{frac: *f, tower: t.neededBy(f.Num(), f.Den())}
}

// Frac returns the rational function that s is written as, if it holds no
// generator. A series may equal a rational function without being written so.
func (s *Series) Frac() (*poly.Frac, bool) { return &s.frac, len(s.tower) == 0 }

// Vars lists the variables that s is written with, in the order of [poly.Poly.Vars].
func (s *Series) Vars() []string { return s.tower.varsOf(s.frac.Num(), s.frac.Den()) }

// PolynomialIn reports whether s is written with v in no generator and no denominator.
func (s *Series) PolynomialIn(v string) bool {
	return !slices.Contains(s.tower.varsOf(s.frac.Den()), v)
}

// Exact reports whether s is algebraic as it is written: free of [Opaque] and [Defined] series.
func (s *Series) Exact() bool { return !s.tower.opaque() }

// Neg returns -s.
func (s *Series) Neg() *Series { return &Series{frac: *s.frac.Neg(), tower: s.tower} }

// Add returns s + t.
func (s *Series) Add(ctx context.Context, t *Series) (*Series, error) {
	return s.combine(ctx, t, (*poly.Frac).Add)
}

// Sub returns s - t.
func (s *Series) Sub(ctx context.Context, t *Series) (*Series, error) {
	return s.combine(ctx, t, (*poly.Frac).Sub)
}

// Mul returns s * t.
func (s *Series) Mul(ctx context.Context, t *Series) (*Series, error) {
	return s.combine(ctx, t, (*poly.Frac).Mul)
}

// Quo returns s / t, or [poly.ErrDivisionByZero] if t is zero however it is written.
func (s *Series) Quo(ctx context.Context, t *Series) (*Series, error) {
	zero, err := t.IsZero(ctx)
	if err != nil {
		return nil, err
	}
	if zero {
		return nil, poly.ErrDivisionByZero
	}
	return s.combine(ctx, t, (*poly.Frac).Quo)
}

// slack is how far the degree in a generator may pass that of its relation
// before arithmetic reduces it. Unreduced expressions make the certificates
// that a reader recognises.
const slack = 24

func (s *Series) combine(ctx context.Context, t *Series, op func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error)) (*Series, error) {
	f, err := op(&s.frac, ctx, &t.frac)
	if err != nil {
		return nil, err
	}
	result := over(f, s.tower.merge(t.tower))
	swollen := slices.ContainsFunc(result.tower, func(g *generator) bool {
		return g.relation != nil && max(f.Num().Degree(g.symbol), f.Den().Degree(g.symbol)) > g.degree()+slack
	})
	if swollen {
		return result.reduceParts(ctx)
	}
	return result, nil
}

// Pow returns s^n. As usual for series, 0^0 is 1.
func (s *Series) Pow(ctx context.Context, n int) (*Series, error) {
	if len(s.tower) == 0 {
		f, err := s.frac.Pow(ctx, n)
		if err != nil {
			return nil, err
		}
		return FromFrac(f), nil
	}
	result, base := FromPoly(poly.Int(1)), s
	var err error
	if n < 0 {
		if base, err = result.Quo(ctx, s); err != nil {
			return nil, err
		}
		n = -n
	}
	if err := s.checkPower(ctx, n); err != nil {
		return nil, err
	}
	for ; n > 0 && err == nil; n >>= 1 {
		if n&1 == 1 {
			result, err = result.Mul(ctx, base)
		}
		if n > 1 && err == nil {
			base, err = base.Mul(ctx, base)
		}
	}
	return result, err
}
