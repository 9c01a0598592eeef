//go:build !gmp || !cgo

package bigint

import (
	"math/big"
	"math/bits"
	"slices"
	"sync"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/arith/numeral"
)

// Lengths in words from which this file beats math/big: of the shorter factor,
// of both divisor and quotient, and of a number to print.
var mulCutoff, divCutoff, printCutoff = func() (int, int, int) {
	if modular.HasFastTransforms() {
		return 200, 400, numeral.MaxWords()
	}
	return 1200, 10_000, 4000
}()

func backend() string { return "pure Go" }

func mulLarge(x, y []big.Word) []big.Word { return mulByTransform(x, y) }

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

func appendLarge(buf []byte, x []big.Word) []byte {
	return byHalves(x, printLeaf, leafPower()).Append(buf)
}

// printLeaf is the length in words of the pieces that are converted directly. Being
// under a power of two, it keeps the products within their transforms.
const printLeaf = 207

var leafPower = sync.OnceValue(func() Decimal { return wordPower(printLeaf) })

// wordPower returns the least number of more than n words.
func wordPower(n int) Decimal {
	return parseDecimal(new(big.Int).Lsh(big.NewInt(1), uint(n*bits.UintSize)).Append(nil, 10))
}

// byHalves converts a number in pieces of leaf words, and joins neighbours as
// high*power + low. That is worked out in decimal, so nothing large is divided.
func byHalves(x []big.Word, leaf int, leafPower Decimal) Decimal {
	var pieces [][]uint64
	for piece := range slices.Chunk(x, leaf) {
		pieces = append(pieces, NewDecimal(natural(piece)).limbs)
	}
	power := leafPower.limbs
	for len(pieces) > 1 {
		var longer [][]uint64
		for pair := range slices.Chunk(pieces, 2) {
			if len(pair) == 2 && len(pair[1]) > 0 {
				pair[0] = mulAddLimbs(pair[1], power, pair[0])
			}
			longer = append(longer, pair[0])
		}
		if pieces = longer; len(pieces) > 1 {
			power = mulAddLimbs(power, power, nil)
		}
	}
	return Decimal{limbs: pieces[0]}
}

// mulAddLimbs returns a*b + c in the base of a Decimal, for nonzero a and b, and c below b.
func mulAddLimbs(a, b, c []uint64) []uint64 {
	columns := modular.Convolve(a, b)
	limbs := columns[0]
	var carryHigh, carryLow uint64
	for k, low := range limbs {
		if k < len(c) {
			var over uint64
			carryLow, over = bits.Add64(carryLow, c[k], 0)
			carryHigh += over
		}
		low, over := bits.Add64(low, carryLow, 0)
		middle, over := bits.Add64(columns[1][k], carryHigh, over)
		carryHigh, middle = splitLimb(columns[2][k]+over, middle)
		carryLow, limbs[k] = splitLimb(middle, low)
	}
	return modular.Trim(append(limbs, carryLow)) // the result is below (a+1)*b, so one more limb holds it
}
