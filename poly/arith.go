package poly

import (
	"context"
	"errors"
	"math"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// Add returns p + q.
func (p *Poly) Add(q *Poly) *Poly { return p.combine(unlimited, q, (*zpoly.Poly).Add) }

// Sub returns p - q.
func (p *Poly) Sub(q *Poly) *Poly { return p.combine(unlimited, q, (*zpoly.Poly).Sub) }

// unlimited is the context of the operations that trust their caller.
var unlimited = limit.Size.With(context.Background(), math.MaxInt)

func (p *Poly) combine(ctx context.Context, q *Poly, op func(a, b *zpoly.Poly) *zpoly.Poly) *Poly {
	if q.IsZero() {
		return p
	}
	vars, a, b := together(p, q)
	if p.den().IsOne() && q.den().IsOne() {
		return integral(vars, op(a, b))
	}
	// Only a factor that the denominators share can cancel in the sum.
	checkCancelling(ctx, p.den().BitLen(), q.den().BitLen())
	shared := integer.GCD(p.den(), q.den())
	onlyP, onlyQ := p.den().Quo(shared), q.den().Quo(shared)
	abort.If(limit.CheckBits(ctx, float64(p.Len())*float64(onlyQ.BitLen())+float64(q.Len())*float64(onlyP.BitLen()), "this sum"))
	sum := newPoly(vars, op(a.MulInt(onlyQ), b.MulInt(onlyP)), shared)
	sum.denominator = sum.den().Mul(onlyP).Mul(onlyQ)
	return sum
}

// checkCancelling refuses the greatest common divisor of two integers of these
// lengths if it would take more than seconds. It is quadratic, and cannot be interrupted.
func checkCancelling(ctx context.Context, bitsA, bitsB int) {
	const weight = 512
	abort.If(limit.CheckBits(ctx, weight*float64(min(bitsA, bitsB)), "reducing this fraction"))
}

// Sum returns the sum of the polynomials, faster than adding them one by one.
func Sum(terms ...*Poly) *Poly {
	switch len(terms) {
	case 0:
		return zero
	case 1:
		return terms[0]
	}
	half := len(terms) / 2
	return Sum(terms[:half]...).Add(Sum(terms[half:]...))
}

// Neg returns -p.
func (p *Poly) Neg() *Poly { return &Poly{p.vars, p.num().Neg(), p.den()} }

// Scale returns c * p.
func (p *Poly) Scale(c *big.Rat) *Poly { return p.Mul(Const(c)) }

// Mul returns p * q.
func (p *Poly) Mul(q *Poly) *Poly { return p.product(unlimited, q, zpoly.Mul) }

// CheckedMul returns p * q, unless that may be over the limit on size or exponents.
func CheckedMul(ctx context.Context, p, q *Poly) (_ *Poly, err error) {
	defer abort.Catch(&err)
	return p.times(ctx, q), nil
}

// times is CheckedMul for callers that catch an abort themselves.
func (p *Poly) times(ctx context.Context, q *Poly) *Poly {
	if !p.den().IsOne() || !q.den().IsOne() {
		abort.If(limit.CheckBits(ctx, float64(p.den().BitLen()+q.den().BitLen()), "this product"))
		checkCancelling(ctx, p.num().Bits(), q.den().BitLen())
		checkCancelling(ctx, q.num().Bits(), p.den().BitLen())
	}
	return p.product(ctx, q, zpoly.CheckedMul)
}

func (p *Poly) product(ctx context.Context, q *Poly, mul func(context.Context, *zpoly.Poly, *zpoly.Poly) *zpoly.Poly) *Poly {
	switch {
	case p.IsZero() || q.isOne():
		return p
	case q.IsZero() || p.isOne():
		return q
	}
	vars, a, b := together(p, q)
	// Contents multiply (Gauss), so cancelling crosswise leaves lowest terms.
	inA, inB := a.ContentWith(q.den()), b.ContentWith(p.den())
	return &Poly{vars, mul(ctx, a.QuoInt(inA), b.QuoInt(inB)), p.den().Quo(inB).Mul(q.den().Quo(inA))}
}

var errNegativePower = errors.New("a negative power of a polynomial is not a polynomial")

// Pow returns p^n, with 0^0 = 1. It panics if n is negative.
func (p *Poly) Pow(n int) *Poly {
	if n < 0 {
		panic(errNegativePower)
	}
	return p.withPower(zpoly.Pow(unlimited, p.num(), n), p.den().Pow(n))
}

// CheckedPow returns p^n, unless that may be over the limit on size or exponents.
func CheckedPow(ctx context.Context, p *Poly, n int) (_ *Poly, err error) {
	if n < 0 {
		return nil, errNegativePower
	}
	defer abort.Catch(&err)
	return p.power(ctx, n), nil
}

// power is CheckedPow for callers that catch an abort themselves.
func (p *Poly) power(ctx context.Context, n int) *Poly {
	den := p.den()
	if !den.IsOne() {
		den = zpoly.CheckedPow(ctx, zpoly.Constant(0, den), n).Coeff(0)
	}
	return p.withPower(zpoly.CheckedPow(ctx, p.num(), n), den)
}

// withPower assembles a power of p, in which nothing can cancel.
func (p *Poly) withPower(num *zpoly.Poly, den integer.Int) *Poly {
	vars, num := dropUnused(p.vars, num)
	return &Poly{vars, num, den}
}

// Truncate returns the terms of total degree below n.
func (p *Poly) Truncate(n int) *Poly {
	kept := p.num().Truncate(n)
	if kept.Len() == p.Len() {
		return p
	}
	return newPoly(p.vars, kept, p.den())
}

// MulTrunc returns the terms of p * q of total degree below n.
func (p *Poly) MulTrunc(q *Poly, n int) *Poly { return p.mulTrunc(unlimited, q, n, zpoly.MulTrunc) }

// CheckedMulTrunc is [Poly.MulTrunc], with the checks of [CheckedMul].
func CheckedMulTrunc(ctx context.Context, p, q *Poly, n int) (_ *Poly, err error) {
	defer abort.Catch(&err)
	return p.mulTrunc(ctx, q, n, zpoly.CheckedMulTrunc), nil
}

func (p *Poly) mulTrunc(ctx context.Context, q *Poly, n int, mul func(context.Context, *zpoly.Poly, *zpoly.Poly, int) *zpoly.Poly) *Poly {
	p, q = p.Truncate(n), q.Truncate(n) // which may shrink the denominators
	vars, a, b := together(p, q)
	return newPoly(vars, mul(ctx, a, b, n), p.den().Mul(q.den()))
}

// Diff returns the derivative by v.
func (p *Poly) Diff(v string) *Poly {
	i := slices.Index(p.vars, v)
	if i < 0 {
		return zero
	}
	return newPoly(p.vars, p.num().Diff(i), p.den())
}
