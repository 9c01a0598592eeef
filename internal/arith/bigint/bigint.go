// Package bigint multiplies, divides and prints integers that may be very large,
// in quasi-linear time. The results are those of math/big, which does the work
// at ordinary sizes. With the build tag gmp, large operands go to libgmp.
package bigint

import (
	"math/big"

	"github.com/gfverify/gfverify/internal/arith/numeral"
)

// Backend names the arithmetic in use.
func Backend() string { return backend() }

// Mul sets z to x*y and returns z, which may be x or y.
func Mul(z, x, y *big.Int) *big.Int {
	if min(len(x.Bits()), len(y.Bits())) < mulCutoff {
		return z.Mul(x, y)
	}
	return setSigned(z, mulLarge(x.Bits(), y.Bits()), x.Sign() != y.Sign())
}

// QuoRem sets q and r to the quotient, rounded towards zero, and the remainder
// of x by y, which is not zero, and returns them.
func QuoRem(q, r, x, y *big.Int) (*big.Int, *big.Int) {
	if n := len(y.Bits()); min(n, len(x.Bits())-n) < divCutoff {
		return q.QuoRem(x, y, r)
	}
	quo, rem := quoRemLarge(x.Bits(), y.Bits())
	negative, opposite := x.Sign() < 0, x.Sign() != y.Sign()
	return setSigned(q, quo, opposite), setSigned(r, rem, negative)
}

// Append appends x in decimal to buf.
func Append(buf []byte, x *big.Int) []byte {
	if x.Sign() < 0 {
		buf = append(buf, '-')
	}
	return AppendAbs(buf, x)
}

// AppendAbs appends the absolute value of x in decimal to buf.
func AppendAbs(buf []byte, x *big.Int) []byte {
	switch {
	case x.BitLen() <= 64*numeral.MaxWords():
		return numeral.Append(buf, x)
	case len(x.Bits()) < printCutoff:
		return natural(x.Bits()).Append(buf, 10)
	}
	return appendLarge(buf, x.Bits())
}

// natural views words as a number, which must not be changed.
func natural(words []big.Word) *big.Int { return new(big.Int).SetBits(words) }

func setSigned(z *big.Int, magnitude []big.Word, negative bool) *big.Int {
	if z.SetBits(magnitude); negative {
		z.Neg(z)
	}
	return z
}
