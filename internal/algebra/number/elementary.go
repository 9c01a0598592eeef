package number

import (
	"context"
	"errors"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/ball"
	rationals "github.com/gfverify/gfverify/internal/arith/rational"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// angleCutoff is the greatest q for which the functions are exact at p/q times pi.
const angleCutoff = 60

func imaginaryUnit() *Number { return &Number{exact: squareRoot(big.NewRat(-1, 1))} }

func fraction(p, q int64) *Number { return Rat(big.NewRat(p, q)) }

// analytic returns the value at a of a function on balls.
func analytic(ctx context.Context, name string, a *Number, isReal bool, f func(context.Context, ball.Ball) ball.Ball) *Number {
	if size := a.enclose(ctx, firstPrec).Upper(); name != "log" && name != "atan" && size.Finite() {
		abort.If(limit.Terms.Check(ctx, math.Exp2(size.Log2()), "the argument of "+name))
	}
	return Enclosed(func(ctx context.Context, prec int) (_ ball.Ball, err error) {
		defer abort.Catch(&err)
		return f(ctx, a.enclose(ctx, prec).Round(prec)), nil
	}, isReal).madeBy(name, a)
}

func expBall(ctx context.Context, z ball.Ball) ball.Ball { return abort.Must(ball.Exp(ctx, z)) }

func logBall(ctx context.Context, z ball.Ball) ball.Ball { return abort.Must(ball.Log(ctx, z)) }

func timesI(z ball.Ball) ball.Ball { return z.Mul(ball.FromComplex(1i, 0, z.Prec())) }

// evenAndOdd encloses cosh(z) and sinh(z).
func evenAndOdd(ctx context.Context, z ball.Ball) (cosh, sinh ball.Ball) {
	up, down := expBall(ctx, z), expBall(ctx, z.Neg())
	return up.Add(down).Shift(-1), up.Sub(down).Shift(-1)
}

// halfTurns returns r if a is r times pi for a rational of small denominator.
func (a *Number) halfTurns() (*big.Rat, bool) {
	if !a.isExact() || a.piHalves != 2 && !a.IsZero() {
		return nil, false
	}
	r, ok := a.exact.value.Constant()
	return r, ok && r.Denom().Cmp(big.NewInt(angleCutoff)) <= 0
}

// unitAt returns exp(r pi i).
func unitAt(ctx context.Context, r *big.Rat) *Number {
	q := r.Denom().Int64()
	p := new(big.Int).Mod(r.Num(), big.NewInt(2*q)).Int64()
	return imaginaryUnit().root(ctx, int(q)).pow(ctx, int(2*p))
}

// Exp returns exp(a).
func (a *Number) Exp(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.exp(ctx), nil
}

func (a *Number) exp(ctx context.Context) *Number {
	if b := a.argumentOf("log"); b != nil {
		return b
	}
	if a.IsZero() {
		return Int(1)
	}
	if a.isExact() && !a.real {
		if r, ok := a.mul(ctx, imaginaryUnit().Neg()).halfTurns(); ok {
			return unitAt(ctx, r)
		}
	}
	return analytic(ctx, "exp", a, a.real, expBall)
}

// Log returns the principal logarithm, whose imaginary part lies in (-pi, pi].
func (a *Number) Log(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.log(ctx), nil
}

func (a *Number) log(ctx context.Context) *Number {
	if b := a.argumentOf("exp"); b != nil && b.real {
		return b
	}
	switch a = a.settle(ctx); {
	case a.equal(ctx, Int(0)):
		abort.If(errors.New("the logarithm of 0 is not defined"))
	case a.real && a.sign(ctx) < 0:
		return a.Neg().log(ctx).add(ctx, Pi().mul(ctx, imaginaryUnit()))
	case a.IsAlgebraic() && a.equal(ctx, Int(1)):
		return Int(0)
	}
	value := analytic(ctx, "log", a, a.real, logBall)
	if a.IsAlgebraic() && !a.real {
		if angle := exactAngle(ctx, mapped(value, true, ball.Ball.Im), a, unitAt); angle != nil {
			return angle.mul(ctx, imaginaryUnit())
		}
	}
	return value
}

// exactAngle returns r times pi, if the angle is close to that and f(r) is the
// algebraic number a; or else nil. The caller knows that f gives a at the angle,
// and at no other one nearby.
func exactAngle(ctx context.Context, angle, a *Number, f func(context.Context, *big.Rat) *Number) *Number {
	z := angle.enclose(ctx, guessPrec).Quo(Pi().enclose(ctx, guessPrec))
	if !a.IsAlgebraic() || !z.Accurate(guessPrec/2) {
		return nil
	}
	if r, ok := guessRational(z); ok && r.Denom().Cmp(big.NewInt(angleCutoff)) <= 0 && f(ctx, r).equal(ctx, a) {
		return Rat(r).mul(ctx, Pi())
	}
	return nil
}

// Power returns a^b. Unless b is rational, that is exp(b log a), and a must be
// positive or not real: the roots of a negative number follow another rule.
func (a *Number) Power(ctx context.Context, b *Number) (_ *Number, err error) {
	defer abort.Catch(&err)
	b = b.settle(ctx)
	if r, ok := b.Rational(); ok {
		return a.Pow(ctx, r)
	}
	switch {
	case a.IsZero() && b.re(ctx).sign(ctx) > 0:
		return a, nil
	case a.IsZero():
		return nil, errors.New("this power of 0 is not defined")
	case a.real && a.sign(ctx) < 0:
		return nil, limit.Undecided("a negative number is raised only to a rational power")
	}
	return b.mul(ctx, a.log(ctx)).exp(ctx), nil
}

func cosAt(ctx context.Context, r *big.Rat) *Number {
	return unitAt(ctx, r).add(ctx, unitAt(ctx, new(big.Rat).Neg(r))).mul(ctx, fraction(1, 2))
}

func sinAt(ctx context.Context, r *big.Rat) *Number {
	return cosAt(ctx, new(big.Rat).Sub(big.NewRat(1, 2), r))
}

func tanAt(ctx context.Context, r *big.Rat) *Number {
	cos := cosAt(ctx, r).settle(ctx)
	if cos.IsZero() {
		abort.If(errors.New("tan has a pole at " + new(big.Rat).Sub(r, new(big.Rat).SetInt(rationals.Floor(r))).RatString() + " times pi"))
	}
	return sinAt(ctx, r).mul(ctx, cos.pow(ctx, -1))
}

// Cos returns cos(a).
func (a *Number) Cos(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	if r, ok := a.halfTurns(); ok {
		return cosAt(ctx, r), nil
	}
	return analytic(ctx, "cos", a, a.real, func(ctx context.Context, z ball.Ball) ball.Ball {
		cos, _ := evenAndOdd(ctx, timesI(z))
		return cos
	}), nil
}

// Sin returns sin(a).
func (a *Number) Sin(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	if b := a.argumentOf("asin"); b != nil {
		return b, nil
	}
	if r, ok := a.halfTurns(); ok {
		return sinAt(ctx, r), nil
	}
	return analytic(ctx, "sin", a, a.real, func(ctx context.Context, z ball.Ball) ball.Ball {
		_, sinh := evenAndOdd(ctx, timesI(z))
		return timesI(sinh).Neg()
	}), nil
}

// Tan returns tan(a).
func (a *Number) Tan(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	if b := a.argumentOf("atan"); b != nil {
		return b, nil
	}
	if r, ok := a.halfTurns(); ok {
		return tanAt(ctx, r), nil
	}
	return abort.Must(a.Sin(ctx)).Quo(ctx, abort.Must(a.Cos(ctx)))
}

// Cosh returns cosh(a).
func (a *Number) Cosh(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.exp(ctx).add(ctx, a.Neg().exp(ctx)).mul(ctx, fraction(1, 2)), nil
}

// Sinh returns sinh(a).
func (a *Number) Sinh(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.exp(ctx).add(ctx, a.Neg().exp(ctx).Neg()).mul(ctx, fraction(1, 2)), nil
}

// Atan returns the principal arctangent. No enclosure is found on its cuts, the
// imaginary axis beyond i and -i, where conventions differ.
func (a *Number) Atan(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	if a = a.settle(ctx); a.IsZero() {
		return a, nil
	}
	if a.isExact() && !a.real && a.pow(ctx, 2).equal(ctx, Int(-1)) {
		return nil, errors.New("atan is not defined at I and -I")
	}
	value := analytic(ctx, "atan", a, a.real, func(ctx context.Context, z ball.Ball) ball.Ball {
		one := ball.Int(1, z.Prec())
		return timesI(logBall(ctx, one.Sub(timesI(z))).Sub(logBall(ctx, one.Add(timesI(z))))).Shift(-1)
	})
	return value.orExactAngle(ctx, a, func(ctx context.Context, r *big.Rat) *Number {
		if r.Denom().Int64() == 2 {
			return Int(0) // a pole, and a is not 0
		}
		return tanAt(ctx, r)
	}), nil
}

// Asin returns the principal arcsine. Conventions differ on its cuts, the real
// axis beyond 1 and -1, so it is undecided there.
func (a *Number) Asin(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	if a = a.settle(ctx); a.IsZero() {
		return a, nil
	}
	if a.real {
		switch a.abs(ctx).cmp(ctx, Int(1)) {
		case 0:
			return Pi().mul(ctx, fraction(int64(a.sign(ctx)), 2)), nil
		case 1:
			return nil, limit.Undecided("asin of a real number beyond 1 or -1 is complex, and conventions differ on its sign")
		}
	}
	value := analytic(ctx, "asin", a, a.real, func(ctx context.Context, z ball.Ball) ball.Ball {
		cos := ball.Int(1, z.Prec()).Sub(z.Mul(z)).Root(2)
		return timesI(logBall(ctx, cos.Add(timesI(z)))).Neg()
	})
	return value.orExactAngle(ctx, a, sinAt), nil
}

// orExactAngle returns the value of the inverse of f at b, as a multiple of pi if it is a simple one.
func (a *Number) orExactAngle(ctx context.Context, b *Number, f func(context.Context, *big.Rat) *Number) *Number {
	if b.real {
		if angle := exactAngle(ctx, a, b, f); angle != nil {
			return angle
		}
	}
	return a
}
