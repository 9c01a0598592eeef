package ball

import (
	"math/big"
	"slices"
)

// A Poly encloses the coefficients of a polynomial, lowest power first.
type Poly []Ball

// FromInts encloses an integer polynomial.
func FromInts(coeffs []*big.Int, prec int) Poly {
	p := make(Poly, len(coeffs))
	for i, c := range coeffs {
		if c.Sign() != 0 {
			p[i] = FromInt(c, prec)
		}
	}
	return p
}

// Eval encloses p(z).
func (p Poly) Eval(z Ball) Ball {
	var value Ball
	gap := 0
	for i, c := range slices.Backward(p) {
		if gap++; i == 0 || !c.IsZero() {
			value, gap = value.Mul(z.Pow(gap)).Add(c), 0
		}
	}
	return value
}

// Diff encloses the derivative.
func (p Poly) Diff() Poly {
	var d Poly
	for i := 1; i < len(p); i++ {
		d = append(d, p[i].Mul(Int(int64(i), Fast)))
	}
	return d
}

// Divide divides p by (x - z) in place. It returns p(z) and the quotient, so
// that repeating it yields the Taylor coefficients at z one by one.
func (p Poly) Divide(z Ball) (value Ball, quotient Poly) {
	if len(p) == 0 {
		return Ball{}, nil
	}
	for i := len(p) - 2; i >= 0; i-- {
		p[i] = p[i].Add(p[i+1].Mul(z))
	}
	return p[0], p[1:]
}

// Bound returns at least the maximum of |p| on the disc of radius r around 0.
func (p Poly) Bound(r Mag) Mag {
	var sum Mag
	for _, c := range slices.Backward(p) {
		sum = sum.Mul(r).Add(c.Upper())
	}
	return sum
}

// over encloses p on z. Where Horner's rule overestimates too much, the Taylor
// expansion at the centre is used, up to an order at which the rest is small.
func (p Poly) over(z Ball) Ball {
	if rough := p.Eval(z); rough.Accurate(4) || len(p) < 2 || !z.Finite() {
		return rough
	}
	mid, outer := z.Mid(), z.Upper()
	value, rest := slices.Clone(p).Divide(mid)
	for power := z.Rad(); ; power = power.Mul(z.Rad()) {
		if all := value.Widen(rest.Bound(outer).Mul(power)); all.Accurate(5) || len(rest) == 0 || value.HasZero() {
			return all
		}
		var c Ball
		c, rest = rest.Divide(mid)
		value = value.Widen(c.Upper().Mul(power))
	}
}

// Injective reports that p takes no value twice on z, and so has at most one
// root there: a difference quotient is an average of p' over a segment, and lies
// in any disc that holds p'. It leaves the margin that [Poly.Tighten] needs.
func (p Poly) Injective(z Ball) bool {
	slope := p.Diff().over(z)
	return slope.Accurate(2) && !slope.HasZero()
}

// Tighten shrinks a ball that is known to contain a root, as far as the
// precision allows, by Newton's method: the root is mid - p(mid)/s for a
// difference quotient s. It reports whether p is injective on z.
func (p Poly) Tighten(z Ball) (tight Ball, ok bool) {
	d := p.Diff()
	for {
		slope := d.over(z)
		if !slope.Accurate(1) || slope.HasZero() {
			return z, ok
		}
		ok = true
		value := p.Eval(z.Mid())
		next := z.Mid().Sub(value.Quo(slope))
		if !next.Rad().Less(z.Rad().Times(0.9)) {
			return z, ok
		}
		if z = next; value.HasZero() {
			return z, ok
		}
	}
}
