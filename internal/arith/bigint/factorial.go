package bigint

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
)

// rangeCutoff is the number of factors up to which math/big multiplies a range.
const rangeCutoff = 512

// MulRange returns the product of the integers from low to high, and 1 if there are none.
func MulRange(ctx context.Context, low, high int) (_ *big.Int, err error) {
	if high-low < rangeCutoff {
		return new(big.Int).MulRange(int64(low), int64(high)), nil
	}
	defer abort.Catch(&err)
	// The product needs several times its own size while it is formed.
	size := float64(high-low) * float64(big.NewInt(int64(max(high, -low))).BitLen())
	abort.If(limit.CheckBits(ctx, 16*size, "this factorial"))
	return productOf(ctx, 0, (high-low)/rangeCutoff+1, func(i int) *big.Int {
		first := low + i*rangeCutoff
		return new(big.Int).MulRange(int64(first), int64(min(first+rangeCutoff-1, high)))
	}), nil
}

// productOf multiplies the factors from first to before end in a balanced tree. There must be one.
func productOf(ctx context.Context, first, end int, factor func(i int) *big.Int) *big.Int {
	if end-first == 1 {
		return factor(first)
	}
	middle := (first + end) / 2
	left, right := productOf(ctx, first, middle, factor), productOf(ctx, middle, end, factor)
	if end-first > 16 {
		abort.Poll(ctx)
	}
	return Mul(left, left, right)
}

// sieveShare is the greatest n/k at which a binomial is made from its primes.
const sieveShare = 64

// Binomial returns n(n-1)...(n-k+1)/k!, for k >= 0.
func Binomial(ctx context.Context, n, k int) (_ *big.Int, err error) {
	defer abort.Catch(&err)
	if k < rangeCutoff || n < k || n/k > sieveShare {
		abort.If(limit.CheckBits(ctx, 16*64*float64(k), "this binomial"))
		falling := abort.Must(MulRange(ctx, n-k+1, n))
		QuoRem(falling, new(big.Int), falling, abort.Must(MulRange(ctx, 1, k)))
		return falling, nil
	}
	abort.If(limit.CheckBits(ctx, 32*float64(n), "this binomial"))
	// By Legendre's formula each power of a prime adds 0 or 1 to its exponent.
	composite, powers := make([]bool, n+1), []int{1}
	for p := 2; p <= n; p++ {
		if composite[p] {
			continue
		}
		for multiple := p; multiple <= n/p; multiple++ {
			composite[multiple*p] = true
		}
		for top, left, right := n/p, k/p, (n-k)/p; top > 0; top, left, right = top/p, left/p, right/p {
			if top > left+right {
				powers = append(powers, p)
			}
		}
	}
	return productOf(ctx, 0, len(powers), func(i int) *big.Int { return big.NewInt(int64(powers[i])) }), nil
}

// FactorialCost estimates the work of n!, or of a binomial with n below, in operations on small numbers.
func FactorialCost(n int) float64 { return float64(n)/3 + float64(n)*float64(n)/40000 }
