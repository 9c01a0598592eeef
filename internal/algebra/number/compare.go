package number

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/ball"
	rationals "github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// ErrNotReal is the error for ordering or rounding a number that is not real.
var ErrNotReal = errors.New("the number is not real")

// enclosedShare is the fraction of the precision limit that is spent on a
// question about numbers known only by enclosures. If they are equal no precision
// settles it, and their digits cost far more than those of algebraic numbers.
const enclosedShare = 64

// refine calls settled at ever higher precision until it returns true. The
// question has an answer at some precision if certain is set.
func refine(ctx context.Context, from int, certain bool, what string, settled func(prec int) bool) {
	for prec := range precisions(ctx, from, what) {
		if settled(prec) {
			return
		}
		if !certain && prec >= max(2*from, limit.Precision.Of(ctx)/enclosedShare) {
			abort.If(limit.Undecided("%s failed with enclosures of %d bits, and no exact form is known (raise --%s, or --%s for algebraic numbers)",
				what, prec, limit.Precision.Flag(), limit.Degree.Flag()))
		}
	}
}

// separate encloses a - b away from 0. Two exact numbers must be known to differ.
func (a *Number) separate(ctx context.Context, b *Number, what string) (gap ball.Ball) {
	refine(ctx, 64, a.isExact() && b.isExact(), what, func(prec int) bool {
		gap = a.enclose(ctx, prec).Sub(b.enclose(ctx, prec))
		return gap.Accurate(1) && !gap.HasZero()
	})
	return gap
}

// Equal reports whether a = b.
func (a *Number) Equal(ctx context.Context, b *Number) (_ bool, err error) {
	defer abort.Catch(&err)
	return a.equal(ctx, b), nil
}

func (a *Number) equal(ctx context.Context, b *Number) bool {
	if a, b = settleIfClose(ctx, a, b); sameOrigin(ctx, a, b) {
		return true
	}
	if a.isExact() && b.isExact() {
		// As pi is transcendental, different powers of it never agree.
		return a.piHalves == b.piHalves && a.exact.equal(ctx, b.exact)
	}
	a.separate(ctx, b, "telling the two numbers apart")
	return false
}

// Cmp returns the sign of a - b, for real numbers.
func (a *Number) Cmp(ctx context.Context, b *Number) (_ int, err error) {
	defer abort.Catch(&err)
	return a.cmp(ctx, b), nil
}

func (a *Number) cmp(ctx context.Context, b *Number) int {
	a.requireReal(ctx)
	b.requireReal(ctx)
	if a, b = settleIfClose(ctx, a, b); a.IsAlgebraic() && b.IsAlgebraic() {
		// A difference in one field is enclosed relative to its own size.
		if f, x, y, ok := common(ctx, a.exact, b.exact, 0); ok {
			return f.element(ctx, x.Sub(y)).enclose(ctx, 8).Sign()
		}
	}
	if a.equal(ctx, b) {
		return 0
	}
	return a.separate(ctx, b, "ordering the two numbers").Sign()
}

func (a *Number) sign(ctx context.Context) int { return a.cmp(ctx, Int(0)) }

func (a *Number) requireReal(ctx context.Context) {
	if a.real {
		return
	}
	if !a.isExact() {
		mapped(a, true, ball.Ball.Im).separate(ctx, Int(0), "deciding whether the number is real")
	}
	abort.If(ErrNotReal)
}

// Floor returns the greatest integer that is at most the real number a.
func (a *Number) Floor(ctx context.Context) (n *big.Int, err error) {
	defer abort.Catch(&err)
	a.requireReal(ctx)
	if r, ok := a.Rational(); ok {
		return rationals.Floor(r), nil
	}
	from := 64
	if size := a.enclose(ctx, from).Upper(); size.Finite() && size.Log2() > 0 {
		abort.If(limit.Precision.Check(ctx, size.Log2(), "the integer part of this number"))
		from += int(size.Log2())
	}
	refine(ctx, from, a.isExact(), "finding the integer part", func(prec int) bool {
		z := a.enclose(ctx, prec)
		if !z.Finite() {
			return false
		}
		lo, hi := z.Interval()
		n = rationals.Floor(lo)
		return n.Cmp(rationals.Floor(hi)) == 0
	})
	return n, nil
}

