package checker

import (
	"context"
	"fmt"
	"math"
	"math/big"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/limit"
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
		if err == nil {
			n, err = n.Exact(ctx)
		}
		if err != nil {
			return nil, err
		}
		if r, ok := n.Rational(); ok {
			return r, nil
		}
		if !n.IsAlgebraic() {
			return nil, limit.Undecided("a rational number is needed here, and no method shows that %v is one", n)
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
