package ball

import (
	"math"
	"math/big"
)

// Mid returns the centre, as an exact point.
func (a Ball) Mid() Ball {
	if a.wide == nil {
		return Ball{mid: a.mid}
	}
	return a.wide.withRad(Mag{})
}

// Rad returns the radius.
func (a Ball) Rad() Mag {
	if a.wide == nil {
		return NewMag(a.rad, 0)
	}
	return a.wide.rad
}

// Widen returns a ball that contains every point within r of a.
func (a Ball) Widen(r Mag) Ball {
	if r.IsZero() {
		return a
	}
	if a.wide == nil {
		return Ball{mid: a.mid, rad: a.Rad().Add(r).float()}
	}
	return a.wide.withRad(a.wide.rad.Add(r))
}

// float returns a float64 that is at least m.
func (m Mag) float() float64 {
	return math.Ldexp(m.frac, min(max(m.exp, -1000), 2000))
}

// Finite reports whether a is less than the whole plane.
func (a Ball) Finite() bool { return a.Rad().Finite() }

// scaled returns z and exp such that z * 2^exp is the centre to within 2^-52 of
// its modulus, with z zero or of moderate size.
func (a Ball) scaled() (z complex128, exp int) {
	if a.wide != nil {
		return a.wide.scaled()
	}
	size := max(math.Abs(real(a.mid)), math.Abs(imag(a.mid)))
	if 0x1p-100 < size && size < 0x1p100 {
		return a.mid, 0
	}
	_, exp = math.Frexp(size)
	return ldexp(a.mid, -exp), exp
}

// ldexp returns z * 2^exp in floating point.
func ldexp(z complex128, exp int) complex128 {
	if exp == 0 {
		return z
	}
	exp = min(max(exp, -4000), 4000)
	return complex(math.Ldexp(real(z), exp), math.Ldexp(imag(z), exp))
}

// Complex approximates the centre.
func (a Ball) Complex() complex128 { return ldexp(a.scaled()) }

// Upper bounds the modulus from above.
func (a Ball) Upper() Mag {
	z, exp := a.scaled()
	return NewMag(modulus(z)*up, exp).Add(a.Rad())
}

// Lower bounds the modulus from below.
func (a Ball) Lower() Mag {
	z, exp := a.scaled()
	return NewMag(modulus(z)*down, exp).Gap(a.Rad())
}

// HasZero reports whether a may contain 0. Only the answer false is certain.
func (a Ball) HasZero() bool { return a.Lower().IsZero() }

// Overlaps reports whether the balls may meet. Only the answer false is certain.
func (a Ball) Overlaps(b Ball) bool { return a.Sub(b).HasZero() }

// Hull returns a ball that contains both.
func (a Ball) Hull(b Ball) Ball {
	return a.Mid().Widen(a.Rad().Max(b.Sub(a.Mid()).Upper()))
}

// Accurate reports whether the radius is at most 2^-bits of the modulus.
func (a Ball) Accurate(bits int) bool { return !a.Lower().Less(a.Rad().Shift(bits)) }

// Sign returns the sign of the real part, or 0 if the ball does not tell.
func (a Ball) Sign() int {
	re := a.Re()
	if re.HasZero() {
		return 0
	}
	if z, _ := re.scaled(); real(z) < 0 {
		return -1
	}
	return 1
}

// Interval bounds the real part of a finite ball.
func (a Ball) Interval() (lo, hi *big.Rat) {
	w := a.widened()
	mid := dyadic(&w.re, w.exp)
	rad := dyadic(big.NewInt(int64(w.rad.frac*(1<<53))), w.rad.exp-53)
	return new(big.Rat).Sub(mid, rad), new(big.Rat).Add(mid, rad)
}

func dyadic(n *big.Int, exp int) *big.Rat {
	if exp >= 0 {
		return new(big.Rat).SetInt(new(big.Int).Lsh(n, uint(exp)))
	}
	return new(big.Rat).SetFrac(n, new(big.Int).Lsh(big.NewInt(1), uint(-exp)))
}
