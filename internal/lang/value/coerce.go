package value

import (
	"context"
	"fmt"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
)

// A Coercion takes the Go value out of a value, or says what was needed.
type Coercion[T any] func(context.Context, Value) (T, error)

// Needs is the error for a value of the wrong kind.
func Needs(what string, v Value) error {
	if Is[Unknown](Plain(v)) || Is[Implicit](Plain(v)) {
		return fmt.Errorf("%s that is known is needed here; with the unknown, the equation is %w", what, ErrNotAlgebraic)
	}
	if Is[Symbolic](Plain(v)) {
		return Unsupported("%s for %s", Show(context.Background(), v), what)
	}
	return fmt.Errorf("%s is needed here, not %s", what, v.Kind())
}

// AsValue takes anything.
func AsValue(_ context.Context, v Value) (Value, error) { return v, nil }

// As takes one kind of value.
func As[T Value](_ context.Context, v Value) (T, error) {
	result, ok := Plain(v).(T)
	if !ok {
		return result, Needs(result.Kind(), v)
	}
	return result, nil
}

// AsScalar takes a number, polynomial or series.
func AsScalar(_ context.Context, v Value) (Value, error) {
	if !Is[SeriesLike](Plain(v)) {
		return nil, Needs(aScalar, v)
	}
	return Plain(v), nil
}

// Each lifts a coercion to lists. A single item stands for the list of it.
func Each[T any](item Coercion[T]) Coercion[[]T] {
	return func(ctx context.Context, v Value) ([]T, error) {
		items := []Value{v}
		if c, ok := Collection(v).(Container); ok {
			items = c.Parts()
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

// AsRat takes a rational number.
func AsRat(ctx context.Context, v Value) (*big.Rat, error) {
	if r, ok := v.(Ratio); ok {
		return r.Rat, nil
	}
	if IsNumber(Plain(v)) {
		n, err := AsNumber(ctx, v)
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
	return nil, Needs("a rational number", v)
}

// AsBig takes an integer.
func AsBig(ctx context.Context, v Value) (*big.Int, error) {
	if !IsNumber(Plain(v)) {
		return nil, Needs("an integer", v)
	}
	r, err := AsRat(ctx, v)
	if err != nil {
		return nil, err
	}
	if !r.IsInt() {
		return nil, fmt.Errorf("an integer is needed here, not %s", Brief(r.RatString()))
	}
	return r.Num(), nil
}

// AsInt takes an index or a bound, which is small enough to add to safely.
func AsInt(ctx context.Context, v Value) (int, error) {
	n, err := AsBig(ctx, v)
	if err != nil {
		return 0, err
	}
	if !n.IsInt64() || n.Int64() > math.MaxInt/4 || n.Int64() < math.MinInt/4 {
		return 0, limit.Undecided("%s is over the limit for an index, exponent or bound", Brief(n.String()))
	}
	return int(n.Int64()), nil
}

// AsCount takes a number of things to compute.
func AsCount(ctx context.Context, v Value) (int, error) {
	n, err := AsInt(ctx, v)
	if err != nil {
		return 0, err
	}
	if n < 0 {
		return 0, fmt.Errorf("a count cannot be negative, and this is %d", n)
	}
	return n, limit.Terms.Check(ctx, float64(n), "this count")
}
