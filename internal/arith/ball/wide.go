package ball

import (
	"math"
	"math/big"
	"math/bits"
)

// A wide is the disc of radius rad around (re + im*i) * 2^exp. The integers are
// computed exactly and then cut to prec bits, so the only errors are those that
// trim adds to the radius. Once inside a Ball it is never changed, which lets
// several share their digits.
type wide struct {
	re, im big.Int
	exp    int
	rad    Mag
	prec   int
}

// widened returns a exactly, or nearly so if one part is far below the other.
func (a Ball) widened() *wide {
	if a.wide != nil {
		return a.wide
	}
	w := &wide{rad: a.Rad(), prec: Fast + 1}
	_, top := math.Frexp(max(math.Abs(real(a.mid)), math.Abs(imag(a.mid))))
	w.exp = top - 62
	x, y := math.Ldexp(real(a.mid), -w.exp), math.Ldexp(imag(a.mid), -w.exp)
	w.re.SetInt64(int64(x))
	w.im.SetInt64(int64(y))
	if math.Ldexp(math.Trunc(x), w.exp) != real(a.mid) || math.Ldexp(math.Trunc(y), w.exp) != imag(a.mid) {
		w.rad = w.rad.Add(NewMag(2, w.exp))
	}
	return w
}

// narrow returns a fast ball around w.
func (w *wide) narrow() Ball {
	if w.bits() == 0 {
		return Ball{}.Widen(w.rad)
	}
	return rounded(ldexp(w.scaled()), 0).Widen(w.rad)
}

func (w *wide) bits() int { return max(w.re.BitLen(), w.im.BitLen()) }

func (w *wide) clone() *wide {
	c := &wide{exp: w.exp, rad: w.rad, prec: w.prec}
	c.re.Set(&w.re)
	c.im.Set(&w.im)
	return c
}

func (w *wide) withRad(rad Mag) Ball {
	c := &wide{exp: w.exp, rad: rad, prec: w.prec}
	shareSigned(&c.re, &w.re, 1)
	shareSigned(&c.im, &w.im, 1)
	return Ball{wide: c}
}

// shareSigned sets the fresh z to sign * x without copying digits.
func shareSigned(z, x *big.Int, sign int) {
	if sign == 0 {
		return
	}
	z.SetBits(x.Bits())
	if sign*x.Sign() < 0 {
		z.Neg(z)
	}
}

// trim cuts a freshly computed midpoint to the precision.
func (w *wide) trim() Ball {
	if extra := w.bits() - w.prec; extra > 0 {
		exact := w.re.Sign() == 0 || int(w.re.TrailingZeroBits()) >= extra
		exact = exact && (w.im.Sign() == 0 || int(w.im.TrailingZeroBits()) >= extra)
		truncate(&w.re, extra)
		truncate(&w.im, extra)
		w.exp += extra
		if !exact {
			w.rad = w.rad.Add(NewMag(1.5, w.exp))
		}
	}
	return Ball{wide: w}
}

// truncate divides z by 2^n towards zero, which is cheaper than a floor.
func truncate(z *big.Int, n int) {
	negative := z.Sign() < 0
	z.Abs(z).Rsh(z, uint(n))
	if negative {
		z.Neg(z)
	}
}

// scaled returns the midpoint as z * 2^exp with the larger part of z in [1/2, 1].
func (w *wide) scaled() (z complex128, exp int) {
	n := w.bits()
	return complex(leading(&w.re, n), leading(&w.im, n)), w.exp + n
}

// leading returns x / 2^n to within 2^-53 of itself plus 2^-64, for |x| < 2^n.
func leading(x *big.Int, n int) float64 {
	var top uint64
	words := x.Bits()
	for i := len(words) - 1; i >= 0; i-- {
		shift := i*bits.UintSize + 64 - n
		if shift <= -bits.UintSize {
			break
		}
		if shift >= 0 {
			top |= uint64(words[i]) << shift
		} else {
			top |= uint64(words[i]) >> -shift
		}
	}
	return float64(x.Sign()) * float64(top) * 0x1p-64
}

// size bounds the modulus of the midpoint.
func (w *wide) size() Mag {
	z, exp := w.scaled()
	return NewMag(modulus(z)*up, exp)
}

func (w *wide) add(v *wide) Ball {
	sum := &wide{rad: w.rad.Add(v.rad), prec: max(w.prec, v.prec)}
	if w.bits() == 0 || v.bits() != 0 && w.exp+w.bits() < v.exp+v.bits() {
		w, v = v, w
	}
	// A negligible term joins the radius, so that no shift is longer than the precision.
	if v.bits() == 0 || v.exp+v.bits() < w.exp+w.bits()-sum.prec-2 {
		sum.re.Set(&w.re)
		sum.im.Set(&w.im)
		sum.exp, sum.rad = w.exp, sum.rad.Add(v.size())
		return sum.trim()
	}
	if w.exp < v.exp {
		w, v = v, w
	}
	shift := uint(w.exp - v.exp)
	sum.exp = v.exp
	sum.re.Lsh(&w.re, shift).Add(&sum.re, &v.re)
	sum.im.Lsh(&w.im, shift).Add(&sum.im, &v.im)
	return sum.trim()
}

func (w *wide) mul(v *wide) Ball {
	product := &wide{exp: w.exp + v.exp, prec: max(w.prec, v.prec)}
	product.re.Mul(&w.re, &v.re)
	product.im.Mul(&w.re, &v.im)
	if w.im.Sign() != 0 {
		var cross big.Int
		product.re.Sub(&product.re, cross.Mul(&w.im, &v.im))
		product.im.Add(&product.im, cross.Mul(&w.im, &v.re))
	}
	if !v.rad.IsZero() {
		product.rad = w.size().Add(w.rad).Mul(v.rad)
	}
	if !w.rad.IsZero() {
		product.rad = product.rad.Add(v.size().Mul(w.rad))
	}
	return product.trim()
}

// invertMid encloses the inverse of the nonzero midpoint.
func (w *wide) invertMid() Ball {
	var norm, square big.Int
	norm.Mul(&w.re, &w.re).Add(&norm, square.Mul(&w.im, &w.im))
	shift := w.prec + w.bits() + 2
	inverse := &wide{exp: -w.exp - shift, prec: w.prec}
	inverse.re.Lsh(&w.re, uint(shift)).Quo(&inverse.re, &norm)
	inverse.im.Lsh(&w.im, uint(shift)).Quo(&inverse.im, &norm).Neg(&inverse.im)
	inverse.rad = NewMag(1.5, inverse.exp)
	return inverse.trim()
}
