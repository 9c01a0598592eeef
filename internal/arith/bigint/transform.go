package bigint

import (
	"math/big"
	"math/bits"
	"unsafe"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/arith/numeral"
)

// mulByTransform multiplies the words as polynomials, and then carries.
func mulByTransform(x, y []big.Word) []big.Word {
	columns := modular.Convolve(asUint64(x), asUint64(y))
	product := columns[0]
	var next, afterNext uint64
	for k, low := range product {
		var carry uint64
		product[k], carry = bits.Add64(low, next, 0)
		next, carry = bits.Add64(columns[1][k], afterNext, carry)
		afterNext = columns[2][k] + carry
	}
	return asWords(append(product, next))
}

// asUint64 returns the same number in 64-bit words, for reading only.
func asUint64(x []big.Word) []uint64 {
	if bits.UintSize == 64 {
		return unsafe.Slice((*uint64)(unsafe.Pointer(&x[0])), len(x))
	}
	return numeral.Words(nil, natural(x))
}

// asWords undoes asUint64, and takes over x.
func asWords(x []uint64) []big.Word {
	if bits.UintSize == 64 {
		return unsafe.Slice((*big.Word)(unsafe.Pointer(&x[0])), len(x))
	}
	var halves []big.Word
	for _, w := range x {
		halves = append(halves, big.Word(w), big.Word(w>>32))
	}
	return halves
}
