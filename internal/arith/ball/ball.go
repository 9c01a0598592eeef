// Package ball computes with discs of the complex plane that are certain to
// contain an exact value. Every operation rounds outward: whichever points are
// taken from its operands, their exact result lies in the disc returned. A real
// number is a disc like any other, read through [Ball.Interval].
//
// The package also encloses pi, Gamma at rationals, and all roots of an integer
// polynomial.
package ball

import (
	"math"
	"math/big"
)

// Fast is the precision at and below which balls are machine floats. Their range
// is narrow: beyond it they become the whole plane, or lose their accuracy, and
// the caller tries again at a higher precision.
const Fast = 53

// A Ball is an immutable closed disc. An operation works at the higher precision
// of its operands. The zero value is exactly 0.
type Ball struct {
	mid  complex128
	rad  float64
	wide *wide // replaces mid and rad above the precision Fast
}

const (
	roundoff  = 0x1p-50  // bounds the relative error of a complex sum, product or inverse
	underflow = 0x1p-500 // bounds what is lost when a square underflows
)

// Whole returns the ball that contains every number.
func Whole() Ball { return Ball{rad: math.Inf(1)} }

// modulus is |z| up to a few roundings and underflow, or +Inf.
func modulus(z complex128) float64 { return math.Sqrt(real(z)*real(z) + imag(z)*imag(z)) }

// rounded makes a fast ball from a midpoint that one operation has rounded.
func rounded(mid complex128, rad float64) Ball {
	rad = (rad + modulus(mid)*roundoff + underflow) * up
	if !(rad <= math.MaxFloat64) {
		return Whole()
	}
	return Ball{mid: mid, rad: rad}
}

// FromComplex returns exactly z * 2^exp where the precision allows.
func FromComplex(z complex128, exp, prec int) Ball {
	b := Ball{mid: z}
	if math.IsNaN(real(z)-imag(z)) || math.IsInf(real(z), 0) || math.IsInf(imag(z), 0) {
		return Whole()
	}
	return b.Round(prec).Shift(exp)
}

// Int encloses n.
func Int(n int64, prec int) Ball {
	if prec <= Fast && -1<<Fast < n && n < 1<<Fast {
		return Ball{mid: complex(float64(n), 0)}
	}
	return FromInt(big.NewInt(n), prec)
}

// FromInt encloses n.
func FromInt(n *big.Int, prec int) Ball {
	w := &wide{prec: max(prec, 64)}
	w.re.Set(n)
	return w.trim().Round(prec)
}

// FromRat encloses r.
func FromRat(r *big.Rat, prec int) Ball {
	if r.IsInt() {
		return FromInt(r.Num(), prec)
	}
	work := max(prec, 64)
	return FromInt(r.Num(), work).Quo(FromInt(r.Denom(), work)).Round(prec)
}

// Prec returns the working precision in bits.
func (a Ball) Prec() int {
	if a.wide == nil {
		return Fast
	}
	return a.wide.prec
}

// Round returns a ball around a that works at another precision.
func (a Ball) Round(prec int) Ball {
	switch {
	case prec <= Fast && a.wide == nil, prec == a.Prec():
		return a
	case prec <= Fast:
		return a.wide.narrow()
	}
	w := a.widened().clone()
	w.prec = prec
	return w.trim()
}

// IsZero reports whether a is the single point 0.
func (a Ball) IsZero() bool {
	if a.wide == nil {
		return a.mid == 0 && a.rad == 0
	}
	return a.wide.bits() == 0 && a.wide.rad.IsZero()
}

// Add encloses a + b.
func (a Ball) Add(b Ball) Ball {
	switch {
	case a.wide == nil && a.IsZero():
		return b
	case b.wide == nil && b.IsZero():
		return a
	case a.wide == nil && b.wide == nil:
		return rounded(a.mid+b.mid, a.rad+b.rad)
	}
	return a.widened().add(b.widened())
}

// Sub encloses a - b.
func (a Ball) Sub(b Ball) Ball { return a.Add(b.Neg()) }

// Mul encloses a * b.
func (a Ball) Mul(b Ball) Ball {
	switch {
	case a.IsZero() || b.IsZero():
		return Ball{}
	case a.wide == nil && b.wide == nil:
		return rounded(a.mid*b.mid, (modulus(a.mid)+underflow)*b.rad+(modulus(b.mid)+underflow+b.rad)*a.rad)
	}
	return a.widened().mul(b.widened())
}

// Inv encloses 1/a. It is the whole plane if a may be 0.
func (a Ball) Inv() Ball {
	if a.HasZero() {
		return Whole()
	}
	// |1/z - 1/mid| = |z - mid| / (|z| |mid|).
	spread := a.Rad().Quo(a.Lower()).Quo(a.Mid().Lower())
	if a.wide != nil {
		return a.wide.invertMid().Widen(spread)
	}
	size := modulus(a.mid)
	if size < 0x1p-400 || size > 0x1p400 {
		return Whole()
	}
	x, y := real(a.mid), imag(a.mid)
	norm := x*x + y*y
	return rounded(complex(x/norm, -y/norm), 0).Widen(spread)
}

// Quo encloses a / b. It is the whole plane if b may be 0.
func (a Ball) Quo(b Ball) Ball {
	if b.HasZero() {
		return Whole()
	}
	if b.Prec() < a.Prec() {
		b = b.Round(a.Prec())
	}
	return a.Mul(b.Inv())
}

// Pow encloses a^n.
func (a Ball) Pow(n int) Ball {
	if n < 0 {
		return a.Inv().Pow(-n)
	}
	if n == 1 {
		return a
	}
	result := Int(1, a.Prec())
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.Mul(a)
		}
		if n > 1 {
			a = a.Mul(a)
		}
	}
	return result
}

// Shift encloses a * 2^k.
func (a Ball) Shift(k int) Ball {
	if k == 0 {
		return a
	}
	w := a.widened().clone()
	w.exp += k
	w.rad = w.rad.Shift(k)
	return Ball{wide: w}.in(a)
}

// in returns the wide ball a in the same tier as model.
func (a Ball) in(model Ball) Ball {
	if model.wide == nil {
		return a.wide.narrow()
	}
	return a
}

// reflect multiplies the two parts of the midpoint by -1, 0 or 1.
func (a Ball) reflect(re, im int) Ball {
	if a.wide == nil {
		return Ball{mid: complex(float64(re)*real(a.mid), float64(im)*imag(a.mid)), rad: a.rad}
	}
	w := &wide{exp: a.wide.exp, rad: a.wide.rad, prec: a.wide.prec}
	shareSigned(&w.re, &a.wide.re, re)
	shareSigned(&w.im, &a.wide.im, im)
	return Ball{wide: w}
}

// Neg encloses -a.
func (a Ball) Neg() Ball { return a.reflect(-1, -1) }

// Conj encloses the complex conjugate.
func (a Ball) Conj() Ball { return a.reflect(1, -1) }

// Re encloses the real part.
func (a Ball) Re() Ball { return a.reflect(1, 0) }

// Im encloses the imaginary part.
func (a Ball) Im() Ball { return a.reflect(0, 1).Mul(Ball{mid: -1i}) }

// Abs encloses the modulus.
func (a Ball) Abs() Ball {
	mid := a.Mid()
	if mid.IsZero() {
		return a
	}
	return mid.Mul(mid.Conj()).Root(2).Re().Widen(a.Rad())
}
