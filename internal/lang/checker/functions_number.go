package checker

import (
	"fmt"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

func numberFunctions() []Function {
	return []Function{
		{Usage: "sqrt(a)", Meaning: "The principal square root of a number or series.",
			run: unary(asValue, func(c *call, a value) (value, error) { return c.power(a, big.NewRat(1, 2)) })},
		{Usage: "abs(a)", Meaning: "The modulus of a number.", run: method(asNumber, (*number.Number).Abs, fromNumber)},
		{Usage: "re(a)", Meaning: "The real part.", run: method(asNumber, (*number.Number).Re, fromNumber)},
		{Usage: "im(a)", Meaning: "The imaginary part.", run: method(asNumber, (*number.Number).Im, fromNumber)},
		{Usage: "floor(a)", Meaning: "The greatest integer that is at most a.", run: method(asNumber, (*number.Number).Floor, fromBig)},
		{Usage: "pi", Meaning: "The number 3.14159...", run: func(*call) (value, error) { return numeric{number.Pi()}, nil }},
		{Usage: "realroots(p)", Meaning: "The distinct real roots, ascending.",
			run: unary(asPoly, func(c *call, p *poly.Poly) (value, error) {
				return wrap(listOf(fromNumber))(number.RealRoots(c.ctx, p))
			})},
		{Usage: "roots(p)", Meaning: "The distinct complex roots, by modulus and then by angle from the positive axis.",
			run: unary(asPoly, func(c *call, p *poly.Poly) (value, error) { return wrap(listOf(fromNumber))(number.Roots(c.ctx, p)) })},
		{Usage: "binomial(a, k)", Meaning: "a(a-1)...(a-k+1)/k!, and 0 for negative k.", run: binary(asValue, asInt, binomial)},
		{Usage: "factorial(n)", Meaning: "n!, which may also be written so.", run: unary(asCount, factorial)},
		{Usage: "prime(n)", Meaning: "n is a prime; undecided for a probable prime above 2^64.", run: unary(asBig, prime)},
		{Usage: "primes(a, b)", Meaning: "The list of the primes from a to b.",
			run: binary(asInt, asInt, func(c *call, a, b int) (value, error) {
				if err := limit.Terms.Check(c.ctx, float64(b-a), "this range"); err != nil {
					return nil, err
				}
				return wrap(listOf(fromInt))(c.primesBetween(a, b))
			})},
	}
}

func factorial(c *call, n int) (value, error) {
	if err := limit.CheckBits(c.ctx, 16*float64(n)*math.Log2(float64(n+1)), "this factorial"); err != nil {
		return nil, err
	}
	return fromBig(new(big.Int).MulRange(1, int64(n))), nil
}

func binomial(c *call, top value, k int) (value, error) {
	if n, err := asInt(c.ctx, top); err == nil && n >= 0 {
		k = min(k, n-k)
	}
	if k < 0 {
		return fromInt(0), nil
	}
	// Each factor of the falling product takes up to a word, and several times that to divide.
	if err := limit.CheckBits(c.ctx, 64*64*float64(k), "this binomial"); err != nil {
		return nil, err
	}
	den, err := factorial(c, k)
	if err != nil {
		return nil, err
	}
	if n, err := asInt(c.ctx, top); err == nil {
		num := new(big.Int).MulRange(int64(n-k+1), int64(n))
		return fromBig(num.Quo(num, den.(ratio).rat.Num())), nil
	}
	factors := make([]value, k)
	for i := range factors {
		if factors[i], err = add(c.ctx, top, fromInt(-i)); err != nil {
			return nil, err
		}
	}
	num, err := fold(c.ctx, factors, 1, multiply)
	if err != nil {
		return nil, err
	}
	return divide(c.ctx, num, den)
}

// prime relies on ProbablyPrime being exact below 2^64, and always when it says no.
func prime(c *call, n *big.Int) (value, error) {
	if err := limit.Precision.Check(c.ctx, 8*float64(n.BitLen()), "the test of this number"); err != nil {
		return nil, err
	}
	if n.ProbablyPrime(0) {
		if n.BitLen() > 64 {
			return nil, limit.Undecided("%s is a probable prime, but no method proves primes above 2^64", brief(n.String()))
		}
		return proved(because(n.String() + " passes the Baillie-PSW test, which is exact below 2^64")), nil
	}
	return refuted(func() string {
		for d := int64(2); d < 1<<16 && n.Cmp(big.NewInt(d)) > 0; d++ {
			if new(big.Int).Mod(n, big.NewInt(d)).Sign() == 0 {
				return fmt.Sprintf("%s is divisible by %d", brief(n.String()), d)
			}
		}
		return brief(n.String()) + " is below 2 or fails the Baillie-PSW test"
	}), nil
}

func (e *evaluator) primesBetween(first, last int) ([]int, error) {
	var primes []int
	for n := max(first, 2); n <= last && e.ctx.Err() == nil; n++ {
		if modular.IsPrime(uint64(n)) {
			primes = append(primes, n)
		}
	}
	return primes, e.ctx.Err()
}
