package value

import (
	"context"
	"errors"
	"slices"
)

// A ZeroTester knows for certain whether it is zero, or says that it cannot tell.
type ZeroTester interface {
	IsZero(ctx context.Context) (bool, error)
}

// IsZero decides whether v is zero.
func IsZero(ctx context.Context, v Value) (bool, error) {
	if v, ok := Plain(v).(ZeroTester); ok {
		return v.IsZero(ctx)
	}
	return false, Needs(aScalar, v)
}

// Same decides whether two values would be one item of a set. Words count as
// they are spelled, not as elements of their group.
func Same(ctx context.Context, a, b Value) (bool, error) {
	if x, y := Collection(a), Collection(b); x != nil && y != nil {
		return sameItems(ctx, x, y)
	}
	a, b = Plain(a), Plain(b)
	if same, spelled := SameSpelling(a, b); spelled {
		return same, nil
	}
	if Is[Infinity](a) || Is[Infinity](b) || Is[Ratio](a) && Is[Ratio](b) {
		sign, err := Cmp(ctx, a, b)
		return sign == 0, err
	}
	if IsNumber(a) && IsNumber(b) && (Is[Numeric](a) || Is[Numeric](b)) {
		m, n, err := bothNumbers(ctx, a, b)
		if err != nil {
			return false, err
		}
		return m.Equal(ctx, n)
	}
	difference, err := Sub(ctx, a, b)
	if err != nil {
		return false, err
	}
	return IsZero(ctx, difference)
}

func sameItems(ctx context.Context, a, b Value) (bool, error) {
	x, y := a.(Container).Parts(), b.(Container).Parts()
	if Is[Set](a) != Is[Set](b) {
		return false, errors.New("a list and a set cannot be items of one set")
	}
	if len(x) != len(y) {
		return false, nil
	}
	if Is[Set](a) {
		both, err := NewSet(ctx, slices.Concat(x, y))
		return len(both.Items) == len(x), err
	}
	for i := range x {
		if same, err := Same(ctx, x[i], y[i]); !same || err != nil {
			return false, err
		}
	}
	return true, nil
}
