package ball

import (
	"cmp"
	"math"
)

// A Mag is a bound on a magnitude: a float64 with an exponent that does not
// overflow. Its arithmetic rounds up, except for [Mag.Gap]. The zero value is 0.
type Mag struct {
	frac float64 // 0, +Inf, or in [1/2, 1)
	exp  int
}

// A float64 operation errs by at most 2^-53 of its result, so these factors
// outweigh a chain of up to eight, and their own rounding.
const (
	up   = 1 + 0x1p-49
	down = 1 - 0x1p-49
)

var infinite = Mag{frac: math.Inf(1)}

// NewMag returns exactly f * 2^exp, for f >= 0. NaN counts as infinite.
func NewMag(f float64, exp int) Mag {
	if f == 0 {
		return Mag{}
	}
	if !(f <= math.MaxFloat64) {
		return infinite
	}
	frac, e := math.Frexp(f)
	return Mag{frac, e + exp}
}

// IsZero reports whether the bound is 0.
func (m Mag) IsZero() bool { return m.frac == 0 }

// Finite reports whether the bound says anything.
func (m Mag) Finite() bool { return m.frac < 1 }

func (m Mag) ordinary() bool { return m.frac != 0 && m.frac < 1 }

// Less reports whether m < n.
func (m Mag) Less(n Mag) bool { return m.Cmp(n) < 0 }

// Cmp returns the sign of m - n.
func (m Mag) Cmp(n Mag) int {
	if m.ordinary() && n.ordinary() && m.exp != n.exp {
		return cmp.Compare(m.exp, n.exp)
	}
	return cmp.Compare(m.frac, n.frac)
}

// Ball encloses the number m itself.
func (m Mag) Ball(prec int) Ball { return FromComplex(complex(m.frac, 0), m.exp, prec) }

// Min returns the smaller bound.
func (m Mag) Min(n Mag) Mag {
	if n.Less(m) {
		return n
	}
	return m
}

// Max returns the larger bound.
func (m Mag) Max(n Mag) Mag {
	if m.Less(n) {
		return n
	}
	return m
}

// in returns m / 2^exp for an ordinary m with m.exp <= exp, or more than that
// if it is below 2^-100.
func (m Mag) in(exp int) float64 {
	return m.frac * math.Float64frombits(uint64(1023-min(exp-m.exp, 100))<<52)
}

// Add returns at least m + n.
func (m Mag) Add(n Mag) Mag {
	if m.Less(n) {
		m, n = n, m
	}
	if n.IsZero() || !m.Finite() {
		return m
	}
	return NewMag((m.frac+n.in(m.exp))*up, m.exp)
}

// Gap returns at most m - n, or 0 if that is negative.
func (m Mag) Gap(n Mag) Mag {
	if !n.Less(m) {
		return Mag{}
	}
	if n.IsZero() || !m.Finite() {
		return m
	}
	return NewMag((m.frac-n.in(m.exp))*down, m.exp)
}

// Mul returns at least m * n. Zero times an infinite bound is zero, because
// what is bounded is a number.
func (m Mag) Mul(n Mag) Mag {
	if m.IsZero() || n.IsZero() {
		return Mag{}
	}
	return NewMag(m.frac*n.frac*up, m.exp+n.exp)
}

// Quo returns at least m / n, which is infinite for n = 0.
func (m Mag) Quo(n Mag) Mag { return NewMag(m.frac/n.frac*up, m.exp-n.exp) }

// Pow returns at least m^n, for n >= 0.
func (m Mag) Pow(n int) Mag {
	result := NewMag(1, 0)
	for ; n > 0; n >>= 1 {
		if n&1 == 1 {
			result = result.Mul(m)
		}
		m = m.Mul(m)
	}
	return result
}

// Root returns a power of two that is at least the nth root of m.
func (m Mag) Root(n int) Mag {
	if !m.ordinary() {
		return m
	}
	exp := m.exp / n
	if exp*n < m.exp {
		exp++
	}
	return NewMag(1, exp)
}

// Shift returns exactly m * 2^k.
func (m Mag) Shift(k int) Mag { return NewMag(m.frac, m.exp+k) }

// Times returns m * f rounded to nearest: it chooses a size and bounds nothing.
func (m Mag) Times(f float64) Mag { return NewMag(m.frac*f, m.exp) }

// Log2 estimates the logarithm of m.
func (m Mag) Log2() float64 { return math.Log2(m.frac) + float64(m.exp) }

// Geometric returns at least m^n + m^(n+1) + ..., which is infinite for m >= 1.
func (m Mag) Geometric(n int) Mag { return m.Pow(n).Quo(NewMag(1, 0).Gap(m)) }
