// Package number is exact arithmetic on complex algebraic numbers, and certified
// arithmetic on the values of transcendental functions.
//
// An algebraic number is a polynomial in one root of an irreducible polynomial,
// so a test for zero is a look at its coefficients; enclosures only choose among
// finitely many exact possibilities. An algebraic multiple of a power of sqrt(pi)
// is exact too. Any other number is known by enclosures, which can prove it
// different from another but never equal: unless the two were made alike, that
// question ends as undecided.
//
// Inside the package errors travel by package abort; every exported function
// returns them.
package number

import (
	"context"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/ball"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A Number is immutable, and used as a *Number.
type Number struct {
	exact    algebraic // times sqrt(pi)^piHalves; unused if enclosed is set
	piHalves int       // 0 for the number 0
	enclosed Enclosure
	known    *memo    // of enclosed
	pending  *pending // may be set along with enclosed
	origin   *origin  // may be set along with enclosed, if pending is not
	real     bool     // exact for an exact number; otherwise only true is certain
}

// An Enclosure returns a ball around one fixed number, whose radius tends to 0
// as the working precision grows.
type Enclosure func(ctx context.Context, prec int) (ball.Ball, error)

// Rat returns r.
func Rat(r *big.Rat) *Number { return &Number{exact: rational(r), real: true} }

// Int returns n.
func Int(n int64) *Number { return Rat(big.NewRat(n, 1)) }

// Pi returns pi.
func Pi() *Number { return &Number{exact: Int(1).exact, piHalves: 2, real: true} }

// Enclosed returns the number that the enclosures define. The caller sets isReal
// only if it has proved that.
func Enclosed(enclose Enclosure, isReal bool) *Number {
	return &Number{enclosed: enclose, known: new(memo), real: isReal}
}

func newExact(ctx context.Context, a algebraic, piHalves int) *Number {
	if a.isZero() {
		piHalves = 0
	}
	return &Number{exact: a, piHalves: piHalves, real: a.isReal(ctx)}
}

// derived returns op(a, b), known by enclosures.
func derived(a, b *Number, isReal bool, op func(x, y ball.Ball) ball.Ball) *Number {
	return Enclosed(func(ctx context.Context, prec int) (z ball.Ball, err error) {
		defer abort.Catch(&err)
		return op(a.enclose(ctx, prec), b.enclose(ctx, prec)), nil
	}, isReal)
}

// mapped returns op(a), known by enclosures.
func mapped(a *Number, isReal bool, op func(ball.Ball) ball.Ball) *Number {
	return derived(a, Int(0), isReal, func(x, _ ball.Ball) ball.Ball { return op(x) })
}

func (a *Number) isExact() bool { return a.enclosed == nil }

// IsZero reports whether a is held as exactly 0.
func (a *Number) IsZero() bool { return a.isExact() && a.exact.isZero() }

// IsAlgebraic reports whether a is held as an algebraic number. A real result of
// high degree may be so only after [Number.Exact].
func (a *Number) IsAlgebraic() bool { return a.isExact() && a.piHalves == 0 }

// IsReal reports whether a is real. For a number known only by enclosures, false
// means that it is not known to be.
func (a *Number) IsReal() bool { return a.real }

// Rational returns a if it is held as a rational.
func (a *Number) Rational() (*big.Rat, bool) {
	if !a.IsAlgebraic() {
		return nil, false
	}
	return a.exact.value.Constant()
}

// Enclose returns a ball around a. If a is exact, about prec bits are correct.
func (a *Number) Enclose(ctx context.Context, prec int) (z ball.Ball, err error) {
	defer abort.Catch(&err)
	return a.enclose(ctx, prec), nil
}

func (a *Number) enclose(ctx context.Context, prec int) (z ball.Ball) {
	prec = max(prec, 64)
	if a.isExact() {
		z = a.exact.enclose(ctx, prec)
	} else {
		prec += -prec & (firstPrec - 1) // nearby precisions share one enclosure
		z = a.known.get(prec, func() ball.Ball { return abort.Must(a.enclosed(ctx, prec)) })
	}
	if a.piHalves != 0 {
		z = z.Mul(abort.Must(ball.Pi(ctx, prec+32)).Root(2).Pow(a.piHalves))
	}
	if a.real {
		return z.Re()
	}
	return z
}

// Neg returns -a.
func (a *Number) Neg() *Number {
	if a.origin != nil {
		c, rest := a.split()
		return scaled(c.Neg(), rest)
	}
	if !a.isExact() {
		negative := mapped(a, a.real, ball.Ball.Neg)
		if p := a.pending; p != nil {
			negative.pending = &pending{degree: p.degree, compute: func(ctx context.Context) *Number { return a.settle(ctx).Neg() }}
		}
		return negative
	}
	return &Number{exact: a.exact.neg(), piHalves: a.piHalves, real: a.real}
}

// Conj returns the complex conjugate.
func (a *Number) Conj() *Number {
	switch {
	case a.real:
		return a
	case a.isExact():
		return &Number{exact: a.exact.conj(), piHalves: a.piHalves}
	}
	return mapped(a, false, ball.Ball.Conj)
}

// Add returns a + b.
func (a *Number) Add(ctx context.Context, b *Number) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.add(ctx, b), nil
}

