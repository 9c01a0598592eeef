package holonomic

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// The gcd of two large numbers takes quadratic time. The denominators of far terms
// are known as products of small numbers, and this file cancels them by divisions alone.

// A product is a positive number with the tree of its factors.
type product struct {
	value       *big.Int
	left, right *product // nil for a small factor
}

func join(left, right *product) *product {
	return &product{bigint.Mul(new(big.Int), left.value, right.value), left, right}
}

func productOf(ctx context.Context, factors []*big.Int) *product {
	switch abort.Poll(ctx); len(factors) {
	case 0:
		return &product{value: big.NewInt(1)}
	case 1:
		return &product{value: factors[0]}
	}
	half := len(factors) / 2
	return join(productOf(ctx, factors[:half]), productOf(ctx, factors[half:]))
}

// cancel divides the numbers by their greatest common divisor g with d. It returns
// the quotients and d/g, and appends the small factors of d/g to left.
//
// Write a = q*d + r. Then g is also the gcd of d and the remainders, and
// a/g = q*(d/g) + r/g. For d = d1*d2, g is the gcd g1 with d1, times the gcd of d2
// with what g1 leaves, since that has nothing more in common with d1/g1.
func (d *product) cancel(ctx context.Context, numbers []*big.Int, left *[]*big.Int) (quotients []*big.Int, rest *big.Int) {
	quotients, remainders := zeros(len(numbers)), zeros(len(numbers))
	abort.Each(len(numbers), totalBits(numbers) >= parallelBits, func() func(int) {
		return func(i int) {
			abort.Poll(ctx)
			bigint.QuoRem(quotients[i], remainders[i], numbers[i], d.value)
		}
	})
	if totalBits(remainders) == 0 {
		return quotients, big.NewInt(1)
	}
	if d.left == nil {
		g := new(big.Int).Set(d.value)
		for _, r := range remainders {
			g.GCD(nil, nil, g, r)
		}
		for _, r := range remainders {
			r.Quo(r, g)
		}
		rest = new(big.Int).Quo(d.value, g)
		*left = append(*left, rest)
	} else {
		var first, second *big.Int
		remainders, first = d.left.cancel(ctx, remainders, left)
		remainders, second = d.right.cancel(ctx, remainders, left)
		rest = bigint.Mul(new(big.Int), first, second)
	}
	for i, q := range quotients {
		q.Add(bigint.Mul(q, q, rest), remainders[i])
	}
	return quotients, rest
}

// overPowers returns num/den, where every prime factor of den divides the small number primes.
func overPowers(ctx context.Context, num, den, primes *big.Int) *big.Rat {
	if num.Sign() == 0 {
		return new(big.Rat)
	}
	divides := func(d *big.Int) bool {
		abort.Poll(ctx)
		a, r := bigint.QuoRem(new(big.Int), new(big.Int), num, d)
		if r.Sign() != 0 {
			return false
		}
		b, r := bigint.QuoRem(new(big.Int), r, den, d)
		if r.Sign() == 0 {
			num, den = a, b
		}
		return r.Sign() == 0
	}
	for g := new(big.Int).Set(primes); g.GCD(nil, nil, g, den).GCD(nil, nil, g, num).BitLen() > 1; {
		// The highest common power of g is found bit by bit, and then g loses a factor.
		powers := []*big.Int{g}
		for last := g; divides(last); powers = append(powers, last) {
			last = bigint.Mul(new(big.Int), last, last)
		}
		for i := len(powers) - 2; i >= 0; i-- {
			divides(powers[i])
		}
	}
	return coprimeRatio(num, den)
}

// coprimeRatio returns num/den without the gcd that math/big would take.
func coprimeRatio(num, den *big.Int) *big.Rat {
	c := new(big.Rat).SetInt(num)
	if c.Denom().Abs(den); den.Sign() < 0 { // Denom refers into c
		c.Neg(c)
	}
	return c
}
