package term

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/poly"
)

// Int returns the constant n.
func Int(n int64) Term { return FromPoly(poly.Int(n)) }

// Var returns an index, named by [IndexName], or a parameter.
func Var(variable string) Term { return FromPoly(poly.Var(variable)) }

// FromPoly returns p as a term.
func FromPoly(p *poly.Poly) Term { return &Rational{Value: p.Frac()} }

// FromFrac returns f as a term, which has no value where its denominator is 0.
func FromFrac(f *poly.Frac) Term { return &Rational{f, withDivisors(nil, f.Den())} }

// FromNumber returns a as a term.
func FromNumber(a *number.Number) Term {
	if r, ok := a.Rational(); ok {
		return FromPoly(poly.Const(r))
	}
	return &Constant{a}
}

// withDivisors adds to a list those of the divisors that are new and hold an index.
func withDivisors(list []*poly.Poly, divisors ...*poly.Poly) []*poly.Poly {
	for _, d := range divisors {
		if HasIndex(d) {
			if _, d = d.Primitive(); !slices.ContainsFunc(list, d.Equal) {
				list = append(slices.Clip(list), d)
			}
		}
	}
	return list
}

// HasIndex reports whether an index occurs in p.
func HasIndex(p *poly.Poly) bool { return slices.ContainsFunc(p.Vars(), IsIndex) }

// HasParameter reports whether p holds a variable that is no index.
func HasParameter(p *poly.Poly) bool {
	return slices.ContainsFunc(p.Vars(), func(v string) bool { return !IsIndex(v) })
}

// Add returns the sum of the terms. Their rational parts are added up and come first.
func Add(ctx context.Context, terms ...Term) (Term, error) {
	list, err := gather[*Addition](ctx, terms, poly.Int(0), (*poly.Frac).Add)
	switch {
	case err != nil:
		return nil, err
	case len(list) == 1:
		return list[0], nil
	}
	return &Addition{list}, nil
}

// Mul returns the product of the factors. Their rational parts are multiplied and come first.
func Mul(ctx context.Context, factors ...Term) (Term, error) {
	list, err := gather[*Multiplication](ctx, factors, poly.Int(1), (*poly.Frac).Mul)
	switch {
	case err != nil:
		return nil, err
	case len(list) == 1:
		return list[0], nil
	}
	return &Multiplication{list}, nil
}

// gather flattens the operands that are themselves a Node, and folds the rational ones.
func gather[Node Term](ctx context.Context, operands []Term, neutral *poly.Poly,
	op func(*poly.Frac, context.Context, *poly.Frac) (*poly.Frac, error),
) (_ []Term, err error) {
	folded := &Rational{Value: neutral.Frac()}
	list := []Term{folded}
	for _, operand := range operands {
		flat := []Term{operand}
		if _, ok := operand.(Node); ok {
			flat = operand.parts()
		}
		for _, t := range flat {
			r, ok := t.(*Rational)
			if !ok {
				list = append(list, t)
				continue
			}
			if folded.Value, err = op(folded.Value, ctx, r.Value); err != nil {
				return nil, err
			}
			folded.Divisors = withDivisors(folded.Divisors, r.Divisors...)
		}
	}
	if len(list) > 1 && len(folded.Divisors) == 0 && folded.Value.Equal(neutral.Frac()) {
		return list[1:], nil
	}
	return list, nil
}

// Neg returns -t.
func Neg(t Term) Term {
	switch t := t.(type) {
	case *Rational:
		return &Rational{t.Value.Neg(), t.Divisors}
	case *Multiplication:
		if r, ok := t.Factors[0].(*Rational); ok {
			return &Multiplication{append([]Term{Neg(r)}, t.Factors[1:]...)}
		}
		return &Multiplication{append([]Term{Int(-1)}, t.Factors...)}
	}
	return &Multiplication{[]Term{Int(-1), t}}
}

// Sub returns a - b.
func Sub(ctx context.Context, a, b Term) (Term, error) { return Add(ctx, a, Neg(b)) }

// Quo returns a / b.
func Quo(ctx context.Context, a, b Term) (Term, error) {
	inverse, err := PowInt(ctx, b, -1)
	if err != nil {
		return nil, err
	}
	return Mul(ctx, a, inverse)
}