func (a *Number) add(ctx context.Context, b *Number) *Number {
	switch {
	case a.IsZero():
		return b
	case b.IsZero():
		return a
	case a.origin != nil && b.origin != nil:
		c, x := a.split()
		if d, y := b.split(); sameOrigin(ctx, x, y) {
			return c.add(ctx, d).mul(ctx, x)
		}
	}
	return combined(ctx, a, b, ball.Ball.Add, func(ctx context.Context, a, b *Number) *Number {
		if a.piHalves != b.piHalves {
			return derived(a, b, a.real && b.real, ball.Ball.Add)
		}
		return newExact(ctx, a.exact.add(ctx, b.exact), a.piHalves)
	}).madeBy(sumOrigin, a, b)
}

// Sub returns a - b.
func (a *Number) Sub(ctx context.Context, b *Number) (*Number, error) {
	if a == b {
		return Int(0), nil
	}
	return a.Add(ctx, b.Neg())
}

// Mul returns a * b.
func (a *Number) Mul(ctx context.Context, b *Number) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.mul(ctx, b), nil
}

func (a *Number) mul(ctx context.Context, b *Number) *Number {
	if a.IsZero() || b.IsZero() {
		return Int(0)
	}
	if a.origin != nil || b.origin != nil {
		return gathered(ctx, a, b)
	}
	return a.times(ctx, b)
}

// times is mul for factors that are taken as they are.
func (a *Number) times(ctx context.Context, b *Number) *Number {
	return combined(ctx, a, b, ball.Ball.Mul, func(ctx context.Context, a, b *Number) *Number {
		return newExact(ctx, a.exact.mul(ctx, b.exact), checkPiHalves(float64(a.piHalves)+float64(b.piHalves)))
	}).madeBy(productOrigin, a, b)
}

// Quo returns a / b, or [poly.ErrDivisionByZero].
func (a *Number) Quo(ctx context.Context, b *Number) (_ *Number, err error) {
	defer abort.Catch(&err)
	inverse := b.pow(ctx, -1)
	c, x := a.split()
	if d, y := b.split(); x.origin != nil && sameOrigin(ctx, x, y) {
		return c.Quo(ctx, d)
	}
	return a.mul(ctx, inverse), nil
}

// Abs returns the modulus.
func (a *Number) Abs(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.abs(ctx), nil
}

func (a *Number) abs(ctx context.Context) *Number {
	switch {
	case !a.real || !a.isExact() && a.pending == nil:
		return a.projected(ctx, ball.Ball.Abs, algebraic.abs)
	case a.sign(ctx) < 0:
		return a.Neg()
	}
	return a
}

// Re returns the real part.
func (a *Number) Re(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.re(ctx), nil
}

func (a *Number) re(ctx context.Context) *Number {
	if a.real {
		return a
	}
	return a.projected(ctx, ball.Ball.Re, algebraic.re)
}

// Im returns the imaginary part.
func (a *Number) Im(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.im(ctx), nil
}

func (a *Number) im(ctx context.Context) *Number {
	if a.real {
		return Int(0)
	}
	return a.projected(ctx, ball.Ball.Im, algebraic.im)
}

// Over returns a, written in a field that contains the algebraic number base, so
// that arithmetic on the two is cheap however high their degrees are.
func (a *Number) Over(ctx context.Context, base *Number) (_ *Number, err error) {
	defer abort.Catch(&err)
	if !a.IsAlgebraic() || !base.IsAlgebraic() {
		return a, nil
	}
	f, value, _, _ := common(ctx, a.exact, base.exact, math.MaxInt)
	return &Number{exact: f.element(ctx, value), real: a.real}, nil
}
