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
	"github.com/gfverify/gfverify/poly"
)

// Pow returns a^e, with 0^0 = 1. A power p/q in lowest terms is the pth power of
// the qth root. An odd root of a real number is real; any other root is the
// principal one, whose argument lies in (-pi/q, pi/q].
func (a *Number) Pow(ctx context.Context, e *big.Rat) (_ *Number, err error) {
	defer abort.Catch(&err)
	p, q := e.Num(), e.Denom()
	if r, ok := a.Rational(); ok && r.IsInt() && r.Num().BitLen() <= 1 && p.BitLen() > 31 {
		// Powers of 0, 1 and -1 are periodic.
		p = new(big.Int).Rem(p, new(big.Int).Lsh(q, 1))
		p.Add(p, new(big.Int).Mul(q, big.NewInt(2*int64(e.Sign()))))
	}
	if p.BitLen() > 31 {
		return nil, limit.Size.Exceeded(ctx, "this power")
	}
	if q.Cmp(big.NewInt(ball.MaxRoot)) > 0 {
		return nil, limit.Undecided("a root of order %v is too high to compute", q)
	}
	return a.root(ctx, int(q.Int64())).pow(ctx, int(p.Int64())), nil
}

func (a *Number) pow(ctx context.Context, n int) *Number {
	switch {
	case n == 0:
		return Int(1)
	case n == 1:
		return a
	case a.isExact():
		return newExact(ctx, a.exact.pow(ctx, n), checkPiHalves(float64(a.piHalves)*float64(n)))
	case a.argumentOf("exp") != nil:
		return a.argumentOf("exp").mul(ctx, Int(int64(n))).exp(ctx)
	case n < 0:
		if a, _ = settleIfClose(ctx, a, Int(0)); a.isExact() {
			return a.pow(ctx, n)
		}
		a.separate(ctx, Int(0), "showing that a divisor is not zero")
	}
	size := a.enclose(ctx, firstPrec).Upper()
	if size.Finite() && !size.IsZero() {
		abort.If(limit.CheckBits(ctx, math.Abs(size.Log2()*float64(n)), "this power"))
	}
	power := mapped(a, a.real, func(z ball.Ball) ball.Ball { return z.Pow(n) })
	if a.pending == nil {
		return power.madeBy("^", a, Int(int64(n)))
	}
	return deferring(ctx, power, func(ctx context.Context) *Number { return a.settle(ctx).pow(ctx, n) })
}

// maxPiHalves keeps the exponents of enclosures far from overflow.
const maxPiHalves = 1 << 24

func checkPiHalves(n float64) int {
	if math.Abs(n) > maxPiHalves {
		abort.Undecided("this power of pi is too high to compute")
	}
	return int(n)
}

// checkPow refuses a power that is too large, by extrapolating from a small one.
func (a algebraic) checkPow(ctx context.Context, n int) {
	const probe = 64
	if n > 4*probe {
		small := a.pow(ctx, probe)
		growth := float64(small.pow(ctx, 2).value.Bits()-small.value.Bits()) / probe
		abort.If(limit.CheckBits(ctx, growth*float64(n)*float64(a.field.degree()), "this power"))
	}
}

func (a *Number) root(ctx context.Context, n int) *Number {
	if n == 1 {
		return a
	}
	if a.pending != nil || a.real && a.IsAlgebraic() && a.exact.field != nil && a.exact.field.degree()*n > joinCutoff {
		if sign := a.sign(ctx); sign > 0 || sign < 0 && n%2 == 1 {
			root := mapped(a, true, func(z ball.Ball) ball.Ball { return rootBall(z, n, sign < 0) })
			return deferring(ctx, root, func(ctx context.Context) *Number { return a.rootNow(ctx, n) })
		}
	}
	return a.rootNow(ctx, n)
}

// rootNow is root without putting off the exact form.
func (a *Number) rootNow(ctx context.Context, n int) *Number {
	if a = a.settle(ctx); a.IsZero() {
		return a
	}
	if a.isExact() && a.piHalves%n == 0 {
		return newExact(ctx, a.exact.root(ctx, n), a.piHalves/n)
	}
	if b := a.argumentOf("exp"); b != nil && b.real {
		return b.mul(ctx, fraction(1, int64(n))).exp(ctx)
	}
	negative := a.real && a.sign(ctx) < 0
	root := mapped(a, a.real && (!negative || n%2 == 1), func(z ball.Ball) ball.Ball { return rootBall(z, n, negative) })
	return root.madeBy("root", a, Int(int64(n)))
}

// rootBall encloses the root that [Number.Pow] describes.
func rootBall(z ball.Ball, n int, negative bool) ball.Ball {
	switch {
	case !negative:
		return z.Root(n)
	case n%2 == 1:
		return z.Neg().Root(n).Neg()
	}
	return z.Neg().Root(n).Mul(ball.Turn(2*n, z.Prec()))
}

