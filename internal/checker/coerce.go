package checker

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/limit"
	"github.com/gfverify/gfverify/internal/number"
	"github.com/gfverify/gfverify/internal/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A coercion takes the Go value out of a value, or says what was needed.
type coercion[T any] func(context.Context, value) (T, error)

func needs(what string, v value) error {
	return fmt.Errorf("%s is needed here, not %s", what, v.kind())
}

func asValue(_ context.Context, v value) (value, error) { return v, nil }

// as accepts one kind of value.
func as[T value](_ context.Context, v value) (T, error) {
	result, ok := plain(v).(T)
	if !ok {
		return result, needs(result.kind(), v)
	}
	return result, nil
}

func asList(_ context.Context, v value) ([]value, error) {
	l, ok := v.(list)
	if !ok {
		return nil, needs("a list", v)
	}
	return l.items, nil
}

// each lifts a coercion to lists. A single item stands for the list of it.
func each[T any](item coercion[T]) coercion[[]T] {
	return func(ctx context.Context, v value) ([]T, error) {
		items := []value{v}
		if l, ok := v.(list); ok {
			items = l.items
		}
		results := make([]T, len(items))
		for i, v := range items {
			var err error
			if results[i], err = item(ctx, v); err != nil {
				return nil, err
			}
		}
		return results, nil
	}
}

func asRat(ctx context.Context, v value) (*big.Rat, error) {
	if r, ok := v.(ratio); ok {
		return r.rat, nil
	}
	if isNumber(plain(v)) {
		n, err := asNumber(ctx, v)
		if err != nil {
			return nil, err
		}
		if r, ok := n.Rational(); ok {
			return r, nil
		}
		return nil, fmt.Errorf("a rational number is needed here, not %v", n)
	}
	return nil, needs("a rational number", v)
}

func asBig(ctx context.Context, v value) (*big.Int, error) {
	if !isNumber(plain(v)) {
		return nil, needs("an integer", v)
	}
	r, err := asRat(ctx, v)
	if err != nil {
		return nil, err
	}
	if !r.IsInt() {
		return nil, fmt.Errorf("an integer is needed here, not %s", brief(r.RatString()))
	}
	return r.Num(), nil
}

// asInt takes an index or a bound, which is small enough to add to safely.
func asInt(ctx context.Context, v value) (int, error) {
	n, err := asBig(ctx, v)
	if err != nil {
		return 0, err
	}
	if !n.IsInt64() || n.Int64() > math.MaxInt/4 || n.Int64() < math.MinInt/4 {
		return 0, limit.Undecided("%s is over the limit for an index, exponent or bound", brief(n.String()))
	}
	return int(n.Int64()), nil
}

// asCount takes a number of things to compute.
func asCount(ctx context.Context, v value) (int, error) {
	n, err := asInt(ctx, v)
	if err != nil {
		return 0, err
	}
	if n < 0 {
		return 0, fmt.Errorf("a count cannot be negative, and this is %d", n)
	}
	return n, limit.Terms.Check(ctx, float64(n), "this count")
}

// isNumber reports whether v is written without variables.
func isNumber(v value) bool {
	switch v := v.(type) {
	case ratio, numeric:
		return true
	case formula:
		return len(v.surd.Vars()) == 0
	}
	return false
}

func asNumber(ctx context.Context, v value) (*number.Number, error) {
	switch v := plain(v).(type) {
	case ratio:
		return number.Rat(v.rat), nil
	case numeric:
		return v.number, nil
	case formula:
		if vars := v.surd.Vars(); len(vars) > 0 {
			return nil, fmt.Errorf("a number is needed here, and this depends on %s", strings.Join(vars, ", "))
		}
		sum := number.Rat(new(big.Rat))
		for _, t := range v.surd {
			radicand, _ := t.Radical.Radicand().Constant()
			coeff, _ := t.Series.Formula().Num().Constant()
			term, err := number.Rat(radicand).Pow(ctx, big.NewRat(1, int64(t.Radical.Index)))
			if err != nil {
				return nil, err
			}
			if term, err = term.Mul(ctx, number.Rat(coeff)); err != nil {
				return nil, err
			}
			if sum, err = sum.Add(ctx, term); err != nil {
				return nil, err
			}
		}
		return sum, nil
	}
	return nil, needs("a number", v)
}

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
		return nil, firstError(ctx.Err(), errBeyondSurds)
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

// varsOf lists the variables that a value is written with.
func varsOf(v value) []string {
	switch v := plain(v).(type) {
	case formula:
		return v.surd.Vars()
	case numericPoly:
		var vars []string
		for _, t := range v.terms {
			vars = append(vars, t.monomial.Vars()...)
		}
		return slices.Compact(slices.Sorted(slices.Values(vars)))
	case equation:
		return slices.Concat(varsOf(v.left), varsOf(v.right))
	case list:
		var vars []string
		for _, item := range v.items {
			vars = append(vars, varsOf(item)...)
		}
		return vars
	}
	return nil
}
