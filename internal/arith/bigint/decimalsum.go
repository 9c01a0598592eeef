package bigint

import (
	"math/big"
	"math/bits"
	"slices"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/arith/numeral"
)

// maxRows is how many products of two limbs a column may take between carries.
// The magnitude then stays below 128 * 10^36, which fits in a column.
const maxRows = 125

// A DecimalSum adds up small multiples of Decimals, leaving the carries for
// later. The zero value is the empty sum. It is for one goroutine.
type DecimalSum struct {
	columns []column // lowest first
	rows    int
	scratch []uint64
}

// A column is a signed 128-bit integer, in two's complement.
type column struct{ lo, hi uint64 }

// AddMul adds c*d to the sum, in time proportional to the product of their lengths.
func (s *DecimalSum) AddMul(d Decimal, c *big.Int) {
	s.scratch = numeral.Words(s.scratch, c)
	rest := s.scratch
	for place := 0; len(rest) > 0; place++ {
		var limb uint64
		for i := len(rest) - 1; i >= 0; i-- {
			rest[i], limb = splitLimb(limb, rest[i])
		}
		rest = modular.Trim(rest)
		if s.rows++; s.rows > maxRows {
			s.carry()
			s.rows = 2
		}
		if extra := place + len(d.limbs) - len(s.columns); extra > 0 {
			s.columns = append(s.columns, make([]column, extra)...)
		}
		if d.negative != (c.Sign() < 0) {
			limb = -limb
		}
		addRow(s.columns[place:], d.limbs, int64(limb))
	}
}

// addRow stays out of line, where all its values fit in registers.
//
//go:noinline
func addRow(columns []column, limbs []uint64, c int64) {
	columns = columns[:len(limbs)]
	sign := uint64(c >> 63) // the high word of c
	for i, limb := range limbs {
		hi, lo := bits.Mul64(limb, uint64(c))
		hi -= limb & sign
		lo, carry := bits.Add64(columns[i].lo, lo, 0)
		hi, _ = bits.Add64(columns[i].hi, hi, carry)
		columns[i] = column{lo, hi}
	}
}

// carry brings every column into the range of a limb but for the last, which
// may become -1, and reports whether it has: then the sum is negative.
func (s *DecimalSum) carry() (negative bool) {
	// A column plus 128*base^2 is positive, and has three digits in the base; the
	// bias comes off the highest. No division waits for another column's result.
	const bias = 128
	biasHi, biasLo := bits.Mul64(bias/16*limbBase, 16*limbBase)
	s.columns = append(s.columns, column{}, column{}, column{})
	var next, afterNext int64
	for i, c := range s.columns {
		lo, carry := bits.Add64(c.lo, biasLo, 0)
		hi := c.hi + biasHi + carry
		quo, low := splitLimb(hi%limbBase, lo)
		high, middle := splitLimb(hi/limbBase, quo)
		value := uint64(int64(low) + next + limbBase)
		s.columns[i] = column{lo: value % limbBase}
		next, afterNext = afterNext+int64(middle+value/limbBase)-1, int64(high)-bias
	}
	// What is left above the columns is 0 or -1, and leading limbs only repeat that sign.
	negative, filler := next < 0, column{}
	if negative {
		filler.lo = limbBase - 1
	}
	for len(s.columns) > 0 && s.columns[len(s.columns)-1] == filler {
		s.columns = s.columns[:len(s.columns)-1]
	}
	if negative {
		s.columns = append(s.columns, column{^uint64(0), ^uint64(0)})
	}
	return negative
}

// Quo returns the sum divided by c, which is not zero, if that is an integer.
// It empties the sum.
func (s *DecimalSum) Quo(c *big.Int) (_ Decimal, exact bool) {
	negative := s.carry()
	limbs := make([]uint64, len(s.columns))
	if negative {
		// -(-base^top + v) = (base^top - 1 - v) + 1.
		carry := uint64(1)
		for i, c := range s.columns[:len(limbs)-1] {
			if limbs[i], carry = limbBase-1-c.lo+carry, 0; limbs[i] == limbBase {
				limbs[i], carry = 0, 1
			}
		}
		limbs[len(limbs)-1] = carry
	} else {
		for i, c := range s.columns {
			limbs[i] = c.lo
		}
	}
	s.columns, s.rows = s.columns[:0], 0
	exact = divideLimbs(limbs, c)
	return Decimal{modular.Trim(limbs), negative != (c.Sign() < 0)}, exact
}

// divideLimbs divides by |c| in place, and reports whether nothing remains. It is
// long division with the remainder kept in binary, so each digit is one word.
func divideLimbs(limbs []uint64, c *big.Int) bool {
	if c.BitLen() <= 64 {
		divisor, rem := numeral.Words(nil, c)[0], uint64(0)
		for i, limb := range slices.Backward(limbs) {
			hi, lo := bits.Mul64(rem, limbBase)
			lo, carry := bits.Add64(lo, limb, 0)
			limbs[i], rem = bits.Div64(hi+carry, lo, divisor)
		}
		return rem == 0
	}
	// With the top bit of the divisor set, the top words give a digit that is at
	// most one too large, since digits are below 2^60. The remainder is shifted alike.
	shift := uint(-c.BitLen() & 63)
	divisor := numeral.Words(nil, new(big.Int).Lsh(c, shift))
	rem := make([]uint64, len(divisor))
	for i, limb := range slices.Backward(limbs) {
		top := mulAddWords(rem, limbBase, limb<<shift, limb>>1>>(63-shift))
		digit, _ := bits.Div64(top, rem[len(rem)-1], divisor[len(rem)-1])
		if subMulWords(rem, divisor, digit) > top {
			digit--
			var carry uint64
			for j, d := range divisor {
				rem[j], carry = bits.Add64(rem[j], d, carry)
			}
		}
		limbs[i] = digit
	}
	return len(modular.Trim(rem)) == 0
}

// mulAddWords sets z, of two words or more, to z*c + hi:lo and returns the word that overflows.
func mulAddWords(z []uint64, c, lo, hi uint64) uint64 {
	for i, w := range z {
		productHi, productLo := bits.Mul64(w, c)
		var carry uint64
		z[i], carry = bits.Add64(productLo, lo, 0)
		lo, hi = bits.Add64(productHi, hi, carry)
	}
	return lo
}

// subMulWords subtracts x*c from z and returns the word that is borrowed.
func subMulWords(z, x []uint64, c uint64) (borrowed uint64) {
	for i, w := range x {
		hi, lo := bits.Mul64(w, c)
		lo, carry := bits.Add64(lo, borrowed, 0)
		var borrow uint64
		z[i], borrow = bits.Sub64(z[i], lo, 0)
		borrowed = hi + carry + borrow
	}
	return borrowed
}
