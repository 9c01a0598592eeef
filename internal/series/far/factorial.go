package far

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/holonomic"
)

// Factorial returns n! modulo m > 0, for n >= 0.
func Factorial(ctx context.Context, n, m *big.Int) (_ *big.Int, err error) {
	defer abort.Catch(&err)
	return byParts(ctx, m, func(q part) *big.Int {
		if q.prime != 0 && q.exponentIn(n).Cmp(big.NewInt(int64(q.power))) >= 0 {
			return new(big.Int)
		}
		return q.after(ctx, new(big.Int), n)
	}), nil
}

// Binomial returns binomial(n, k) modulo m > 0, for 0 <= k <= n.
func Binomial(ctx context.Context, n, k, m *big.Int) (_ *big.Int, err error) {
	defer abort.Catch(&err)
	rest := new(big.Int).Sub(n, k)
	if rest.Cmp(k) < 0 {
		k, rest = rest, k
	}
	return byParts(ctx, m, func(q part) *big.Int {
		prime := new(big.Int).SetUint64(q.prime)
		if q.prime == 0 || k.Cmp(prime) < 0 {
			return q.quotient(q.after(ctx, rest, k), q.after(ctx, new(big.Int), k))
		}
		exponent := q.exponentIn(n)
		power := new(big.Int).Exp(prime, exponent.Sub(exponent, q.exponentIn(k)).Sub(exponent, q.exponentIn(rest)), q.value)
		if power.Sign() == 0 {
			return power
		}
		return q.quotient(power.Mul(power, q.unitOf(ctx, n)), new(big.Int).Mul(q.unitOf(ctx, k), q.unitOf(ctx, rest)))
	}), nil
}

func (q part) quotient(num, den *big.Int) *big.Int {
	inverse := new(big.Int).ModInverse(den, q.value)
	if inverse == nil {
		abort.Undecided("the prime factors of %v are needed, and are not found", q.value)
	}
	return inverse.Mod(inverse.Mul(inverse, num), q.value)
}

// after returns the product of the count numbers after n.
func (q part) after(ctx context.Context, n, count *big.Int) *big.Int {
	one := big.NewInt(1)
	return abort.Must(holonomic.Product(ctx, []*big.Int{new(big.Int).Add(n, one), one}, count, q.value))
}

// exponentIn returns that of the prime in n!.
func (q part) exponentIn(n *big.Int) *big.Int {
	total, p := new(big.Int), new(big.Int).SetUint64(q.prime)
	for n = new(big.Int).Quo(n, p); n.Sign() > 0; n.Quo(n, p) {
		total.Add(total, n)
	}
	return total
}

// unitOf returns n! without its factors p. The multiples of p leave that of floor(n/p)!. The other numbers
// repeat modulo the part, and a whole period of them has the product -1, or 1 for a power of 2 from 8 on.
func (q part) unitOf(ctx context.Context, n *big.Int) *big.Int {
	unit, p, units := big.NewInt(1), new(big.Int).SetUint64(q.prime), q.units(ctx)
	for n = new(big.Int).Set(n); n.Sign() > 0; n.Quo(n, p) {
		periods, rest := new(big.Int).QuoRem(n, q.value, new(big.Int))
		if periods.Bit(0) == 1 && (q.prime > 2 || q.power < 3) {
			unit.Neg(unit)
		}
		unit.Mod(unit.Mul(unit, units(rest)), q.value)
	}
	return unit
}

// fewBlocks is the number of multiples of p up to which the numbers between them are multiplied block by block.
const fewBlocks = 16

// units returns the function that multiplies the numbers up to n that p does not divide.
func (q part) units(ctx context.Context) func(n *big.Int) *big.Int {
	p := new(big.Int).SetUint64(q.prime)
	var block []*big.Int
	return func(n *big.Int) *big.Int {
		blocks, rest := new(big.Int).QuoRem(n, p, new(big.Int))
		product := q.after(ctx, new(big.Int).Mul(blocks, p), rest)
		if blocks.Cmp(big.NewInt(fewBlocks)) > 0 {
			if block == nil {
				block = q.block(ctx)
			}
			return product.Mul(product, abort.Must(holonomic.Product(ctx, block, blocks, q.value)))
		}
		for b := range blocks.Int64() {
			product.Mul(product, q.after(ctx, new(big.Int).Mul(big.NewInt(b), p), new(big.Int).SetUint64(q.prime-1)))
		}
		return product
	}
}

// block returns (p*b + 1) ... (p*b + p - 1) as a polynomial in b. Modulo p^k its degree is below k.
func (q part) block(ctx context.Context) []*big.Int {
	abort.If(limit.Terms.Check(ctx, float64(q.prime)*float64(q.power), "the work for a factorial modulo this prime power"))
	coeffs, p := []*big.Int{big.NewInt(1)}, new(big.Int).SetUint64(q.prime)
	var carry big.Int
	for j := big.NewInt(1); j.Cmp(p) < 0; j.Add(j, big.NewInt(1)) {
		if abort.Poll(ctx); len(coeffs) < q.power {
			coeffs = append(coeffs, new(big.Int))
		}
		for i := len(coeffs) - 1; i >= 0; i-- {
			if coeffs[i].Mul(coeffs[i], j); i > 0 {
				coeffs[i].Add(coeffs[i], carry.Mul(coeffs[i-1], p))
			}
			coeffs[i].Mod(coeffs[i], q.value)
		}
	}
	return coeffs
}
