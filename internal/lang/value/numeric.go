package value

import (
	"cmp"
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/poly"
)

// A Numeric is a number that is not written with roots of rationals.
type Numeric struct{ Number *number.Number }

// FromNumber returns n as a value.
func FromNumber(n *number.Number) Value {
	if r, ok := n.Rational(); ok {
		return FromRat(r)
	}
	return Numeric{n}
}

func (Numeric) Kind() string                      { return "a number" }
func (n Numeric) Print(p Printer) (string, error) { return p.number(n) }
func (n Numeric) Neg() Value                      { return Numeric{n.Number.Neg()} }

func (n Numeric) Power(ctx context.Context, exponent *big.Rat) (Value, error) {
	return Wrap(FromNumber)(n.Number.Pow(ctx, exponent))
}

func (n Numeric) IsZero(ctx context.Context) (bool, error) {
	return n.Number.Equal(ctx, number.Int(0))
}

// quadratic returns the coefficients of the minimal polynomial of a real number of degree 2, or nil.
func (n Numeric) quadratic(ctx context.Context) []*big.Int {
	p, err := n.Number.CheckedMinPoly(ctx, "x")
	if err != nil || p.Degree("x") != 2 || !n.Number.IsReal() {
		return nil
	}
	c, _ := p.Ints()
	return c
}

// Surd writes a real root of a*x^2 + b*x + c by the usual formula.
func (n Numeric) Surd(ctx context.Context) (surd.Value, error) {
	c := n.quadratic(ctx)
	if c == nil {
		return nil, cmp.Or(ctx.Err(), errBeyondSurds)
	}
	centre := new(big.Rat).SetFrac(c[1], new(big.Int).Mul(c[2], big.NewInt(-2)))
	square := new(big.Rat).Sub(new(big.Rat).Mul(centre, centre), new(big.Rat).SetFrac(c[0], c[2]))
	root, err := surd.Constant(square).Root(ctx, 2)
	if err != nil {
		return nil, err
	}
	if side, err := n.Number.Cmp(ctx, number.Rat(centre)); err != nil {
		return nil, err
	} else if side < 0 {
		root = root.Neg()
	}
	return root.Add(ctx, surd.Constant(centre))
}

func inNumbers(ctx context.Context, op Op, a, b Value) (Value, bool, error) {
	if !IsNumber(a) || !IsNumber(b) {
		return nil, false, nil
	}
	m, n, err := bothNumbers(ctx, a, b)
	if err != nil {
		return nil, true, err
	}
	type operation = func(*number.Number, context.Context, *number.Number) (*number.Number, error)
	result, err := Wrap(FromNumber)([...]operation{(*number.Number).Add, (*number.Number).Mul, (*number.Number).Quo}[op](m, ctx, n))
	return result, true, err
}

func bothNumbers(ctx context.Context, a, b Value) (m, n *number.Number, err error) {
	if m, err = OrDisguised(AsNumber)(ctx, a); err == nil {
		n, err = OrDisguised(AsNumber)(ctx, b)
	}
	return m, n, err
}

// IsNumber reports whether v is a number written without variables.
func IsNumber(v Value) bool {
	switch v := v.(type) {
	case Ratio, Numeric:
		return true
	case Formula:
		return len(v.Vars()) == 0
	}
	return false
}

// AsNumber takes any number.
func AsNumber(ctx context.Context, v Value) (*number.Number, error) {
	switch v := Plain(v).(type) {
	case Ratio:
		return number.Rat(v.Rat), nil
	case Numeric:
		return v.Number, nil
	case Formula:
		return v.number(ctx)
	}
	return nil, Needs("a number", v)
}

// Infinity is the radius of a polynomial, or a limit. It can only be negated and compared.
type Infinity struct{ Negative bool }

func (Infinity) Kind() string { return "infinity" }
func (i Infinity) Neg() Value { return Infinity{!i.Negative} }

func (i Infinity) Print(Printer) (string, error) {
	if i.Negative {
		return "-infinity", nil
	}
	return "infinity", nil
}

func (i Infinity) sign() int {
	if i.Negative {
		return -1
	}
	return 1
}

// Cmp returns the sign of a - b, for real numbers of which either may be infinite.
func Cmp(ctx context.Context, a, b Value) (int, error) {
	a, b = Plain(a), Plain(b)
	x, first := a.(Ratio)
	y, second := b.(Ratio)
	switch {
	case first && second:
		return x.Rat.Cmp(y.Rat), nil
	case Is[Infinity](a) && Is[Infinity](b):
		return cmp.Compare(a.(Infinity).sign(), b.(Infinity).sign()), nil
	case Is[Infinity](a):
		_, err := Cmp(ctx, b, FromInt(0))
		return a.(Infinity).sign(), err
	case Is[Infinity](b):
		sign, err := Cmp(ctx, b, a)
		return -sign, err
	}
	m, n, err := bothNumbers(ctx, a, b)
	if err != nil {
		return 0, err
	}
	return m.Cmp(ctx, n)
}

// Floor returns the greatest integer that is at most the real number v.
func Floor(ctx context.Context, v Value) (Value, error) {
	if r, ok := Plain(v).(Ratio); ok {
		return FromBig(new(big.Int).Div(r.Rat.Num(), r.Rat.Denom())), nil
	}
	if s, ok := Plain(v).(Sequence); ok {
		return s.floor(), nil
	}
	n, err := OrDisguised(AsNumber)(ctx, v)
	if err != nil {
		return nil, err
	}
	return Wrap(FromBig)(n.Floor(ctx))
}

// Ceil returns the least integer that is at least the real number v.
func Ceil(ctx context.Context, v Value) (Value, error) {
	v, err := Neg(v)
	if err == nil {
		v, err = Floor(ctx, v)
	}
	if err != nil {
		return nil, err
	}
	return Neg(v)
}

// MinimalPolynomial returns that of a number, in x, or nil if it is not to be had.
func MinimalPolynomial(ctx context.Context, v Value) *poly.Poly {
	if n, err := AsNumber(ctx, v); err == nil {
		if p, err := n.CheckedMinPoly(ctx, "x"); err == nil {
			return p
		}
	}
	return nil
}
