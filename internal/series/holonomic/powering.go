package holonomic

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// rationalTerm returns the coefficient of x^n in a quotient P/Q with Q(0) not zero,
// by the method of Bostan and Mori.
//
// P(x)/Q(x) = P(x)Q(-x) / Q(x)Q(-x), and the new denominator is even. So only the
// terms of the numerator with the parity of n matter, and x^2 can be renamed x,
// which halves n. Terms beyond x^n never matter.
func rationalTerm(ctx context.Context, f *poly.Frac, n int) *big.Rat {
	if f.Num().Truncate(n + 1).IsZero() {
		return new(big.Rat)
	}
	num, den := f.Num().Truncate(n+1), f.Den().Truncate(n+1)
	// The lists are dense, at several words a coefficient.
	abort.If(limit.CheckBits(ctx, 1024*float64(max(num.TotalDegree(), den.TotalDegree())), "the work for this coefficient"))
	p, q, below := overIntegers(num, den)
	primes := new(big.Int).Mul(q[0], below)
	var size growth
	for rest, step := n, 1.0; rest > 0 && len(p) > 0; rest, step = rest/2, 2*step {
		p, q = p[:min(len(p)-1, rest)+1], q[:min(len(q)-1, rest)+1]
		// In the last steps few coefficients are left, so the largest stands for all.
		size.check(ctx, step/float64(n), float64(max(slices.MaxFunc(q, (*big.Int).CmpAbs).BitLen(), p[0].BitLen())))
		p, q = halve(ctx, p, q, uint(rest%2), rest/2+1)
	}
	if len(p) == 0 {
		return new(big.Rat)
	}
	return overPowers(ctx, p[0], new(big.Int).Mul(q[0], below), primes)
}

// overIntegers writes num/den as p/(below*q), where q has coprime coefficients.
func overIntegers(num, den *poly.Poly) (p, q []*big.Int, below *big.Int) {
	numScale, num := num.Primitive()
	denScale, den := den.Primitive()
	scale := new(big.Rat).Quo(numScale, denScale)
	return integers(num.Scale(new(big.Rat).SetInt(scale.Num()))), integers(den), new(big.Int).Set(scale.Denom())
}

// halve returns the quotient whose terms are those of p/q with indices of one parity, as far as the first keep of them.
func halve(ctx context.Context, p, q []*big.Int, parity uint, keep int) (num, den []*big.Int) {
	pEven, pOdd := byParity(p)
	qEven, qOdd := byParity(q)
	if parity == 0 {
		num = minus(times(ctx, pEven, qEven, keep), times(ctx, pOdd, qOdd, keep-1), 1)
	} else {
		num = minus(times(ctx, pOdd, qEven, keep), times(ctx, pEven, qOdd, keep), 0)
	}
	return num, minus(times(ctx, qEven, qEven, keep), times(ctx, qOdd, qOdd, keep-1), 1)
}

func integers(p *poly.Poly) []*big.Int {
	coeffs, _ := p.Ints()
	return coeffs
}

func byParity(p []*big.Int) (even, odd []*big.Int) {
	for pair := range slices.Chunk(p, 2) {
		even, odd = append(even, pair[0]), append(odd, pair[1:]...)
	}
	return even, odd
}

// packingCutoff is the length above which two polynomials are multiplied as wholes.
// That pads every coefficient to the largest, and these differ widely.
const packingCutoff = 4

// times returns at most the first n coefficients of a product, as new numbers.
func times(ctx context.Context, a, b []*big.Int, n int) []*big.Int {
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	if min(len(a), len(b)) > packingCutoff {
		return integers(abort.Must(poly.CheckedMulTrunc(ctx, poly.FromInts("x", a), poly.FromInts("x", b), n)))
	}
	product, square := zeros(min(n, len(a)+len(b)-1)), &a[0] == &b[0]
	var term big.Int
	for i, x := range a {
		for j, y := range b {
			if i+j >= n || square && j > i {
				break
			}
			abort.Poll(ctx)
			if bigint.Mul(&term, x, y); square && j < i {
				term.Lsh(&term, 1)
			}
			product[i+j].Add(product[i+j], &term)
		}
	}
	return product
}

// minus returns a - x^shift * b, and uses up a.
func minus(a, b []*big.Int, shift int) []*big.Int {
	a = append(a, zeros(max(len(b)+shift-len(a), 0))...)
	for i, c := range b {
		a[i+shift] = new(big.Int).Sub(a[i+shift], c)
	}
	return a
}

func zeros(n int) []*big.Int {
	numbers := make([]*big.Int, n)
	for i := range numbers {
		numbers[i] = new(big.Int)
	}
	return numbers
}
