package poly

import (
	"cmp"
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// ErrDivisionByZero is the error for a denominator that is the zero polynomial.
var ErrDivisionByZero = errors.New("division by zero")

// A Frac is a rational function in lowest terms, used as a *Frac. Its
// denominator has coprime integer coefficients, the first of which is positive,
// so equal functions have equal numerators and denominators. The zero value is 0.
//
// Its operations refuse results that may be over the limits, as [CheckedMul] does.
type Frac struct{ num, den *Poly }

// Frac returns p as a rational function.
func (p *Poly) Frac() *Frac { return &Frac{p, one} }

// NewFrac returns num / den, or [ErrDivisionByZero].
func NewFrac(ctx context.Context, num, den *Poly) (*Frac, error) {
	return num.Frac().Quo(ctx, den.Frac())
}

// Num returns the numerator.
func (f *Frac) Num() *Poly { return cmp.Or(f.num, zero) }

// Den returns the denominator.
func (f *Frac) Den() *Poly { return cmp.Or(f.den, one) }

// Poly returns f as a polynomial, if it is one.
func (f *Frac) Poly() (*Poly, bool) {
	if !f.Den().isOne() {
		return nil, false
	}
	return f.Num(), true
}

// IsZero reports whether f is 0.
func (f *Frac) IsZero() bool { return f.Num().IsZero() }

// Equal reports whether f and g are the same function.
func (f *Frac) Equal(g *Frac) bool { return f.Num().Equal(g.Num()) && f.Den().Equal(g.Den()) }

// Vars returns the variables that occur, in the fixed order.
func (f *Frac) Vars() []string { return slices.Clone(unite(f.Num().vars, f.Den().vars)) }

// Neg returns -f.
func (f *Frac) Neg() *Frac { return &Frac{f.Num().Neg(), f.Den()} }

// Add returns f + g.
func (f *Frac) Add(ctx context.Context, g *Frac) (*Frac, error) {
	return f.combine(ctx, g, (*zpoly.Poly).Add)
}

// Sub returns f - g.
func (f *Frac) Sub(ctx context.Context, g *Frac) (*Frac, error) {
	return f.combine(ctx, g, (*zpoly.Poly).Sub)
}

func (f *Frac) combine(ctx context.Context, g *Frac, op func(a, b *zpoly.Poly) *zpoly.Poly) (_ *Frac, err error) {
	defer abort.Catch(&err)
	// Only a factor that the denominators share can cancel in the sum (Henrici).
	shared, onlyF, onlyG := cofactors(ctx, f.Den(), g.Den())
	num := f.Num().times(ctx, onlyG).combine(ctx, g.Num().times(ctx, onlyF), op)
	if num.IsZero() {
		return num.Frac(), nil
	}
	_, num, shared = cofactors(ctx, num, shared)
	return &Frac{num, onlyF.times(ctx, onlyG).times(ctx, shared)}, nil
}

// Mul returns f * g.
func (f *Frac) Mul(ctx context.Context, g *Frac) (_ *Frac, err error) {
	defer abort.Catch(&err)
	if f.IsZero() || g.IsZero() {
		return zero.Frac(), nil
	}
	_, numF, denG := cofactors(ctx, f.Num(), g.Den())
	_, numG, denF := cofactors(ctx, g.Num(), f.Den())
	return &Frac{numF.times(ctx, numG), denF.times(ctx, denG)}, nil
}

// Quo returns f / g, or [ErrDivisionByZero].
func (f *Frac) Quo(ctx context.Context, g *Frac) (*Frac, error) {
	if g.IsZero() {
		return nil, ErrDivisionByZero
	}
	return f.Mul(ctx, g.inverse())
}

// inverse returns 1 / f for f other than 0.
func (f *Frac) inverse() *Frac {
	content, den := f.Num().num().Primitive()
	scale := f.Num().den().Mul(integer.New(int64(content.Sign()))) // coprime to the content, so nothing cancels
	return &Frac{&Poly{f.Den().vars, f.Den().num().MulInt(scale), content.Abs()}, integral(f.Num().vars, den)}
}

// Pow returns f^n, with 0^0 = 1. A negative power of 0 is [ErrDivisionByZero].
func (f *Frac) Pow(ctx context.Context, n int) (_ *Frac, err error) {
	defer abort.Catch(&err)
	if n < 0 {
		if f.IsZero() {
			return nil, ErrDivisionByZero
		}
		if n == math.MinInt { // cannot be negated; only 1 and -1 are not refused, and for them parity decides
			n += 2
		}
		f, n = f.inverse(), -n
	}
	return &Frac{f.Num().power(ctx, n), f.Den().power(ctx, n)}, nil
}

// Diff returns the derivative by v.
func (f *Frac) Diff(ctx context.Context, v string) (_ *Frac, err error) {
	defer abort.Catch(&err)
	if !f.Den().Has(v) {
		return NewFrac(ctx, f.Num().Diff(v), f.Den())
	}
	// With g = gcd(d, d'), the derivative of n/d is (n' d/g - n d'/g) / (d/g)^2 / g.
	// The poles that involve v each gain one order, so only factors of g can cancel.
	g, simple, slope := cofactors(ctx, f.Den(), f.Den().Diff(v))
	num := f.Num().Diff(v).times(ctx, simple).Sub(f.Num().times(ctx, slope))
	_, num, g = cofactors(ctx, num, g)
	return &Frac{num, simple.power(ctx, 2).times(ctx, g)}, nil
}
