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

// SumOf returns the sum with the given words.
func SumOf(lo, hi, top uint64) Sum { return Sum{lo, hi, top} }

// Add returns s + t.
func (s Sum) Add(t Sum) Sum {
	lo, carry := bits.Add64(s.lo, t.lo, 0)
	hi, carry := bits.Add64(s.hi, t.hi, carry)
	return Sum{lo, hi, s.top + t.top + carry}
}

// AddDot returns s plus the sum of a[i]*b[i]; b is at least as long as a.
func (s Sum) AddDot(a, b []uint64) Sum {
	b = b[:len(a)]
	for i, x := range a {
		s = s.AddMul(x, b[i])
	}
	return s
}

// QuoRem divides s by d, which must exceed its third word.
func (s Sum) QuoRem(d uint64) (quo Sum, rem uint64) {
	quo.hi, rem = bits.Div64(s.top, s.hi, d)
	quo.lo, rem = bits.Div64(rem, s.lo, d)
	return quo, rem
}

// Total returns the residue of s.
func (f Field) Total(s Sum) uint64 {
	if s.top != 0 || s.hi >= f.P {
		if s.top >= f.P {
			s.top %= f.P
		}
		s.hi = f.Reduce(s.top, s.hi)
	}
	k := f.shift & 63 // Reduce, spelt out to save a call in the inner loops
	return f.remainder(s.hi<<k|s.lo>>1>>(63-k), s.lo<<k) >> k
}

// Dot returns the sum of a[i]*b[i]; b is at least as long as a.
func (f Field) Dot(a, b []uint64) uint64 { return f.Total(Sum{}.AddDot(a, b)) }

// productCoeff returns the coefficient of x^k in a*b.
func (f Field) productCoeff(a, b []uint64, k int) uint64 {
	var s Sum
	for i, last := max(0, k-len(b)+1), min(k, len(a)-1); i <= last; i++ {
		s = s.AddMul(a[i], b[k-i])
	}
	return f.Total(s)
}

// AddMul adds c*src[i] to dst[i]. The words of src need not be reduced; dst is
// at least as long, and is src itself or does not overlap it.
func (f Field) AddMul(dst, src []uint64, c uint64) {
	dst = dst[:len(src)]
	if f.shift == 0 {
		for i, x := range src {
			dst[i] = f.Add(dst[i], f.Mul(c, x))
		}
		return
	}
	ratio, _ := bits.Div64(c, 0, f.P)
	if n := len(src) &^ 7; n > 0 && f.lanes() != scalar {
		mulAddWide(&dst[0], &dst[0], &src[0], n, c, ratio, f.P)
		dst, src = dst[n:], src[n:]
	}
	addMulShoup(dst, src, c, ratio, f.P)
}

func addMulShoup(dst, src []uint64, c, ratio, p uint64) {
	for i, x := range src {
		dst[i] = below(below(shoup(x, c, ratio, p), p)+dst[i], p)
	}
}

// shoup returns x*c modulo p < 2^63, below 2p, given ratio = floor(c*2^64/p). The
// ratio gives the quotient to within one, so the low words give the remainder.
func shoup(x, c, ratio, p uint64) uint64 {
	q, _ := bits.Mul64(x, ratio)
	return x*c - q*p
}

// below reduces x from below 2*bound to below bound.
func below(x, bound uint64) uint64 { return min(x, x-bound) }

// scaled returns c*v, reduced, in a new slice of length n.
func (f Field) scaled(v []uint64, c uint64, n int) []uint64 {
	product := make([]uint64, n)
	f.AddMul(product, v, c)
	return product
}

// Scale multiplies every element of v, reduced or not, by c, in place.
func (f Field) Scale(v []uint64, c uint64) {
	if len(v) >= 16 && f.lanes() != scalar {
		var zeros [64]uint64
		ratio, _ := bits.Div64(c, 0, f.P)
		for len(v) >= 8 {
			n := min(len(v)&^7, len(zeros))
			mulAddWide(&v[0], &zeros[0], &v[0], n, c, ratio, f.P)
			v = v[n:]
		}
	}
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
