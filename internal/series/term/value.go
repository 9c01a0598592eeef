package term

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// A Value is a rational number, a rational function of parameters, or a number
// that is not rational. Exactly one field is set, the first that can hold it.
type Value struct {
	rat    *big.Rat
	frac   *poly.Frac
	number *number.Number
}

func intValue(n int) Value { return Value{rat: big.NewRat(int64(n), 1)} }

func fracValue(f *poly.Frac) Value {
	if p, ok := f.Poly(); ok {
		if r, ok := p.Constant(); ok {
			return Value{rat: r}
		}
	}
	return Value{frac: f}
}

func numberValue(a *number.Number) Value {
	if r, ok := a.Rational(); ok {
		return Value{rat: r}
	}
	return Value{number: a}
}

// Rat returns v if it is a rational number.
func (v Value) Rat() (*big.Rat, bool) { return v.rat, v.rat != nil }

// Frac returns v unless it is an irrational number.
func (v Value) Frac() (*poly.Frac, bool) {
	if v.rat != nil {
		return poly.Const(v.rat).Frac(), true
	}
	return v.frac, v.frac != nil
}

// Number returns v unless it holds a parameter.
func (v Value) Number() (*number.Number, bool) {
	if v.rat != nil {
		return number.Rat(v.rat), true
	}
	return v.number, v.number != nil
}

// IsZero reports whether v is held as exactly 0.
func (v Value) IsZero() bool { return v.rat != nil && v.rat.Sign() == 0 }

// Term returns v as a term.
func (v Value) Term() Term {
	if f, ok := v.Frac(); ok {
		return FromFrac(f)
	}
	return FromNumber(v.number)
}

func (v Value) String() string { return v.Term().String() }

func (v Value) add(ctx context.Context, w Value) Value {
	switch {
	case v.rat == nil || w.rat == nil:
		return v.combine(ctx, w, (*poly.Frac).Add, (*number.Number).Add)
	case v.rat.IsInt() && w.rat.IsInt():
		return Value{rat: new(big.Rat).SetInt(new(big.Int).Add(v.rat.Num(), w.rat.Num()))}
	}
	return Value{rat: new(big.Rat).Add(v.rat, w.rat)}
}

func (v Value) mul(ctx context.Context, w Value) Value {
	if v.rat == nil || w.rat == nil {
		return v.combine(ctx, w, (*poly.Frac).Mul, (*number.Number).Mul)
	}
	abort.If(limit.CheckBits(ctx, float64(rational.Bits(v.rat)+rational.Bits(w.rat)), "this product"))
	return Value{rat: rational.Mul(new(big.Rat), v.rat, w.rat)}
}

func (v Value) combine(ctx context.Context, w Value,
	onFracs func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error),
	onNumbers func(*number.Number, context.Context, *number.Number) (*number.Number, error),
) Value {
	if v.number == nil && w.number == nil {
		f, _ := v.Frac()
		g, _ := w.Frac()
		return fracValue(abort.Must(onFracs(f, ctx, g)))
	}
	if v.frac != nil || w.frac != nil {
		abort.Undecided("a term holds both a variable and an irrational number")
	}
	a, _ := v.Number()
	b, _ := w.Number()
	return numberValue(abort.Must(onNumbers(a, ctx, b)))
}

func (v Value) pow(ctx context.Context, e *big.Rat) Value {
	switch {
	case v.IsZero() && e.Sign() < 0:
		abort.If(poly.ErrDivisionByZero)
	case v.rat != nil && e.IsInt():
		return Value{rat: abort.Must(rational.Pow(ctx, v.rat, e.Num()))}
	case v.frac != nil && !e.IsInt():
		abort.Undecided("a term holds a root of a variable")
	case v.frac != nil:
		return fracValue(abort.Must(v.frac.Pow(ctx, Value{rat: e}.integer("an exponent"))))
	}
	a, _ := v.Number()
	return numberValue(abort.Must(a.Pow(ctx, e)))
}
