package modular

import (
	"math/bits"
	"sync"
)

// parallelCutoff is the length from which the three transforms get a thread each.
const parallelCutoff = 1 << 13

// Convolve returns the exact product of two nonempty sequences of words with at
// most 2^32 members together: coefficient k is the sum of words[j][k] * 2^(64j).
// It is below 2^160, so its residues modulo three primes determine it.
func Convolve(a, b []uint64) (words [3][]uint64) {
	fields := firstPrimes()
	var group sync.WaitGroup
	for j := range words {
		work := func() { words[j] = fields[j].convolve(a, b) }
		if len(a)+len(b) >= parallelCutoff {
			group.Go(work)
		} else {
			work()
		}
	}
	group.Wait()

	// Garner: the coefficient is r0 + p0*(r1 + p1*r2) with each r below its prime.
	f0, f1, f2 := fields[0], fields[1], fields[2]
	over01, over02, over12 := f1.Inv(f0.P%f1.P), f2.Inv(f0.P%f2.P), f2.Inv(f1.P%f2.P)
	for k, r0 := range words[0] {
		r1 := f1.Mul(over01, words[1][k]+2*f1.P-r0)
		r2 := f2.Mul(over12, f2.Mul(over02, words[2][k]+2*f2.P-r0)+2*f2.P-r1)
		inner := Sum{lo: r1}.AddMul(r2, f1.P)
		low := Sum{lo: r0}.AddMul(inner.lo, f0.P)
		hi, lo := bits.Mul64(inner.hi, f0.P)
		lo, carry := bits.Add64(lo, low.hi, 0)
		words[0][k], words[1][k], words[2][k] = low.lo, lo, hi+carry
	}
	return words
}

// convolveOverIntegers returns the first n coefficients of a*b in any field.
func (f Field) convolveOverIntegers(a, b Poly, n int) []uint64 {
	if 2*bits.Len64(f.P)+bits.Len(uint(min(len(a), len(b)))) <= PrimeBits {
		product := firstPrimes()[0].convolve(a, b)[:n] // one prime exceeds every coefficient
		f.Scale(product, 1)
		return product
	}
	words := Convolve(a, b)
	product := words[0][:n]
	for k, lo := range product {
		product[k] = f.Total(Sum{lo, words[1][k], words[2][k]})
	}
	return product
}
