package value

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// sumAt returns the sum of a series in one variable, which may have a pole at
// the origin, at a number.
func sumAt(ctx context.Context, s *newton.Series, point Value) (Value, error) {
	x, err := AsNumber(ctx, point)
	if err != nil {
		return nil, err
	}
	first, err := s.Expand(ctx, 1)
	if errors.Is(err, newton.ErrNotPowerSeries) {
		order, err := s.Valuation(ctx)
		if err != nil {
			return nil, err
		}
		scale, err := intPower(ctx, point, order)
		if err != nil {
			return nil, err
		}
		if s, err = s.Mul(ctx, newton.FromPoly(poly.Var(s.Vars()[0]).Pow(-order))); err != nil {
			return nil, err
		}
		sum, err := sumAt(ctx, s, point)
		if err != nil {
			return nil, err
		}
		return Mul(ctx, sum, scale)
	}
	if err != nil {
		return nil, err
	}
	if r, ok := x.Rational(); ok && r.Sign() == 0 {
		return FromPoly(first), nil
	}
	if !s.Exact() {
		return Wrap(FromNumber)(dfinite.Sum(ctx, s, x))
	}
	an, err := Singularities(ctx, s)
	if err != nil {
		return nil, err
	}
	return Wrap(FromNumber)(an.Sum(ctx, x))
}

// sumAtPoint sums a series at a number for each variable. It sums over one
// variable last, whose coefficients must be polynomials in the others.
func sumAtPoint(ctx context.Context, s *newton.Series, point Images) (Value, error) {
	vars := s.Vars()
	if len(vars) == 1 {
		return sumAt(ctx, s, point[vars[0]])
	}
	var failure error
	for _, last := range vars {
		others := maps.Clone(point)
		delete(others, last)
		partial, err := substituteSeries(ctx, s, others, true)
		if f, ok := partial.(Formula); ok && err == nil {
			return f.substitute(ctx, point, true)
		} else if err == nil {
			return Substitute(ctx, partial, point)
		}
		if failure = err; !limit.IsUndecided(err) {
			break
		}
	}
	return nil, failure
}

// sumCoefficients applies if one variable of s is given a number and
// the rest stay, and s is a polynomial in those, as y*C(x) is at x = 1/5. Each
// of its coefficients is then summed.
func sumCoefficients(ctx context.Context, s *newton.Series, images Images) (sum Value, applies bool, err error) {
	var given, free []string
	for _, v := range s.Vars() {
		if name, _ := AsVariable(ctx, images.of(v)); name == v {
			free = append(free, v)
		} else {
			given = append(given, v)
		}
	}
	if len(given) != 1 || !IsNumber(images[given[0]]) || slices.ContainsFunc(free, func(v string) bool { return !s.PolynomialIn(v) }) {
		return nil, false, nil
	}
	defer abort.Catch(&err)
	y := free[0]
	abort.If(limit.Degree.Check(ctx, float64(s.Formula().Num().Degree(y)), "this polynomial"))
	first, rest := splitAtZero(ctx, s, y)
	sum = abort.Must(Mul(ctx, abort.Must(substituteSeries(ctx, rest, images, true)), Variable(y)))
	return abort.Must(Add(ctx, abort.Must(substituteSeries(ctx, first, images, true)), sum)), true, nil
}

// splitAtZero writes s as first + v*rest, where first is free of v. It aborts on failure.
func splitAtZero(ctx context.Context, s *newton.Series, v string) (first, rest *newton.Series) {
	first = abort.Must(s.Subst(ctx, map[string]*newton.Series{v: newton.FromPoly(poly.Int(0))}))
	return first, abort.Must(abort.Must(s.Sub(ctx, first)).Quo(ctx, newton.FromPoly(poly.Var(v))))
}