// PowInt returns base^n. A division by 0 is no error yet, since the term may
// stand in a branch that is never taken.
func PowInt(ctx context.Context, base Term, n int) (Term, error) {
	r, ok := base.(*Rational)
	switch {
	case n == 1:
		return base, nil
	case !ok || n < 0 && r.Value.IsZero():
		return &Power{base, n}, nil
	}
	value, err := r.Value.Pow(ctx, n)
	if n < 0 {
		return &Rational{value, withDivisors(r.Divisors, r.Value.Num())}, err
	}
	return &Rational{value, r.Divisors}, err
}

// Pow returns base^exponent, which is an [Exponential] unless the exponent is a fixed integer.
func Pow(ctx context.Context, base, exponent Term) (Term, error) {
	if n, ok := AsInt(exponent); ok {
		return PowInt(ctx, base, n)
	}
	return &Exponential{base, exponent}, nil
}

// NewFactorial returns arg!.
func NewFactorial(arg Term) Term { return &Factorial{arg} }

// NewBinomial returns binomial(top, bottom).
func NewBinomial(top, bottom Term) Term { return &Binomial{top, bottom} }

// Rising returns base (base+1) ... (base+count-1), written with a binomial. It
// has no value where count is negative.
func Rising(ctx context.Context, base, count Term) (Term, error) {
	top, err := Add(ctx, base, count, Int(-1))
	if err != nil {
		return nil, err
	}
	return Mul(ctx, NewBinomial(top, count), NewFactorial(count))
}

// NewFloor returns floor(arg).
func NewFloor(arg Term) Term { return &Floor{arg} }

// Ceil returns -floor(-arg).
func Ceil(arg Term) Term { return Neg(NewFloor(Neg(arg))) }

// Mod returns a - m*floor(a/m).
func Mod(ctx context.Context, a, m Term) (Term, error) {
	quotient, err := Quo(ctx, a, m)
	if err != nil {
		return nil, err
	}
	multiple, err := Mul(ctx, m, NewFloor(quotient))
	if err != nil {
		return nil, err
	}
	return Sub(ctx, a, multiple)
}

// If returns a [Branch]. The other comparisons and the connectives follow by
// exchanging and nesting the sides: a > 0 is If(-a, NonNegative, otherwise, then).
func If(test Term, is Relation, then, otherwise Term) Term {
	return &Branch{test, is, then, otherwise}
}

// Min returns the lesser of a and b.
func Min(ctx context.Context, a, b Term) (Term, error) {
	excess, err := Sub(ctx, a, b)
	return If(excess, NonNegative, b, a), err
}

// Max returns the greater of a and b.
func Max(ctx context.Context, a, b Term) (Term, error) {
	excess, err := Sub(ctx, a, b)
	return If(excess, NonNegative, a, b), err
}

// Apply returns f at the arguments, which must be integers.
func Apply(f Function, args ...Term) Term { return &Application{f, args} }

// NewSum returns the sum of body for index from low to high, or without end if high is nil.
func NewSum(index string, low, high, body Term) Term { return &Sum{Range{index, low, high}, body} }

// NewProduct returns the product of body for index from low to high.
func NewProduct(index string, low, high, body Term) Term {
	return &Product{Range{index, low, high}, body}
}

// AsPoly returns t as a polynomial, if it is written as one.
func AsPoly(t Term) (*poly.Poly, bool) {
	if r, ok := t.(*Rational); ok && len(r.Divisors) == 0 {
		return r.Value.Poly()
	}
	return nil, false
}

// AsRat returns t as a rational number, if it is written as one.
func AsRat(t Term) (*big.Rat, bool) {
	if p, ok := AsPoly(t); ok {
		return p.Constant()
	}
	return nil, false
}

// AsInt returns t as an integer, if it is written as one that fits 32 bits.
func AsInt(t Term) (int, bool) {
	if r, ok := AsRat(t); ok && r.IsInt() && r.Num().BitLen() < 32 {
		return int(r.Num().Int64()), true
	}
	return 0, false
}

// AsLinear writes t as slope*index + offset with rational numbers, if it is written so.
func AsLinear(t Term, index string) (slope, offset *big.Rat, ok bool) {
	p, ok := AsPoly(t)
	if !ok || p.Degree(index) > 1 {
		return nil, nil, false
	}
	if slope, ok = p.Coeff(index, 1).Constant(); ok {
		offset, ok = p.Coeff(index, 0).Constant()
	}
	return slope, offset, ok
}
