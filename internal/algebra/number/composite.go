package number

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// composite returns, in gen, a multiple N(z) of the product of z - s - k t over
// all roots s of p and t of q, and the sum R(z) of t N(z) / (z - s - k t).
//
// The sums of (s + k t)^i and of t (s + k t)^i follow from the power sums of p and
// q by the binomial theorem. The first give N by Newton's identities, and the
// second are the expansion of R/N at infinity. The roots are scaled to algebraic
// integers, so that all these sums are integers.
func composite(ctx context.Context, p, q []*big.Int, k int64) (n, r *poly.Poly) {
	degree := (len(p) - 1) * (len(q) - 1)
	a, b := p[len(p)-1], q[len(q)-1]
	scale := new(big.Int).GCD(nil, nil, a, b)
	scale.Mul(scale.Quo(a, scale), b)
	s := powerSums(p, scale, degree+1)
	t := powerSums(q, new(big.Int).Mul(scale, big.NewInt(k)), degree+2)

	// Both polynomials are built from the highest power down.
	var sums, weighted, nCoeffs, rCoeffs []*big.Int
	for i := 0; i <= degree; i++ {
		abort.Poll(ctx)
		terms := make([]*big.Int, i+1) // binomial(i, j) s[j]
		for j, binomial := 0, big.NewInt(1); j <= i; j++ {
			terms[j] = new(big.Int).Mul(binomial, s[j])
			binomial.Mul(binomial, big.NewInt(int64(i-j))).Quo(binomial, big.NewInt(int64(j+1)))
		}
		sums, weighted = append(sums, convolve(terms, t, i)), append(weighted, convolve(terms, t, i+1))
		next := big.NewInt(1)
		if i > 0 {
			next.Quo(convolve(nCoeffs, sums, i), big.NewInt(int64(-i)))
		}
		nCoeffs = append(nCoeffs, next)
		rCoeffs = append(rCoeffs, convolve(nCoeffs, weighted, i))
	}
	return unscaled(nCoeffs, scale), unscaled(rCoeffs[:degree], scale).Scale(big.NewRat(1, k))
}

// convolve returns the sum of a[j] b[i-j] over all of a.
func convolve(a, b []*big.Int, i int) *big.Int {
	var total, term big.Int
	for j := range a {
		total.Add(&total, term.Mul(a[j], b[i-j]))
	}
	return &total
}

// powerSums returns the sums of (scale * root)^i for i < count, by Newton's
// identities. The leading coefficient of p divides the scale.
func powerSums(p []*big.Int, scale *big.Int, count int) []*big.Int {
	n := len(p) - 1
	monic := make([]*big.Int, n) // the coefficients after the first, highest power first
	power := new(big.Int).Quo(scale, p[n])
	for i := range monic {
		monic[i] = new(big.Int).Mul(p[n-1-i], power)
		power.Mul(power, scale)
	}
	sums := []*big.Int{big.NewInt(int64(n))}
	for i := 1; i < count; i++ {
		next := convolve(monic[:min(i-1, n)], sums, i-1)
		if i <= n {
			next.Add(next, new(big.Int).Mul(monic[i-1], big.NewInt(int64(i))))
		}
		sums = append(sums, next.Neg(next))
	}
	return sums
}

// unscaled returns the polynomial with these coefficients, highest power first, at scale * gen.
func unscaled(coeffs []*big.Int, scale *big.Int) *poly.Poly {
	ascending := make([]*big.Int, len(coeffs))
	power := big.NewInt(1)
	for i := range ascending {
		ascending[i] = new(big.Int).Mul(coeffs[len(coeffs)-1-i], power)
		power.Mul(power, scale)
	}
	return poly.FromInts(gen, ascending)
}
