package modular

import (
	"iter"
	"math/bits"
	"sync"
)

// PrimeBits is a lower bound for log2 of every prime that [Primes] yields.
const PrimeBits = 61

// twoAdicity is the power of two that divides p-1 for every p of [Primes].
const twoAdicity = 32

// IsPrime reports whether n is prime. No composite below 2^64 is a strong
// probable prime to the first twelve prime bases, so the answer is certain.
func IsPrime(n uint64) bool {
	bases := [...]uint64{2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37}
	for _, b := range bases {
		if n%b == 0 {
			return n == b
		}
	}
	if n < 41*41 {
		return n > 1
	}
	f := newRing(n)
	twos := bits.TrailingZeros64(n - 1)
	for _, b := range bases {
		x := f.Pow(b, (n-1)>>twos)
		if x == 1 {
			continue
		}
		for i := 1; i < twos && x != n-1; i++ {
			x = f.Mul(x, x)
		}
		if x != n-1 {
			return false
		}
	}
	return true
}

// PrimesFrom yields the fields of the primes from n on, in ascending order.
func PrimesFrom(n uint64) iter.Seq[Field] {
	return func(yield func(Field) bool) {
		for p := max(n, 2); p != 0; p++ {
			if IsPrime(p) && !yield(NewField(p)) {
				return
			}
		}
	}
}

// Primes yields the fields of the primes k*2^32 + 1 between 2^61 and 2^62, in
// descending order. There are over twenty million, and products of polynomials
// are fastest modulo these.
func Primes() iter.Seq[Field] {
	return func(yield func(Field) bool) {
		var f Field
		for _, f = range firstPrimes() {
			if !yield(f) {
				return
			}
		}
		for f = primeBelow(f.P); f.P > 1<<PrimeBits && yield(f); {
			f = primeBelow(f.P)
		}
	}
}

var firstPrimes = sync.OnceValue(func() []Field { return topPrimes(PrimeBits+1, 16) })

// topPrimes returns the largest primes k*2^32 + 1 of the given length.
func topPrimes(length, count int) []Field {
	fields := make([]Field, count)
	p := uint64(1)<<length + 1
	for i := range fields {
		fields[i] = primeBelow(p)
		p = fields[i].P
	}
	return fields
}

func primeBelow(p uint64) Field {
	for {
		p -= 1 << twoAdicity
		if f := NewField(p); f.twos > 0 {
			return f
		}
	}
}
