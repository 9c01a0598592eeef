package value

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/poly"
)

// A Ratio is a rational number.
type Ratio struct {
	Rat *big.Rat
	// places is 0 for a number that was computed. For one that was written out
	// it is one more than its decimals, which set the precision of a rounding.
	places int
	// roots is set for a constant that is one only where they are positive, as sqrt(x^2)/x is.
	roots *[]surd.Value
}

// FromRat returns r as a value.
func FromRat(r *big.Rat) Value { return Ratio{Rat: r} }

// FromInt returns n as a value.
func FromInt(n int) Value { return Ratio{Rat: new(big.Rat).SetInt64(int64(n))} }

// FromBig returns n as a value.
func FromBig(n *big.Int) Value { return Ratio{Rat: new(big.Rat).SetInt(n)} }

// Literal returns a number that was written with so many decimals.
func Literal(r *big.Rat, decimals int) Value { return Ratio{Rat: r, places: decimals + 1} }

// Decimals returns those of a number that was written out.
func (r Ratio) Decimals() (n int, written bool) { return r.places - 1, r.places > 0 }

func (Ratio) Kind() string { return "a number" }

func (r Ratio) Print(p Printer) (string, error) {
	if r.Rat.IsInt() {
		return string(bigint.Append(nil, r.Rat.Num())), nil
	}
	if p.Digits == 0 {
		return r.Rat.RatString(), nil
	}
	if exact, ok := r.Rat.FloatPrec(); ok && exact <= p.Digits {
		return r.Rat.FloatString(exact), nil
	}
	return p.number(r)
}

func (r Ratio) Neg() Value { return Ratio{new(big.Rat).Neg(r.Rat), r.places, r.roots} }

func (r Ratio) Surd(context.Context) (surd.Value, error) { return surd.Constant(r.Rat), nil }

func (r Ratio) IsZero(context.Context) (bool, error) { return r.Rat.Sign() == 0, nil }

func (r Ratio) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	if r.Rat.Sign() == 0 && exponent.Sign() < 0 {
		return nil, poly.ErrDivisionByZero
	}
	if exponent.IsInt() {
		return Wrap(FromRat)(rational.Pow(ctx, r.Rat, exponent.Num()))
	}
	return Formula{surd: surd.Constant(r.Rat)}.Power(ctx, exponent)
}

func isZeroRatio(v Value) bool {
	r, ok := v.(Ratio)
	return ok && r.Rat.Sign() == 0
}

func inRationals(ctx context.Context, op Op, a, b Value) (Value, bool, error) {
	x, first := a.(Ratio)
	y, second := b.(Ratio)
	if !first || !second {
		return nil, false, nil
	}
	if bits := rational.Bits(x.Rat) + rational.Bits(y.Rat); bits > 1<<20 {
		if err := limit.CheckBits(ctx, 16*float64(bits), "this number"); err != nil {
			return nil, true, err
		}
	}
	operation := [...]func(z, x, y *big.Rat) *big.Rat{(*big.Rat).Add, rational.Mul, (*big.Rat).Quo}[op]
	return FromRat(operation(new(big.Rat), x.Rat, y.Rat)), true, nil
}
