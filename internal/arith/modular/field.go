// Package modular computes modulo primes that fit in a machine word: field
// arithmetic, dense polynomials in one variable, linear algebra, and the way
// back to integers and rationals by Chinese remaindering.
//
// A field element is a uint64 below the prime. Nothing here decides a question
// over Q: callers certify what they lift, by a bound or an exact check.
package modular

import (
	"math/big"
	"math/bits"
)

// A Field is the integers modulo P. P may be any number from 2 to 2^64-1, but
// whatever divides is right only when the divisor is prime to P.
type Field struct {
	P          uint64
	reciprocal uint64 // floor((2^128-1) / (P<<shift)) - 2^64
	shift      uint   // leading zeros of P
	twos       int    // if positive, P is prime and has transforms of length 2^twos
}

// NewField returns the field with p elements.
func NewField(p uint64) Field {
	f := newRing(p)
	if twos := bits.TrailingZeros64(p - 1); f.shift >= 2 && twos >= bits.Len(minTransform-1) && IsPrime(p) {
		f.twos = twos
	}
	return f
}

func newRing(p uint64) Field {
	shift := uint(bits.LeadingZeros64(p))
	reciprocal, _ := bits.Div64(^(p << shift), ^uint64(0), p<<shift)
	return Field{P: p, reciprocal: reciprocal, shift: shift}
}

// Add returns a + b.
func (f Field) Add(a, b uint64) uint64 { return f.Sub(a, f.P-b) }

// Sub returns a - b.
func (f Field) Sub(a, b uint64) uint64 {
	d, borrow := bits.Sub64(a, b, 0)
	return d + f.P&-borrow
}

// Neg returns -a.
func (f Field) Neg(a uint64) uint64 { return f.Sub(0, a) }

// Mul returns a * b. Only a needs to be reduced.
func (f Field) Mul(a, b uint64) uint64 {
	return f.remainder(bits.Mul64(a<<(f.shift&63), b)) >> (f.shift & 63)
}

// remainder divides hi:lo by P<<shift, which must exceed hi. The reciprocal
// gives a quotient that is off by at most one (Möller and Granlund).
func (f Field) remainder(hi, lo uint64) uint64 {
	d := f.P << (f.shift & 63)
	q, fraction := bits.Mul64(hi, f.reciprocal)
	fraction, carry := bits.Add64(fraction, lo, 0)
	r := lo - (q+hi+carry+1)*d
	if r > fraction {
		r += d
	}
	return min(r, r-d)
}

// Reduce returns the residue of hi*2^64 + lo, where hi is below P.
func (f Field) Reduce(hi, lo uint64) uint64 {
	s := f.shift & 63
	return f.remainder(hi<<s|lo>>1>>(63-s), lo<<s) >> s
}

// Pow returns a^n, with 0^0 = 1.
func (f Field) Pow(a, n uint64) uint64 {
	r := uint64(1)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			r = f.Mul(r, a)
		}
		a = f.Mul(a, a)
	}
	return r
}

// Inv returns 1/a, and 0 for 0.
func (f Field) Inv(a uint64) uint64 {
	// The cofactors of Euclid's algorithm alternate in sign, so their
	// absolute values add, and stay below P.
	r0, r1, t0, t1, negative := f.P, a, uint64(0), uint64(1), true
	for r1 != 0 {
		q := r0 / r1
		r0, r1, t0, t1, negative = r1, r0-q*r1, t1, t0+q*t1, !negative
	}
	if negative {
		return f.Neg(t0)
	}
	return t0
}

// Int returns the residue of n.
func (f Field) Int(n int64) uint64 {
	if n < 0 {
		return f.Neg(-uint64(n) % f.P)
	}
	return uint64(n) % f.P
}

// Big returns the residue of n.
func (f Field) Big(n *big.Int) uint64 {
	var r uint64
	words := n.Bits()
	if bits.UintSize == 64 && len(words) >= 3*blockWords {
		r, words = f.topBlocks(words), words[:len(words)%blockWords]
	}
	for i := len(words) - 1; i >= 0; i-- {
		if bits.UintSize == 64 {
			r = f.Reduce(r, uint64(words[i]))
		} else {
			r = f.Reduce(r>>32, r<<32|uint64(words[i]))
		}
	}
	if n.Sign() < 0 {
		return f.Neg(r)
	}
	return r
}

// blockWords is how many words of a long number share one reduction.
const blockWords = 16

// topBlocks returns the residue of the number made by the highest whole blocks of 64-bit words.
func (f Field) topBlocks(words []big.Word) (r uint64) {
	places := [blockWords + 1]uint64{1}
	for i := range blockWords {
		places[i+1] = f.Reduce(places[i], 0)
	}
	for end := len(words); end >= blockWords; end -= blockWords {
		var sum Sum
		for i, w := range (*[blockWords]big.Word)(words[end-blockWords:]) {
			sum = sum.AddMul(uint64(w), places[i])
		}
		r = f.Total(sum.AddMul(r, places[blockWords]))
	}
	return r
}

// Rat returns the residue of r, or false if P divides its denominator.
func (f Field) Rat(r *big.Rat) (uint64, bool) {
	if r.IsInt() {
		return f.Big(r.Num()), true
	}
	den := f.Big(r.Denom())
	return f.Mul(f.Big(r.Num()), f.Inv(den)), den != 0
}

// Signed returns the integer of least absolute value with residue a.
func (f Field) Signed(a uint64) int64 {
	if a > f.P/2 {
		return -int64(f.P - a)
	}
	return int64(a)
}
