package value

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/guess"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// AsSurd takes a number, polynomial or series that roots of rationals can write.
func AsSurd(ctx context.Context, v Value) (surd.Value, error) {
	if v, ok := Plain(v).(SeriesLike); ok {
		return v.Surd(ctx)
	}
	return nil, Needs(aScalar, v)
}

// disguised returns the rational function that a series is, however it is
// written, or nil if it is none.
func disguised(ctx context.Context, v Value) Value {
	s, err := AsSeries(ctx, v)
	if _, written := Plain(v).(Formula); err != nil || !written {
		return nil
	}
	const root = "?"
	p, err := guess.Recognize(ctx, s).MinPoly(ctx, root)
	if err != nil || p.Degree(root) != 1 {
		return nil
	}
	f, err := poly.NewFrac(ctx, p.Coeff(root, 0).Neg(), p.Lead(root))
	if err != nil {
		return nil
	}
	return FromFrac(f)
}

// OrDisguised gives a coercion a second try on what the value really is.
func OrDisguised[T any](coerce Coercion[T]) Coercion[T] {
	return func(ctx context.Context, v Value) (T, error) {
		result, err := coerce(ctx, v)
		if err != nil && !limit.IsUndecided(err) {
			if simpler := disguised(ctx, v); simpler != nil {
				return coerce(ctx, simpler)
			}
		}
		return result, err
	}
}

// ErrIrrational says that a series over Q was needed.
var ErrIrrational = errors.New("irrational coefficients")

// AsSeries takes a series over Q, which may have a pole.
func AsSeries(ctx context.Context, v Value) (*newton.Series, error) {
	sum, err := AsSurd(ctx, v)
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
			return nil, limit.Undecided("no method applies here to %w, such as %v", ErrIrrational, t.Radical)
		}
	}
	s, _ := sum.Series()
	return s, nil
}

// AsPowerSeries takes a series that has no pole at the origin.
func AsPowerSeries(ctx context.Context, v Value) (*newton.Series, error) {
	s, err := AsSeries(ctx, v)
	if err != nil {
		return nil, err
	}
	return s, s.CheckPowerSeries(ctx)
}

// AsUnivariate takes a series in at most one variable.
func AsUnivariate(ctx context.Context, v Value) (*newton.Series, error) {
	s, err := AsPowerSeries(ctx, v)
	if err == nil && len(s.Vars()) > 1 {
		err = errSeveralVariables(s.Vars())
	}
	return s, err
}

// AsFrac takes a rational function. An equation stands for its left side minus its right.
func AsFrac(ctx context.Context, v Value) (*poly.Frac, error) {
	if eq, ok := AsEquation(v); ok {
		difference, err := Sub(ctx, eq.Left, eq.Right)
		if err != nil {
			return nil, err
		}
		v = difference
	}
	switch v := Plain(v).(type) {
	case Ratio:
		return poly.Const(v.Rat).Frac(), nil
	case NumericPoly:
		return nil, errBeyondSurds
	case Formula:
		if s, ok := v.surd.Series(); ok {
			if f, ok := s.Frac(); ok {
				return f, nil
			}
		}
	}
	return nil, Needs("a polynomial or rational function over Q", v)
}

// AsPoly takes a polynomial. An equation is cleared of denominators.
func AsPoly(ctx context.Context, v Value) (*poly.Poly, error) {
	f, err := AsFrac(ctx, v)
	if err != nil {
		return nil, err
	}
	if _, cleared := AsEquation(v); cleared {
		return f.Num(), nil
	}
	p, ok := f.Poly()
	if !ok {
		return nil, Needs("a polynomial", v)
	}
	return p, nil
}

// AsVariable takes the name of a variable.
func AsVariable(ctx context.Context, v Value) (string, error) {
	if f, err := AsFrac(ctx, v); err == nil && Is[Formula](Plain(v)) {
		if vars := f.Vars(); len(vars) == 1 && f.Equal(poly.Var(vars[0]).Frac()) {
			return vars[0], nil
		}
	}
	return "", Needs("a variable", v)
}

// AsVariables takes one variable or a list of different ones.
func AsVariables(ctx context.Context, v Value) ([]string, error) {
	vars, err := Each(AsVariable)(ctx, v)
	for i, name := range vars {
		if slices.Contains(vars[:i], name) {
			return nil, fmt.Errorf("the variable %s is listed twice", name)
		}
	}
	return vars, err
}

func errSeveralVariables(vars []string) error {
	return fmt.Errorf("a series in one variable is needed here, and this one has %s", strings.Join(vars, ", "))
}
