package modular

import (
	"math/big"
	"slices"
)

// A Poly is a dense polynomial, lowest power first, whose last coefficient is
// not zero; the zero polynomial is empty. Operations leave their operands
// unchanged and return fresh slices.
type Poly = []uint64

// Lengths from which the transform beats the schoolbook method.
const (
	mulCutoff    = 96
	mulModCutoff = 300 // of a division whose inverse series is at hand
	divCutoff    = 800
)

// rowCutoff is the length from which the schoolbook method adds whole rows.
const rowCutoff = 24

// Trim drops the trailing zeros of a, sharing its memory.
func Trim(a []uint64) Poly {
	for len(a) > 0 && a[len(a)-1] == 0 {
		a = a[:len(a)-1]
	}
	return a
}

// FromInts reduces a polynomial with integer coefficients, lowest power first.
func (f Field) FromInts(coeffs []*big.Int) Poly {
	a := make(Poly, len(coeffs))
	for i, c := range coeffs {
		a[i] = f.Big(c)
	}
	return Trim(a)
}

// PolyAdd returns a + b.
func (f Field) PolyAdd(a, b Poly) Poly { return f.PolyAddMul(a, b, 1) }

// PolySub returns a - b.
func (f Field) PolySub(a, b Poly) Poly { return f.PolyAddMul(a, b, f.P-1) }

// PolyScale returns c*a.
func (f Field) PolyScale(a Poly, c uint64) Poly { return f.PolyAddMul(nil, a, c) }

// PolyAddMul returns a + c*b.
func (f Field) PolyAddMul(a, b Poly, c uint64) Poly {
	sum := make(Poly, max(len(a), len(b)))
	copy(sum, a)
	f.AddMul(sum, b, c)
	return Trim(sum)
}

// Monic returns a divided by its leading coefficient, and zero for zero.
func (f Field) Monic(a Poly) Poly {
	if len(a) == 0 {
		return nil
	}
	return f.PolyScale(a, f.Inv(a[len(a)-1]))
}

// Derivative returns a'.
func (f Field) Derivative(a Poly) Poly {
	d := make(Poly, max(len(a)-1, 0))
	for i := range d {
		d[i] = f.Mul(a[i+1], uint64(i+1))
	}
	return Trim(d)
}

// Eval returns a(x).
func (f Field) Eval(a Poly, x uint64) uint64 {
	var y uint64
	for _, c := range slices.Backward(a) {
		y = f.Add(f.Mul(y, x), c)
	}
	return y
}

// PolyMul returns a*b.
func (f Field) PolyMul(a, b Poly) Poly { return f.MulTrunc(a, b, len(a)+len(b)) }

// MulTrunc returns a*b modulo x^n. The operands may have trailing zeros.
func (f Field) MulTrunc(a, b Poly, n int) Poly { return f.mulTrunc(a, b, n, mulCutoff) }

func (f Field) mulTrunc(a, b Poly, n, cutoff int) Poly {
	a, b = Trim(a[:min(n, len(a))]), Trim(b[:min(n, len(b))])
	if len(a) == 0 || len(b) == 0 {
		return nil
	}
	n = min(n, len(a)+len(b)-1)
	shorter := min(len(a), len(b))
	if f.hasTransform(len(a) + len(b)) {
		if shorter >= cutoff {
			return Trim(f.convolve(a, b)[:n])
		}
	} else if shorter >= 4*cutoff || HasFastTransforms() && shorter >= 2*cutoff {
		return Trim(f.convolveOverIntegers(a, b, n))
	}
	if len(a) > len(b) {
		a, b = b, a
	}
	product := make(Poly, n)
	if len(b) >= rowCutoff && (f.lanes() != scalar || len(a) <= 2) {
		rows := f.rowSums(len(a))
		for i, c := range a {
			rows.add(product[i:], b[:min(len(b), n-i)], c)
		}
		rows.finish(product)
	} else {
		for k := range product {
			product[k] = f.productCoeff(a, b, k)
		}
	}
	return Trim(product)
}

// InvSeries returns 1/a modulo x^n, for n >= 1 and a(0) not zero.
func (f Field) InvSeries(a Poly, n int) Poly {
	if n == 1 {
		return Poly{f.Inv(a[0])}
	}
	// If a*g = 1 + x^h*e, then g - x^h*g*e is right to twice as many terms.
	half := (n + 1) / 2
	g := f.InvSeries(a, half)
	e := f.MulTrunc(a, g, n)
	inverse := make(Poly, n)
	copy(inverse, g)
	f.AddMul(inverse[half:], f.MulTrunc(g, e[min(half, len(e)):], n-half), f.P-1)
	return Trim(inverse)
}

// QuoRem returns the quotient and remainder of a by b, which is not zero.
func (f Field) QuoRem(a, b Poly) (quo, rem Poly) { return f.quoRem(a, b, divCutoff) }

// Rem returns the remainder of a by b, which is not zero.
func (f Field) Rem(a, b Poly) Poly {
	_, rem := f.QuoRem(a, b)
	return rem
}

func (f Field) quoRem(a, b Poly, cutoff int) (quo, rem Poly) {
	degree, n := len(b)-1, len(a)-len(b)+1
	if n <= 0 {
		return nil, slices.Clone(a)
	}
	if min(n, degree) >= cutoff {
		return f.quoRemByInverse(a, b, f.InvSeries(reversed(b), n))
	}
	a = slices.Clone(a)
	f.divideInPlace(a, b)
	return a[degree:], Trim(a[:degree:degree])
}

// quoRemByInverse uses that, reversed, the quotient is one of power series. The
// inverse of the reversed b must be right to the length of the quotient.
func (f Field) quoRemByInverse(a, b, inverse Poly) (quo, rem Poly) {
	degree := len(b) - 1
	quo = make(Poly, len(a)-degree)
	copy(quo, f.MulTrunc(reversed(a), inverse, len(quo)))
	slices.Reverse(quo)
	return quo, f.PolySub(a[:degree], f.MulTrunc(quo, b, degree))
}

// mulMod returns the product modulo m, of positive degree, for reduced factors.
func (f Field) mulMod(m Poly, cutoff int) func(a, b Poly) Poly {
	var inverse Poly
	if len(m) > cutoff {
		inverse = f.InvSeries(reversed(m), len(m))
	}
	return func(a, b Poly) Poly {
		product := f.PolyMul(a, b)
		if len(product)-len(m) < cutoff {
			return f.Rem(product, m)
		}
		_, rem := f.quoRemByInverse(product, m, inverse)
		return rem
	}
}

// divideInPlace leaves the remainder by b in the low coefficients of a, and the quotient above it.
func (f Field) divideInPlace(a []uint64, b Poly) {
	n := len(b) - 1
	inverse, rows := f.Inv(b[n]), f.rowSums(len(a))
	for k := len(a) - 1; k >= n; k-- {
		if a[k] = f.Mul(inverse, a[k]); a[k] != 0 {
			rows.add(a[k-n:], b[:n], f.Neg(a[k]))
		}
	}
	rows.finish(a[:min(n, len(a))])
}

func reversed(a Poly) []uint64 {
	r := slices.Clone(a)
	slices.Reverse(r)
	return r
}

// PowMod returns a^n modulo m, which is not zero.
func (f Field) PowMod(a Poly, n uint64, m Poly) Poly {
	if n == 0 {
		return f.Rem(Poly{1}, m)
	}
	r := f.PowMod(a, n/2, m)
	r = f.Rem(f.PolyMul(r, r), m)
	if n&1 == 1 {
		r = f.Rem(f.PolyMul(r, a), m)
	}
	return r
}
