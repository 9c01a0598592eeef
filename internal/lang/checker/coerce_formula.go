package checker

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

func asSurd(ctx context.Context, v value) (surd.Value, error) {
	switch v := plain(v).(type) {
	case ratio:
		return surd.Constant(v.rat), nil
	case formula:
		return v.surd, nil
	case numeric:
		return quadraticSurd(ctx, v.number)
	case numericPoly:
		return nil, errBeyondSurds
	}
	return nil, needs("a number, polynomial or series", v)
}

// quadraticSurd writes a real root of a*x^2 + b*x + c by the usual formula.
func quadraticSurd(ctx context.Context, n *number.Number) (surd.Value, error) {
	p, err := n.CheckedMinPoly(ctx, "x")
	if err != nil || p.Degree("x") != 2 || !n.IsReal() {
		return nil, cmp.Or(ctx.Err(), errBeyondSurds)
	}
	c, _ := p.Ints()
	centre := new(big.Rat).SetFrac(c[1], new(big.Int).Mul(c[2], big.NewInt(-2)))
	square := new(big.Rat).Sub(new(big.Rat).Mul(centre, centre), new(big.Rat).SetFrac(c[0], c[2]))
	root, err := surd.Constant(square).Root(ctx, 2)
	if err != nil {
		return nil, err
	}
	if side, err := n.Cmp(ctx, number.Rat(centre)); err != nil {
		return nil, err
	} else if side < 0 {
		root = root.Neg()
	}
	return root.Add(ctx, surd.Constant(centre))
}

// disguised returns the rational function that a series is, however it is
// written, or nil if it is none.
func disguised(ctx context.Context, v value) value {
	s, err := asSeries(ctx, v)
	if _, written := plain(v).(formula); err != nil || !written {
		return nil
	}
	const root = "?"
	p, err := s.MinPoly(ctx, root)
	if err != nil || p.Degree(root) != 1 {
		return nil
	}
	f, err := poly.NewFrac(ctx, p.Coeff(root, 0).Neg(), p.Lead(root))
	if err != nil {
		return nil
	}
	return fromFrac(f)
}

// orDisguised gives a coercion a second try on what the value really is.
func orDisguised[T any](coerce coercion[T]) coercion[T] {
	return func(ctx context.Context, v value) (T, error) {
		result, err := coerce(ctx, v)
		if err != nil && !limit.IsUndecided(err) {
			if simpler := disguised(ctx, v); simpler != nil {
				return coerce(ctx, simpler)
			}
		}
		return result, err
	}
}

var errIrrational = errors.New("irrational coefficients")

func asSeries(ctx context.Context, v value) (*newton.Series, error) {
	sum, err := asSurd(ctx, v)
	if err != nil {
		return nil, err
	}
	if s, ok := sum.Series(); ok {
		return s, nil
	}
	if sum, err = sum.Trim(ctx); err != nil {
		return nil, err
	}
	for _, t := range sum {
		if len(t.Radical.Radicand().Vars()) > 0 {
			return nil, fmt.Errorf("this is not a power series: it holds %v", t.Radical)
		}
	}
	for _, t := range sum {
		if t.Radical.Index > 1 {
			return nil, limit.Undecided("no method applies here to %w, such as %v", errIrrational, t.Radical)
		}
	}
	s, _ := sum.Series()
	return s, nil
}

// asPowerSeries takes a series that has no pole at the origin.
func asPowerSeries(ctx context.Context, v value) (*newton.Series, error) {
	s, err := asSeries(ctx, v)
	if err != nil {
		return nil, err
	}
	return s, s.CheckPowerSeries(ctx)
}

// asUnivariate takes a series in at most one variable.
func asUnivariate(ctx context.Context, v value) (*newton.Series, error) {
	s, err := asPowerSeries(ctx, v)
	if err == nil && len(s.Vars()) > 1 {
		err = fmt.Errorf("a series in one variable is needed here, and this one has %s", strings.Join(s.Vars(), ", "))
	}
	return s, err
}

// asFrac takes a rational function. An equation stands for its left side minus its right.
func asFrac(ctx context.Context, v value) (*poly.Frac, error) {
	if eq, ok := plain(v).(equation); ok {
		difference, err := subtract(ctx, eq.left, eq.right)
		if err != nil {
			return nil, err
		}
		v = difference
	}
	switch v := plain(v).(type) {
	case ratio:
		return poly.Const(v.rat).Frac(), nil
	case numericPoly:
		return nil, errBeyondSurds
	case formula:
		if s, ok := v.surd.Series(); ok {
			if f, ok := s.Frac(); ok {
				return f, nil
			}
		}
	}
	return nil, needs("a polynomial or rational function over Q", v)
}

// asPoly takes a polynomial. An equation is cleared of denominators.
func asPoly(ctx context.Context, v value) (*poly.Poly, error) {
	f, err := asFrac(ctx, v)
	if err != nil {
		return nil, err
	}
	if _, cleared := plain(v).(equation); cleared {
		return f.Num(), nil
	}
	p, ok := f.Poly()
	if !ok {
		return nil, needs("a polynomial", v)
	}
	return p, nil
}

func asVariable(ctx context.Context, v value) (string, error) {
	if f, err := asFrac(ctx, v); err == nil {
		if vars := f.Vars(); len(vars) == 1 && f.Equal(poly.Var(vars[0]).Frac()) {
			return vars[0], nil
		}
	}
	return "", needs("a variable", v)
}

// asVariables takes one variable or a list of different ones.
func asVariables(ctx context.Context, v value) ([]string, error) {
	vars, err := each(asVariable)(ctx, v)
	for i, name := range vars {
		if slices.Contains(vars[:i], name) {
			return nil, fmt.Errorf("the variable %s is listed twice", name)
		}
	}
	return vars, err
}
