package integer

import (
	"math/big"
	"math/bits"

	"github.com/gfverify/gfverify/internal/arith/bigint"
)

// perWord is the number of big.Words in 64 bits.
const perWord = 64 / bits.UintSize

// Word returns bits 64i to 64i+63 of the absolute value.
func (a Int) Word(i int) uint64 {
	if a.large == nil {
		if i > 0 {
			return 0
		}
		return magnitude(a.small)
	}
	var w uint64
	words := a.large.Bits()
	if i *= perWord; i < len(words) {
		w = uint64(words[i])
	}
	if perWord == 2 && i+1 < len(words) {
		w |= uint64(words[i+1]) << 32
	}
	return w
}

// Field returns the width < 64 bits of the absolute value that start at bit from.
func (a Int) Field(from, width int) uint64 {
	i, shift := from/64, from%64
	return (a.Word(i)>>shift | a.Word(i+1)<<(64-shift)) & (1<<width - 1)
}

// An Arena makes many large integers with few allocations.
// The zero value is ready for use.
type Arena struct {
	ints  []big.Int
	words []big.Word
	batch int
}

// FromWords returns the integer with the given two's complement words, least
// significant first. It overwrites them.
func (ar *Arena) FromWords(words []uint64) Int {
	sign := uint64(int64(words[len(words)-1]) >> 63)
	n := len(words)
	for n > 1 && words[n-1] == sign {
		n--
	}
	if n == 1 && int64(words[0]^sign) >= 0 {
		return New(int64(words[0]))
	}
	n = min(n+1, len(words)) // negation can carry into one more word
	if sign != 0 {
		var borrow uint64
		for i, w := range words[:n] {
			words[i], borrow = bits.Sub64(0, w, borrow)
		}
	}
	if words[n-1] == 0 {
		n--
	}
	v, digits := ar.allocate(n * perWord)
	for i := range digits {
		digits[i] = big.Word(words[i/perWord] >> (i % perWord * 32))
	}
	if v.SetBits(digits); sign != 0 {
		v.Neg(v)
	}
	return Int{large: v}
}

func (ar *Arena) allocate(n int) (*big.Int, []big.Word) {
	const maxBatch, maxWords = 512, 4096 // so that one survivor keeps little else alive
	if len(ar.ints) == 0 {
		ar.batch = min(2*ar.batch+1, maxBatch, maxWords/n+1)
		ar.ints = make([]big.Int, ar.batch)
	}
	if len(ar.words) < n {
		ar.words = make([]big.Word, max(n, min(n*len(ar.ints), maxWords)))
	}
	v, digits := &ar.ints[0], ar.words[:n:n]
	ar.ints, ar.words = ar.ints[1:], ar.words[n:]
	return v, digits
}

// MulWide returns the product of two words in two's complement.
func MulWide(a, b int64) (hi, lo uint64) {
	hi, lo = bits.Mul64(uint64(a), uint64(b))
	return hi - uint64(a>>63&b) - uint64(b>>63&a), lo
}

// A Wide is a 192-bit sum in two's complement, least significant word first.
// It holds 2^64 products of two words without overflow.
type Wide [3]uint64

// AddMul adds a * b.
func (w *Wide) AddMul(a, b int64) {
	hi, lo := MulWide(a, b)
	var carry uint64
	w[0], carry = bits.Add64(w[0], lo, 0)
	w[1], carry = bits.Add64(w[1], hi, carry)
	w[2] += uint64(int64(hi)>>63) + carry
}

// A Sum adds up products without allocating for each. The zero value is 0.
type Sum struct {
	wide  Wide     // the products of small factors
	large *big.Int // the others
}

// A Scratch is the working space that the Sums of one thread share.
type Scratch struct {
	Arena
	a, b, product big.Int
}

// AddMul adds a * b.
func (s *Sum) AddMul(a, b Int, scratch *Scratch) {
	if a.large == nil && b.large == nil {
		s.wide.AddMul(a.small, b.small)
		return
	}
	if s.large == nil {
		s.large = new(big.Int)
	}
	s.large.Add(s.large, bigint.Mul(&scratch.product, a.View(&scratch.a), b.View(&scratch.b)))
}

// Drain returns the sum and resets it to 0.
func (s *Sum) Drain(scratch *Scratch) Int {
	total := scratch.FromWords(s.wide[:])
	s.wide = Wide{}
	if s.large != nil && s.large.Sign() != 0 {
		total = Copy(s.large.Add(s.large, total.View(&scratch.a)))
		s.large.SetInt64(0)
	}
	return total
}
