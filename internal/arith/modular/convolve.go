package modular

import (
	"math/bits"
	"sync"

	"github.com/gfverify/gfverify/internal/base/abort"
)

// parallelCutoff is the length of a product from which threads pay.
const parallelCutoff = 1 << 12

// narrowTransforms are for three primes just under 2^50. Each is made when first needed.
var narrowTransforms = sync.OnceValue(func() (all [3]func() *transform) {
	for i, f := range topPrimes(narrowWord-2, len(all)) {
		all[i] = sync.OnceValue(func() *transform { return f.newTransform(rowLength, f.lanes()) })
	}
	return all
})

// narrowBits is the length of the numbers that so many of those primes determine.
func narrowBits(primes int) int { return primes*(narrowWord-2) - 1 }

// HasFastTransforms reports whether the processor has the instructions that make
// [Convolve] several times faster, which moves the lengths from which it pays.
func HasFastTransforms() bool { return bestLanes == narrow }

// Convolve returns the exact product of two nonempty sequences of words with at
// most 2^32 members together: coefficient k is the sum of words[j][k] * 2^(64j).
func Convolve(a, b []uint64) (words [3][]uint64) { return convolveExactly(a, b, 128) }

// convolveExactly finds the coefficients from their residues modulo enough primes,
// given the length of a product of two members. It leaves out words that cannot occur.
func convolveExactly(a, b []uint64, productBits int) (words [3][]uint64) {
	length, sumBits := len(a)+len(b)-1, productBits+bits.Len(uint(min(len(a), len(b))))
	var fields [3]Field
	primes := 1
	for primes < len(words) && sumBits > narrowBits(primes) {
		primes++
	}
	var scratch []uint64 // only for a product in rows, which has threads of its own
	abort.Each(primes, parallelCutoff <= length && length <= rowLength, func() func(int) {
		return func(j int) {
			if sumBits <= narrowBits(primes) && length <= rowLength*rowLength {
				t := narrowTransforms()[j]()
				fields[j], words[j] = t.Field, t.convolve(a, b, rowLength, &scratch)
			} else {
				fields[j] = firstPrimes()[j]
				words[j] = fields[j].convolve(a, b)
			}
		}
	})
	if primes > 1 {
		combine(fields[:primes], words[:primes])
	}
	return words
}

// combine replaces two or three residues of each number by its words. After
// Garner, it is r0 + p0*(r1 + p1*r2) with each r below its prime.
func combine(fields []Field, words [][]uint64) {
	var inverses [3][2]uint64
	for j, f := range fields {
		for i, earlier := range fields[:j] {
			inverses[j][i] = f.Inv(earlier.P % f.P)
		}
	}
	length, p0, p1 := len(words[0]), fields[0].P, fields[1].P
	abort.Each((length-1)/cacheBlock+1, length > rowLength, func() func(int) {
		return func(job int) {
			var r [3][]uint64
			for j, f := range fields {
				r[j] = words[j][job*cacheBlock : min(length, (job+1)*cacheBlock)]
				for i, known := range r[:j] {
					f.mulAdd(f.lanes(), r[j], r[j], r[j], f.Sub(inverses[j][i], 1))
					f.mulAdd(f.lanes(), r[j], r[j], known, f.Neg(inverses[j][i]))
				}
			}
			if r[2] != nil {
				mulAddColumns(r[1], r[2], nil, p1)
			}
			mulAddColumns(r[0], r[1], r[2], p0)
		}
	})
}

// mulAddColumns sets the words (x, y, z) of each number to x + c*(y + z*2^64). A nil z is zero.
func mulAddColumns(x, y, z []uint64, c uint64) {
	y = y[:len(x)]
	for k, low := range x {
		hi, lo := bits.Mul64(y[k], c)
		lo, carry := bits.Add64(lo, low, 0)
		hi += carry
		if k < len(z) {
			top, middle := bits.Mul64(z[k], c)
			hi, carry = bits.Add64(hi, middle, 0)
			z[k] = top + carry
		}
		x[k], y[k] = lo, hi
	}
}

// convolveOverIntegers returns the first n coefficients of a*b in any field.
func (f Field) convolveOverIntegers(a, b Poly, n int) []uint64 {
	words := convolveExactly(a, b, 2*bits.Len64(f.P))
	product := words[0][:n]
	if words[1] == nil {
		f.Scale(product, 1)
		return product
	}
	product = f.scaled(product, 1, n)
	for j, place := 1, uint64(1); j < len(words) && words[j] != nil; j++ {
		place = f.Reduce(place, 0)
		f.AddMul(product, words[j][:n], place)
	}
	return product
}

// convolve returns the product of two nonempty sequences of arbitrary words.
func (f Field) convolve(a, b []uint64) []uint64 {
	n := transformLength(len(a) + len(b) - 1)
	return f.newTransform(max(min(n, rowLength), n/rowLength), f.lanes()).convolve(a, b, rowLength, new([]uint64))
}

func transformLength(terms int) int { return max(minTransform, 1<<bits.Len(uint(terms-1))) }

func isSquaring(a, b []uint64) bool { return len(a) == len(b) && &a[0] == &b[0] }

// convolve evaluates at little more than as many points as the product has terms.
// A product longer than row is done in rows of that length, with scratch space that the next can reuse.
func (t *transform) convolve(a, b []uint64, row int, scratch *[]uint64) []uint64 {
	length := len(a) + len(b) - 1
	if length > row {
		return t.convolveInRows(a, b, row, scratch)
	}
	n, points := transformSize(length)
	x := t.values(a, n, points)
	y := x
	if !isSquaring(a, b) {
		y = t.values(b, n, points)
	}
	t.pointwise(x[:points], y)
	return t.coefficients(x, points)[:length]
}

// transformSize returns the length of the transform for so many terms, and how many of its points will do.
func transformSize(terms int) (n, points int) {
	n = transformLength(terms)
	unit := min(n/2, max(n/32, 64))
	return n, (terms + unit - 1) / unit * unit
}

// values evaluates a at the first points of the transform of length n.
func (t *transform) values(a []uint64, n, points int) []uint64 {
	x := t.scaled(a, 1, n)
	t.spectrum(x, len(a), points, 1)
	return x
}

// coefficients undoes values in place, and makes up for one pointwise product.
func (t *transform) coefficients(x []uint64, points int) []uint64 {
	clear(x[points:])
	t.backwardFrom(x, 0, points, 1)
	t.scale(x, x[:points], t.Mul(t.radix, t.over(len(x))))
	return x[:points]
}
