package builtin

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/arith/bigint"
	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
)

func numberFunctions() []Function {
	return []Function{
		{Usage: "sqrt(a)", Meaning: "The principal square root of a number or series.",
			Timing: After, run: unary(value.AsValue, func(c *call, a value.Value) (value.Value, error) { return value.Power(c.ctx, a, big.NewRat(1, 2)) })},
		{Usage: "abs(a)", Meaning: "The modulus of a number.", Timing: After, run: method(value.AsNumber, (*number.Number).Abs, value.FromNumber)},
		{Usage: "re(a)", Meaning: "The real part.", Timing: After, run: method(value.AsNumber, (*number.Number).Re, value.FromNumber)},
		{Usage: "im(a)", Meaning: "The imaginary part.", Timing: After, run: method(value.AsNumber, (*number.Number).Im, value.FromNumber)},
		{Usage: "floor(a)", Meaning: "The greatest integer that is at most a.", Timing: After,
			run: unary(value.AsValue, func(c *call, a value.Value) (value.Value, error) { return value.Floor(c.ctx, a) })},
		{Usage: "ceil(a)", Meaning: "The least integer that is at least a.", Timing: After,
			run: unary(value.AsValue, func(c *call, a value.Value) (value.Value, error) { return value.Ceil(c.ctx, a) })},
		{Usage: "mod(n, m)", Meaning: "The remainder of an integer, from 0 to m - 1. It may be written n mod m.", Timing: After, run: binary(value.AsBig, value.AsBig, remainder)},
		{Usage: "pi", Meaning: "The number 3.14159...", run: func(*call) (value.Value, error) { return value.FromNumber(number.Pi()), nil }},
		{Usage: "I", Meaning: "The imaginary unit.", run: func(c *call) (value.Value, error) { return value.Power(c.ctx, value.FromInt(-1), big.NewRat(1, 2)) }},
		{Usage: "infinity", Meaning: "The radius of a polynomial, or the end of an infinite sum.", run: func(*call) (value.Value, error) { return value.Infinity{}, nil }},
		{Usage: "realroots(p)", Meaning: "The distinct real roots, ascending.", run: rootsBy(number.RealRoots)},
		{Usage: "roots(p)", Meaning: "The distinct complex roots, by modulus and then by angle from the positive axis.", run: rootsBy(number.Roots)},
		{Usage: "binomial(a, k)", Meaning: "a(a-1)...(a-k+1)/k!, and 0 for negative k.", Timing: After, run: binary(value.AsValue, value.AsInt, binomial)},
		{Usage: "factorial(n)", Meaning: "n!, which may also be written so.", Timing: After, run: unary(natural("the factorial of %d has no value, even in a denominator: narrow the range, or write a binomial"), factorial)},
		{Usage: "prime(n)", Meaning: "n is a prime; undecided for a probable prime above 2^64.", run: unary(value.AsBig, prime)},
		{Usage: "primes(a, b)", Meaning: "The list of the primes from a to b.",
			run: binary(value.AsInt, value.AsInt, func(c *call, a, b int) (value.Value, error) {
				if err := limit.Terms.Check(c.ctx, float64(b-a), "this range"); err != nil {
					return nil, err
				}
				return value.Wrap(value.ListOf(value.FromInt))(primesBetween(c.ctx, a, b))
			})},
	}
}

func remainder(_ *call, n, m *big.Int) (value.Value, error) {
	if m.Sign() <= 0 {
		return nil, errors.New("a modulus must be positive")
	}
	return value.FromBig(new(big.Int).Mod(n, m)), nil
}

// natural is [value.AsCount], with a complaint about a negative number that names the function.
func natural(complaint string) value.Coercion[int] {
	return func(ctx context.Context, v value.Value) (int, error) {
		if n, err := value.AsInt(ctx, v); err == nil && n < 0 {
			return 0, fmt.Errorf(complaint, n)
		}
		return value.AsCount(ctx, v)
	}
}

func factorial(c *call, n int) (value.Value, error) {
	if err := value.MeterOf(c.ctx).Spend(bigint.FactorialCost(n)); err != nil {
		return nil, err
	}
	return value.Wrap(value.FromBig)(bigint.MulRange(c.ctx, 1, n))
}

func binomial(c *call, top value.Value, k int) (value.Value, error) {
	if n, err := value.AsInt(c.ctx, top); err == nil && n >= 0 {
		k = min(k, n-k)
	} else if err == nil && k <= n { // where the limit of the Gamma function is not 0
		value.NegativeBinomial.Note(c.ctx, "binomial(%d, %d) as 0", n, k)
	}
	if k < 0 {
		return value.FromInt(0), nil
	}
	if n, err := value.AsInt(c.ctx, top); err == nil {
		if err := value.MeterOf(c.ctx).Spend(bigint.FactorialCost(k)); err != nil {
			return nil, err
		}
		b, err := bigint.Binomial(c.ctx, n, k)
		if n < 0 && err == nil {
			value.NegativeBinomial.Note(c.ctx, "binomial(%d, %d) as %v", n, k, b)
		}
		return value.Wrap(value.FromBig)(b, err)
	}
	// Each factor of the falling product takes up to a word, and several times that to divide.
	if err := limit.CheckBits(c.ctx, 64*64*float64(k), "this binomial"); err != nil {
		return nil, err
	}
	den, err := factorial(c, k)
	if err != nil {
		return nil, err
	}
	factors := make([]value.Value, k)
	for i := range factors {
		if factors[i], err = value.Add(c.ctx, top, value.FromInt(-i)); err != nil {
			return nil, err
		}
	}
	num, err := value.Product(c.ctx, factors)
	if err != nil {
		return nil, err
	}
	return value.Div(c.ctx, num, den)
}

// prime relies on ProbablyPrime being exact below 2^64, and always when it says no.
func prime(c *call, n *big.Int) (value.Value, error) {
	if err := limit.Precision.Check(c.ctx, 8*float64(n.BitLen()), "the test of this number"); err != nil {
		return nil, err
	}
	if n.ProbablyPrime(0) {
		if n.BitLen() > 64 {
			return nil, limit.Undecided("%s is a probable prime, but no method proves primes above 2^64", value.Brief(n.String()))
		}
		return value.Proved(value.Because(n.String() + " passes the Baillie-PSW test, which is exact below 2^64")), nil
	}
	return value.Refuted(func() string {
		for d := int64(2); d < 1<<16 && n.Cmp(big.NewInt(d)) > 0; d++ {
			if new(big.Int).Mod(n, big.NewInt(d)).Sign() == 0 {
				return fmt.Sprintf("%s is divisible by %d", value.Brief(n.String()), d)
			}
		}
		return value.Brief(n.String()) + " is below 2 or fails the Baillie-PSW test"
	}), nil
}

func primesBetween(ctx context.Context, first, last int) ([]int, error) {
	var primes []int
	for n := max(first, 2); n <= last && ctx.Err() == nil; n++ {
		if modular.IsPrime(uint64(n)) {
			primes = append(primes, n)
		}
	}
	return primes, ctx.Err()
}
