package holonomic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// ErrNoResidue says that a term is a fraction whose denominator shares a factor with the modulus.
var ErrNoResidue = limit.Undecided("the denominator of the term shares a factor with the modulus")

// quotientMod returns num/den modulo m. Both must be known modulo m*lost, where den/lost is prime to m.
func quotientMod(num, den, lost, m *big.Int) *big.Int {
	num, rest := new(big.Int).QuoRem(num, lost, new(big.Int))
	if rest.Sign() != 0 {
		abort.If(ErrNoResidue)
	}
	den = new(big.Int).Quo(den, lost)
	return num.Mod(num.Mul(num, new(big.Int).ModInverse(den.Mod(den, m), m)), m)
}

// sharedPart returns the greatest divisor of a nonzero a whose primes all divide m.
func sharedPart(a, m *big.Int) *big.Int {
	a = new(big.Int).Abs(a)
	return a.GCD(nil, nil, a, new(big.Int).Exp(m, big.NewInt(int64(a.BitLen())), a))
}

// RationalResidue returns the coefficient of index n >= 0 in a rational power series in one variable, modulo m > 1.
// It takes the steps of [rationalTerm], one for each bit of n.
func RationalResidue(ctx context.Context, f *poly.Frac, n, m *big.Int) (_ *big.Int, err error) {
	defer abort.Catch(&err)
	if f.IsZero() {
		return new(big.Int), nil
	}
	length := max(f.Num().TotalDegree(), f.Den().TotalDegree()) + 1
	abort.If(limit.CheckBits(ctx, float64(length)*float64(1024+8*m.BitLen()), "the work for this coefficient"))
	p, q, below := overIntegers(f.Num(), f.Den())
	if sharedPart(q[0], m).BitLen() > 1 {
		return nil, limit.Undecided("the terms have growing denominators that share a factor with %v", m)
	}
	lost := sharedPart(below, m)
	r := longs{new(big.Int).Mul(m, lost)}
	for bit := 0; bit < n.BitLen() && len(p) > 0; bit++ {
		p, q = halve(ctx, reduced(r, p), reduced(r, q), n.Bit(bit), length+1)
	}
	if len(p) == 0 {
		return new(big.Int), nil
	}
	return quotientMod(p[0], below.Mul(below, q[0]), lost, m), nil
}

// NewRecurrence returns the recurrence with the given coefficients, polynomials in n, that follows the initial
// values. There must be as many of those as the order at least, and the first coefficient must have no later root.
func NewRecurrence(ctx context.Context, coeffs []*poly.Poly, initial []*big.Rat) (_ *Recurrence, err error) {
	defer abort.Catch(&err)
	r := &Recurrence{Coeffs: slices.Clone(coeffs), From: len(initial), Initial: initial}
	r.removeCommonFactor(ctx)
	return r, nil
}

// Rational returns the generating function in x, if the coefficients are constant.
func (r *Recurrence) Rational(ctx context.Context) (_ *poly.Frac, ok bool) {
	if slices.ContainsFunc(r.Coeffs, func(c *poly.Poly) bool { return c.Has("n") }) {
		return nil, false
	}
	head := make([]*poly.Poly, r.From)
	for i, c := range r.Initial {
		head[i] = poly.Const(c)
	}
	den := poly.FromCoeffs("x", r.Coeffs)
	f, err := poly.NewFrac(ctx, poly.FromCoeffs("x", head).MulTrunc(den, r.From), den)
	return f, err == nil
}

// Residue returns a(n) modulo m > 1, for n >= From, in about the square root of n operations, or of m if that is less.
//
// The term is a quotient, of which both parts are found without a division. If the denominator shares
// a factor with m, they are found modulo so much more that this factor can be cancelled.
func (r *Recurrence) Residue(ctx context.Context, n, m *big.Int) (_ *big.Int, err error) {
	defer abort.Catch(&err)
	return newSplitting(r).residue(ctx, n, m, giantCutoff), nil
}

func (s *splitting) residue(ctx context.Context, n, m *big.Int, cutoff int) *big.Int {
	if s.order == 0 {
		return new(big.Int)
	}
	steps, offset := new(big.Int).QuoRem(new(big.Int).Sub(n, big.NewInt(int64(s.From))), big.NewInt(int64(s.stride)), new(big.Int))
	steps.Add(steps, big.NewInt(1))
	c := course{s.coeffs, s.From + int(offset.Int64()), s.stride, cutoff}
	vector, den := s.before(c.at)
	lost := new(big.Int).Mul(c.lost(ctx, steps, m), sharedPart(den, m))
	state := c.run(ctx, append(vector, den), steps, new(big.Int).Mul(m, lost))
	return quotientMod(state[0], state[s.order], lost, m)
}

// maxLostBits bounds the precision that is added for the leading coefficient.
const maxLostBits = 1 << 13

// lost returns the shared part of m and the product of the leading coefficient over some steps.
func (c course) lost(ctx context.Context, steps, m *big.Int) *big.Int {
	const share = 16
	c.coeffs = c.coeffs[:1]
	// A short way shows early if too much will be lost.
	spare := big.NewInt(1)
	if steps.BitLen() > 8 {
		spare = c.lost(ctx, new(big.Int).Quo(steps, big.NewInt(share)), m)
		spare.Exp(spare, big.NewInt(share+1), nil)
	}
	for ; spare.BitLen() <= maxLostBits; spare.Mul(spare, spare).Mul(spare, m) {
		modulus := new(big.Int).Mul(m, spare)
		product := c.run(ctx, []*big.Int{big.NewInt(1)}, steps, modulus)[0]
		// If the gcd divides spare, the modulus has more than it of each prime of m. So the product has no more.
		if g := new(big.Int).GCD(nil, nil, product, modulus); new(big.Int).Mod(spare, g).Sign() == 0 {
			return g
		}
	}
	abort.Undecided("the recurrence divides too often by a factor of %v", m)
	return nil
}
