// Package integer provides immutable integers of any size that stay off the
// heap while they fit in a word. They are the coefficients of polynomials.
package integer

import (
	"math"
	"math/big"
	"math/bits"
	"strconv"

	"github.com/gfverify/gfverify/internal/arith/bigint"
)

// An Int is an immutable integer. The zero value is 0.
type Int struct {
	small int64    // the value, if large is nil; never math.MinInt64, so it can be negated
	large *big.Int // set exactly when the absolute value is at least 2^63
}

// New returns v as an Int.
func New(v int64) Int {
	if v == math.MinInt64 {
		return Int{large: big.NewInt(v)}
	}
	return Int{small: v}
}

// One returns 1.
func One() Int { return Int{small: 1} }

// Take returns v as an Int without copying it. Nobody may change v afterwards.
func Take(v *big.Int) Int {
	if v.BitLen() < 64 {
		return Int{small: v.Int64()}
	}
	return Int{large: v}
}

// Copy returns the present value of v.
func Copy(v *big.Int) Int {
	if v.BitLen() < 64 {
		return Int{small: v.Int64()}
	}
	return Int{large: new(big.Int).Set(v)}
}

// Small returns a as a word, if its absolute value is below 2^63.
func (a Int) Small() (int64, bool) { return a.small, a.large == nil }

// Big returns a copy of a that the caller may change.
func (a Int) Big() *big.Int {
	if a.large == nil {
		return big.NewInt(a.small)
	}
	return new(big.Int).Set(a.large)
}

// View returns a for reading only, using scratch to hold a small value.
func (a Int) View(scratch *big.Int) *big.Int {
	if a.large == nil {
		return scratch.SetInt64(a.small)
	}
	return a.large
}

func (a Int) view() *big.Int {
	if a.large == nil {
		return big.NewInt(a.small)
	}
	return a.large
}

// IsZero reports whether a is 0.
func (a Int) IsZero() bool { return a == Int{} }

// IsOne reports whether a is 1.
func (a Int) IsOne() bool { return a.small == 1 }

// Sign returns -1, 0 or 1.
func (a Int) Sign() int {
	if a.large != nil {
		return a.large.Sign()
	}
	return int(a.small>>63) | int(uint64(-a.small)>>63)
}

// BitLen returns the length of the absolute value in bits.
func (a Int) BitLen() int {
	if a.large != nil {
		return a.large.BitLen()
	}
	return bits.Len64(magnitude(a.small))
}

// Log2 estimates the binary logarithm of the absolute value.
func (a Int) Log2() float64 {
	if a.large == nil {
		return math.Log2(float64(magnitude(a.small)))
	}
	words := a.large.Bits()
	top := len(words) - 1
	lead := float64(words[top])
	if top > 0 {
		lead += math.Ldexp(float64(words[top-1]), -bits.UintSize)
	}
	return math.Log2(lead) + float64(top*bits.UintSize)
}

// Cmp returns the sign of a - b.
func (a Int) Cmp(b Int) int {
	switch {
	case a.large != nil && b.large != nil:
		return a.large.Cmp(b.large)
	case a.large != nil:
		return a.large.Sign()
	case b.large != nil:
		return -b.large.Sign()
	case a.small < b.small:
		return -1
	case a.small > b.small:
		return 1
	}
	return 0
}

// Append appends the decimal form of a.
func (a Int) Append(buf []byte) []byte {
	if a.Sign() < 0 {
		buf = append(buf, '-')
	}
	return a.AppendAbs(buf)
}

// AppendAbs appends the decimal form of the absolute value.
func (a Int) AppendAbs(buf []byte) []byte {
	if a.large == nil {
		return strconv.AppendUint(buf, magnitude(a.small), 10)
	}
	return bigint.AppendAbs(buf, a.large)
}

func (a Int) String() string { return string(a.Append(nil)) }

func magnitude(v int64) uint64 { return uint64((v ^ v>>63) - v>>63) }