// CmpAbs returns the sign of |a| - |b|.
func (a *Number) CmpAbs(ctx context.Context, b *Number) (_ int, err error) {
	defer abort.Catch(&err)
	if a.IsAlgebraic() && b.IsAlgebraic() {
		return cmpAbs(ctx, a.exact, b.exact), nil
	}
	return a.abs(ctx).cmp(ctx, b.abs(ctx)), nil
}

// cmpAbs tries enclosures, then the usual reasons for equal moduli, and only
// then computes the moduli, whose degrees may be the squares of the numbers'.
func cmpAbs(ctx context.Context, a, b algebraic) int {
	if order := cmpBalls(a.rough(ctx), b.rough(ctx)); order != 0 {
		return order
	}
	if a.isZero() || b.isZero() {
		return cmp.Compare(a.value.Len(), b.value.Len())
	}
	if x, i := rationalPower(ctx, a); i > 0 {
		if y, j := rationalPower(ctx, b); i == j {
			return x.Cmp(y)
		}
	}
	if a.equal(ctx, b) || a.equal(ctx, b.conj()) {
		return 0
	}
	if order := cmpBalls(a.enclose(ctx, guessPrec), b.enclose(ctx, guessPrec)); order != 0 {
		return order
	}
	if a.equal(ctx, b.neg()) || a.equal(ctx, b.conj().neg()) {
		return 0
	}
	if k := rotationOrder(ctx, a, b); k > 0 && a.pow(ctx, k).equal(ctx, b.pow(ctx, k)) {
		return 0
	}
	if k := rotationOrder(ctx, a, b.conj()); k > 0 && a.pow(ctx, k).equal(ctx, b.conj().pow(ctx, k)) {
		return 0
	}
	// Large coefficients make near misses likely, and digits are cheaper than norms.
	prec := min(8*(a.height()+b.height()), limit.Precision.Of(ctx)/2)
	if order := cmpBalls(a.enclose(ctx, prec), b.enclose(ctx, prec)); order != 0 {
		return order
	}
	x, y := &Number{exact: a.norm(ctx), real: true}, &Number{exact: b.norm(ctx), real: true}
	return x.cmp(ctx, y)
}

// A realPower says that |a^exponent| is the rational size, for the least such
// exponent, which so depends on |a| alone. It is 0 if no such power was found.
type realPower struct {
	size     *big.Rat
	exponent int
}

// rationalPower tries the first power of a that is real. Sorting roots asks for
// it many times, so a field remembers it for its generator.
func rationalPower(ctx context.Context, a algebraic) (size *big.Rat, exponent int) {
	remember := a.isGenerator()
	if remember {
		if known := a.field.power.Load(); known != nil {
			return known.size, known.exponent
		}
	}
	k := rotationOrder(ctx, a, a.conj())
	if r, ok := a.pow(ctx, k).value.Constant(); ok && k > 0 {
		size, exponent = lowestRoot(ctx, new(big.Rat).Abs(r), k)
	}
	if remember {
		a.field.power.Store(&realPower{size, exponent})
	}
	return size, exponent
}

// height is the length of the coefficients that define a.
func (a algebraic) height() int {
	if a.field == nil {
		return a.value.Bits()
	}
	return a.value.Bits() + a.field.modulus.Bits()
}

// rough encloses a at the least cost.
func (a algebraic) rough(ctx context.Context) ball.Ball {
	if a.isGenerator() {
		return a.field.root
	}
	return a.enclose(ctx, ball.Fast)
}

// cmpBalls returns the sign of |x| - |y|, or 0 if the balls do not tell.
func cmpBalls(x, y ball.Ball) int { return x.Mul(x.Conj()).Sub(y.Mul(y.Conj())).Sign() }

// rotationOrder proposes the least k with a^k = b^k, or returns 0.
func rotationOrder(ctx context.Context, a, b algebraic) int {
	ratio := a.enclose(ctx, ball.Fast).Quo(b.enclose(ctx, ball.Fast)).Round(ball.Fast)
	power, one := ratio, ball.Int(1, ball.Fast)
	for k := 1; k <= limit.Degree.Default(); k++ {
		if power.Overlaps(one) {
			return k
		}
		power = power.Mul(ratio)
	}
	return 0
}
