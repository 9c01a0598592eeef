//go:build !gmp || !cgo

package bigint

import (
	"bytes"
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/gfverify/gfverify/internal/arith/modular"
)

// Lengths in words from which this file beats math/big: of the shorter factor,
// of both divisor and quotient, and of a number to print.
const (
	mulCutoff   = 1200
	divCutoff   = 10_000
	printCutoff = 20_000
)

func backend() string { return "pure Go" }

// natural views words as a number, which must not be changed.
func natural(words []big.Word) *big.Int { return new(big.Int).SetBits(words) }

// mulLarge multiplies the words as polynomials, and then carries.
func mulLarge(x, y []big.Word) []big.Word {
	a := words(make([]uint64, len(x)), natural(x))
	b := a
	if len(x) != len(y) || &x[0] != &y[0] {
		b = words(make([]uint64, len(y)), natural(y))
	}
	columns := modular.Convolve(a, b)
	product := make([]big.Word, 0, (len(a)+len(b))*64/bits.UintSize)
	emit := func(w uint64) {
		if product = append(product, big.Word(w)); bits.UintSize == 32 {
			product = append(product, big.Word(w>>32))
		}
	}
	var next, afterNext uint64
	for k, low := range columns[0] {
		low, carry := bits.Add64(low, next, 0)
		next, carry = bits.Add64(columns[1][k], afterNext, carry)
		afterNext = columns[2][k] + carry
		emit(low)
	}
	emit(next)
	return product
}

func quoRemLarge(x, y []big.Word) (quo, rem []big.Word) {
	q, r := divide(natural(x), natural(y), divCutoff)
	return q.Bits(), r.Bits()
}

// divide is recursive long division of natural numbers; cutoff is at least 4.
func divide(x, y *big.Int, cutoff int) (q, r *big.Int) {
	n := len(y.Bits())
	k := len(x.Bits()) - n
	switch {
	case min(k, n) < cutoff:
		return new(big.Int).QuoRem(x, y, new(big.Int))
	case n > k+2:
		// The top k+2 words of y give a quotient that is right or one too large.
		drop := n - k - 2
		q, r = divide(natural(x.Bits()[drop:]), natural(y.Bits()[drop:]), cutoff)
		r = joined(r, x.Bits()[:drop])
		if r.Sub(r, Mul(new(big.Int), q, natural(y.Bits()[:drop]))); r.Sign() < 0 {
			q.Sub(q, big.NewInt(1))
			r.Add(r, y)
		}
		return q, r
	}
	half := k / 2
	high, r := divide(natural(x.Bits()[half:]), y, cutoff)
	low, r := divide(joined(r, x.Bits()[:half]), y, cutoff)
	return low.Add(low, high.Lsh(high, uint(half*bits.UintSize))), r
}

// joined returns the number whose words are low, followed by those of high.
func joined(high *big.Int, low []big.Word) *big.Int { return natural(slices.Concat(low, high.Bits())) }

func appendLarge(buf []byte, x []big.Word) []byte { return appendSplit(buf, natural(x), printCutoff) }

// appendSplit prints a positive x by halves, side by side, down to cutoff words.
func appendSplit(buf []byte, x *big.Int, cutoff int) []byte {
	width, levels := int(int64(x.BitLen())*30103/100000)+1, 0 // 0.30103 > log10(2)
	for size := len(x.Bits()); size >= cutoff; size /= 2 {
		width, levels = (width+1)/2, levels+1
	}
	powers := []*big.Int{new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(width)), nil)}
	for len(powers) < levels {
		last := powers[len(powers)-1]
		powers = append(powers, Mul(new(big.Int), last, last))
	}
	text := bytes.Repeat([]byte{'0'}, width<<levels)
	fillDigits(text, x, powers[:levels])
	return append(buf, bytes.TrimLeft(text, "0")...)
}

// fillDigits writes x at the end of text; the last of powers has half as many zeros as text.
func fillDigits(text []byte, x *big.Int, powers []*big.Int) {
	if len(powers) == 0 {
		digits := x.Append(nil, 10)
		copy(text[len(text)-len(digits):], digits)
		return
	}
	last, half := len(powers)-1, len(text)/2
	high, low := QuoRem(new(big.Int), new(big.Int), x, powers[last])
	var group sync.WaitGroup
	group.Go(func() { fillDigits(text[:half], high, powers[:last]) })
	fillDigits(text[half:], low, powers[:last])
	group.Wait()
}
