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
		work := func() { words[j] = fields[j].convolve(a, b, hasVectors) }
		if len(a)+len(b) >= parallelCutoff {
			group.Go(work)
		} else {
			work()
		}
	}
	group.Wait()

	// Garner: the coefficient is r0 + p0*(r1 + p1*r2) with each r below its prime.
	f0, f1, f2 := fields[0], fields[1], fields[2]
	divide := func(f Field, v, known []uint64, p uint64) { // v = (v - known)/p
		inverse := f.Inv(p % f.P)
		f.AddMul(v, v, f.Sub(inverse, 1))
		f.AddMul(v, known, f.Neg(inverse))
	}
	divide(f1, words[1], words[0], f0.P)
	divide(f2, words[2], words[0], f0.P)
	divide(f2, words[2], words[1], f1.P)
	for k, r0 := range words[0] {
		r1, r2 := words[1][k], words[2][k]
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
		return f.scaled(firstPrimes()[0].convolve(a, b, hasVectors)[:n], 1, n) // one prime exceeds every coefficient
	}
	words := Convolve(a, b)
	product := words[0][:n]
	for k, lo := range product {
		product[k] = f.Total(Sum{lo, words[1][k], words[2][k]})
	}
	return product
}

// convolve returns the product of two nonempty sequences of arbitrary words.
// It evaluates at little more than as many points as the product has terms.
func (f Field) convolve(a, b []uint64, vectors bool) []uint64 {
	length := len(a) + len(b) - 1
	n := max(minTransform, 1<<bits.Len(uint(length-1)))
	unit := min(n, max(n/32, 256))
	points := (length + unit - 1) / unit * unit
	t, p := f.newTransform(n, vectors), f.P
	spectrum := func(a []uint64) []uint64 {
		s := f.scaled(a, 1, n)
		if h := n / 2; len(a) <= h { // the first level only copies
			copy(s[h:], s[:len(a)])
			t.forward(s[:h], 0, points)
			t.forward(s[h:], 1, points-h)
		} else {
			t.forward(s, 0, points)
		}
		return s
	}
	x := spectrum(a)
	y := x
	if len(a) != len(b) || &a[0] != &b[0] {
		y = spectrum(b)
	}
	// Montgomery's product, which leaves a factor 2^-64 to go with the factor n.
	inverse := wordInverse(p)
	for i, u := range x[:points] {
		hi, lo := bits.Mul64(below(u, 2*p), below(y[i], 2*p))
		correction, _ := bits.Mul64(lo*inverse, p)
		x[i] = hi - correction + p
	}
	clear(x[points:])
	t.backwardFrom(x, 0, points)
	return f.scaled(x[:length], f.Reduce(p-(p-1)/uint64(n), 0), length)
}
