package modular

import "math/bits"

// A Sum adds up products of words exactly, so that one reduction serves for all.
// The zero value is the empty sum.
type Sum struct{ lo, hi, top uint64 }

// AddMul returns s + a*b.
func (s Sum) AddMul(a, b uint64) Sum {
	hi, lo := bits.Mul64(a, b)
	lo, carry := bits.Add64(s.lo, lo, 0)
	hi, carry = bits.Add64(s.hi, hi, carry)
	top, _ := bits.Add64(s.top, 0, carry)
	return Sum{lo, hi, top}
}

// Total returns the residue of s.
func (f Field) Total(s Sum) uint64 {
	if s.top != 0 || s.hi >= f.P {
		if s.top >= f.P {
			s.top %= f.P
		}
		s.hi = f.Reduce(s.top, s.hi)
	}
	return f.Reduce(s.hi, s.lo)
}

// Dot returns the sum of a[i]*b[i]; b is at least as long as a.
func (f Field) Dot(a, b []uint64) uint64 {
	var s Sum
	b = b[:len(a)]
	for i, x := range a {
		s = s.AddMul(x, b[i])
	}
	return f.Total(s)
}

// productCoeff returns the coefficient of x^k in a*b.
func (f Field) productCoeff(a, b []uint64, k int) uint64 {
	var s Sum
	for i, last := max(0, k-len(b)+1), min(k, len(a)-1); i <= last; i++ {
		s = s.AddMul(a[i], b[k-i])
	}
	return f.Total(s)
}

// AddMul adds c*src[i] to dst[i]; dst is at least as long as src.
func (f Field) AddMul(dst, src []uint64, c uint64) {
	dst = dst[:len(src)]
	if f.shift == 0 {
		for i, x := range src {
			dst[i] = f.Add(dst[i], f.Mul(c, x))
		}
		return
	}
	// With c/P known to 64 bits, the quotient of c*x by P is off by at most
	// one, so the remainder is below 2P and fits in a word (Shoup).
	p := f.P
	ratio, _ := bits.Div64(c, 0, p)
	for i, x := range src {
		q, _ := bits.Mul64(x, ratio)
		r := x*c - q*p
		r = min(r, r-p) + dst[i]
		dst[i] = min(r, r-p)
	}
}

// Scale multiplies every element of v, reduced or not, by c, in place.
func (f Field) Scale(v []uint64, c uint64) {
	for i, x := range v {
		v[i] = f.Mul(c, x)
	}
}

// InvAll inverts the nonzero elements of v in place, at the cost of one
// inversion and three products each.
func (f Field) InvAll(v []uint64) {
	before := make([]uint64, len(v))
	product := uint64(1)
	for i, x := range v {
		before[i] = product
		if x != 0 {
			product = f.Mul(product, x)
		}
	}
	product = f.Inv(product)
	for i := len(v) - 1; i >= 0; i-- {
		if x := v[i]; x != 0 {
			v[i], product = f.Mul(product, before[i]), f.Mul(product, x)
		}
	}
}

// Powers returns 1, a, ..., a^(n-1).
func (f Field) Powers(a uint64, n int) []uint64 {
	powers := make([]uint64, n)
	power := uint64(1)
	for i := range powers {
		powers[i], power = power, f.Mul(power, a)
	}
	return powers
}
