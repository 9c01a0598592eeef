package far

import (
	"context"
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A part of a modulus is prime to the rest. Its prime is 0 unless it is known to be a power of one.
type part struct {
	value *big.Int
	prime uint64
	power int
}

// trialBound bounds the primes that are found by trial division.
const trialBound = 1 << 20

func partsOf(ctx context.Context, m *big.Int) (parts []part) {
	rest, last := new(big.Int).Set(m), primePower(m)
	for p := uint64(2); p < trialBound && rest.BitLen() > 1 && last.prime == 0; p += 1 + p%2 {
		if abort.Poll(ctx); modular.NewField(p).Big(rest) != 0 {
			continue
		}
		q, prime := part{big.NewInt(1), p, 0}, new(big.Int).SetUint64(p)
		for ; modular.NewField(p).Big(rest) == 0; q.power++ {
			rest.Quo(rest, prime)
			q.value.Mul(q.value, prime)
		}
		parts, last = append(parts, q), primePower(rest)
	}
	if rest.BitLen() > 1 {
		parts = append(parts, last)
	}
	return parts
}

// maxPower bounds the exponent of a large prime that is recognized.
const maxPower = 8

// primePower returns m as one part.
func primePower(m *big.Int) part {
	q := part{value: new(big.Int).Set(m)}
	for power := 1; power <= maxPower; power++ {
		root, exponent := new(big.Int), big.NewInt(int64(power))
		for bit := min(m.BitLen()/power, 63); bit >= 0; bit-- {
			if new(big.Int).Exp(root.SetBit(root, bit, 1), exponent, nil).Cmp(m) > 0 {
				root.SetBit(root, bit, 0)
			}
		}
		if new(big.Int).Exp(root, exponent, nil).Cmp(m) == 0 && modular.IsPrime(root.Uint64()) {
			q.prime, q.power = root.Uint64(), power
			break
		}
	}
	return q
}

// byParts returns the number modulo m that has the given residue modulo each part.
func byParts(ctx context.Context, m *big.Int, residue func(part) *big.Int) *big.Int {
	total := new(big.Int)
	for _, q := range partsOf(ctx, m) {
		others := new(big.Int).Quo(m, q.value)
		others.Mul(others, new(big.Int).ModInverse(others, q.value))
		total.Add(total, others.Mul(others, residue(q)))
	}
	return total.Mod(total, m)
}