// root returns the nth root of a nonzero number.
func (a algebraic) root(ctx context.Context, n int) algebraic {
	switch r, ok := a.value.Constant(); {
	case ok && n == 2:
		return squareRoot(r)
	case ok && r.Sign() > 0:
		return positiveRoot(ctx, r, n)
	case ok && n%2 == 1:
		return positiveRoot(ctx, new(big.Rat).Neg(r), n).neg()
	}
	p := a.minPoly(ctx)
	checkDegree(ctx, float64(p.Degree(gen))*float64(n))
	negative := a.isReal(ctx) && a.enclose(ctx, ball.Fast).Sign() < 0
	return identify(ctx, p.Subst(map[string]*poly.Poly{gen: poly.Var(gen).Pow(n)}), func(prec int) ball.Ball {
		return rootBall(a.enclose(ctx, prec), n, negative)
	})
}

// positiveRoot returns the nth root of a positive rational. In lowest terms
// t^n - r is irreducible by Capelli's theorem, so nothing needs to be factored.
func positiveRoot(ctx context.Context, r *big.Rat, n int) algebraic {
	switch r, n = lowestRoot(ctx, r, n); n {
	case 1:
		return rational(r)
	case 2:
		return squareRoot(r)
	}
	checkDegree(ctx, float64(n))
	_, modulus := generatorValue.Pow(n).Sub(poly.Const(r)).Primitive()
	return rootIn(modulus, ball.FromRat(r, firstPrec).Root(n), true)
}

// lowestRoot writes the nth root of a positive rational with the least index.
func lowestRoot(ctx context.Context, r *big.Rat, n int) (radicand *big.Rat, index int) {
	index = n
	for p := 2; n > 1; p++ {
		for ; n%p == 0; n /= p {
			abort.Poll(ctx)
			if root, ok := rationals.Root(r, p); ok {
				r, index = root, index/p
			}
		}
	}
	return r, index
}

// squareRoot returns the root as a multiple of sqrt(d) for a small d, so that
// sqrt(8) and sqrt(1/2) share one field.
func squareRoot(r *big.Rat) algebraic {
	outside, d := splitSquare(new(big.Int).Mul(r.Num(), r.Denom()))
	factor := new(big.Rat).SetFrac(outside, r.Denom())
	if d.IsInt64() && d.Int64() == 1 {
		return rational(factor)
	}
	modulus := poly.FromInts(gen, []*big.Int{new(big.Int).Neg(d), new(big.Int), big.NewInt(1)})
	return rootIn(modulus, rootBall(ball.FromInt(d, 64), 2, d.Sign() < 0), d.Sign() > 0).scale(factor)
}

// splitSquare writes a nonzero n as outside^2 * inside, where inside is 1 or no
// square. It finds the squares of small primes.
func splitSquare(n *big.Int) (outside, inside *big.Int) {
	const largestTrial = 2000
	outside, inside = big.NewInt(1), new(big.Int).Abs(n)
	rest := new(big.Int).Set(inside)
	var quo, rem big.Int
	for p := int64(2); p < largestTrial && big.NewInt(p*p).Cmp(rest) <= 0; p++ {
		count := 0
		// Dividing by p, p^2, p^4, ... removes a high power in few steps.
		for power, k := big.NewInt(p), 1; ; {
			if quo.QuoRem(rest, power, &rem); rem.Sign() == 0 {
				rest.Set(&quo)
				count, power, k = count+k, power.Mul(power, power), 2*k
			} else if k > 1 {
				power, k = big.NewInt(p), 1
			} else {
				break
			}
		}
		outside.Mul(outside, new(big.Int).Exp(big.NewInt(p), big.NewInt(int64(count/2)), nil))
	}
	if s := new(big.Int).Sqrt(rest); quo.Mul(s, s).Cmp(rest) == 0 {
		outside.Mul(outside, s)
	}
	return outside, inside.Quo(n, quo.Mul(outside, outside))
}

// Gamma returns Gamma(s), which is exact at integers and half-integers.
func Gamma(ctx context.Context, s *big.Rat) (*Number, error) {
	if s.IsInt() && s.Sign() <= 0 {
		return nil, errors.New("Gamma has a pole at " + s.RatString())
	}
	size, _ := s.Float64()
	if err := limit.Degree.Check(ctx, math.Abs(size), "the argument of Gamma"); err != nil {
		return nil, err
	}
	factor, base := ball.GammaShift(s)
	switch {
	case base.IsInt():
		return Rat(factor), nil
	case base.Cmp(big.NewRat(1, 2)) == 0:
		return &Number{exact: rational(factor), piHalves: 1, real: true}, nil
	}
	// Values whose arguments differ by an integer share this factor, so their quotient is exact.
	common := Enclosed(func(ctx context.Context, prec int) (ball.Ball, error) { return ball.Gamma(ctx, base, prec) }, true)
	return scaled(Rat(factor), common.madeBy("gamma", Rat(base))), nil
}
