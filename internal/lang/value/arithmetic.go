package value

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// An Op is an operation of two operands. Subtraction adds a negative.
type Op int

// The operations.
const (
	Plus Op = iota
	Times
	Over
)

// A domain combines the operands that it can hold, and does not apply to others.
// Its error, an undecided one too, is the answer.
type domain func(ctx context.Context, op Op, a, b Value) (result Value, applies bool, err error)

// domains is the one table that says how two kinds combine: in the first domain
// that holds both.
func domains() []domain {
	return []domain{
		inRationals,
		inMatrices,
		inWords,
		inSequences,
		inUnknowns,
		inFunctionals,
		inImplicits,
		inTruncations,
		inSurds,
		inNumbers,
		inNumericPolys,
	}
}

const aScalar = "a number, polynomial or series"

// combine returns a op b.
func combine(ctx context.Context, op Op, a, b Value) (Value, error) {
	a, b = Plain(a), Plain(b)
	if op == Over && isZeroRatio(b) {
		return nil, poly.ErrDivisionByZero
	}
	for _, in := range domains() {
		if result, applies, err := in(ctx, op, a, b); applies || err != nil {
			return result, err
		}
	}
	for _, operand := range []Value{a, b} {
		if !Is[SeriesLike](operand) {
			return nil, Needs(aScalar, operand)
		}
	}
	return nil, errBeyondSurds
}

// Is reports whether v is of a type, or meets an interface.
func Is[T any](v Value) bool {
	_, ok := v.(T)
	return ok
}

// Add returns a + b.
func Add(ctx context.Context, a, b Value) (Value, error) { return combine(ctx, Plus, a, b) }

// Mul returns a * b.
func Mul(ctx context.Context, a, b Value) (Value, error) { return combine(ctx, Times, a, b) }

// Div returns a / b.
func Div(ctx context.Context, a, b Value) (Value, error) { return combine(ctx, Over, a, b) }

// Sub returns a - b.
func Sub(ctx context.Context, a, b Value) (Value, error) {
	b, err := Neg(b)
	if err != nil {
		return nil, err
	}
	return Add(ctx, a, b)
}

// Neg returns -v.
func Neg(v Value) (Value, error) {
	if v, ok := Plain(v).(Negatable); ok {
		return v.Neg(), nil
	}
	return nil, Needs(aScalar, v)
}

// Sum adds up the items.
func Sum(ctx context.Context, items []Value) (Value, error) { return fold(ctx, Plus, items) }

// Product multiplies the items, in their order.
func Product(ctx context.Context, items []Value) (Value, error) { return fold(ctx, Times, items) }

// fold combines values in a balanced tree, so that a long sum is not quadratic.
func fold(ctx context.Context, op Op, items []Value) (Value, error) {
	switch {
	case len(items) == 1:
		return Plain(items[0]), ctx.Err()
	case len(items) == 0 && op == Plus:
		return FromInt(0), nil
	case len(items) == 0:
		return FromInt(1), nil
	}
	left, err := fold(ctx, op, items[:len(items)/2])
	if err != nil {
		return nil, err
	}
	right, err := fold(ctx, op, items[len(items)/2:])
	if err != nil {
		return nil, err
	}
	return combine(ctx, op, left, right)
}

// Pow returns the principal value of base^exponent.
func Pow(ctx context.Context, base, exponent Value) (Value, error) {
	if e, ok := Plain(exponent).(Exponent); ok {
		return e.Raise(ctx, Plain(base))
	}
	r, err := AsRat(ctx, exponent)
	if err != nil && Is[Sequence](base) && IsNumber(Plain(exponent)) {
		t, err := AsTerm(ctx, exponent)
		if err != nil {
			return nil, err
		}
		return Sequence{t}.Raise(ctx, base)
	}
	if err != nil && (Is[SeriesLike](Plain(exponent)) || Is[Truncated](exponent)) && ctx.Err() == nil {
		return generalPower(ctx, base, exponent)
	} else if err != nil {
		return nil, err
	}
	return Power(ctx, base, r)
}

// Power is Pow for a rational exponent.
func Power(ctx context.Context, base Value, exponent *big.Rat) (Value, error) {
	if b, ok := Plain(base).(Base); ok {
		return b.Power(ctx, exponent)
	}
	return nil, Needs(aScalar, base)
}

func intPower(ctx context.Context, base Value, n int) (Value, error) {
	return Power(ctx, base, big.NewRat(int64(n), 1))
}

// splitExponent writes an exponent as n/index.
func splitExponent(ctx context.Context, exponent *big.Rat) (n, index int, err error) {
	if n, err = AsInt(ctx, FromBig(exponent.Num())); err == nil {
		index, err = AsInt(ctx, FromBig(exponent.Denom()))
	}
	if err == nil {
		err = limit.Degree.Check(ctx, float64(index), "the index of this root")
	}
	return n, index, err
}
