// Package bigint multiplies, divides and prints integers that may be very large.
// Its functions give the same results as those of math/big, which they call for
// operands of ordinary size.
package bigint

import "math/big"

// Backend names the arithmetic in use.
func Backend() string { return "pure Go" }

// Mul sets z to x*y and returns z, which may be x or y.
func Mul(z, x, y *big.Int) *big.Int { return z.Mul(x, y) }

// QuoRem sets q and r to the quotient, rounded towards zero, and the remainder
// of x by y, which is not zero, and returns them.
func QuoRem(q, r, x, y *big.Int) (*big.Int, *big.Int) { return q.QuoRem(x, y, r) }

// Append appends x in decimal to buf.
func Append(buf []byte, x *big.Int) []byte { return x.Append(buf, 10) }
