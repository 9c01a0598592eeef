package modular

import "slices"

// GCD returns the monic greatest common divisor of a and b, and zero for two zeros.
func (f Field) GCD(a, b Poly) Poly {
	for a, b = slices.Clone(a), slices.Clone(b); len(b) > 0; {
		f.divideInPlace(a, b)
		a, b = b, Trim(a[:min(len(a), len(b)-1)])
	}
	return f.Monic(a)
}

// ExtendedGCD returns g = GCD(a, b) and the s and t of least degree with s*a + t*b = g.
func (f Field) ExtendedGCD(a, b Poly) (g, s, t Poly) {
	s = Poly{1}
	nextS, nextT := Poly(nil), Poly{1}
	for len(b) > 0 {
		quo, rem := f.QuoRem(a, b)
		a, b = b, rem
		s, nextS = nextS, f.PolySub(s, f.PolyMul(quo, nextS))
		t, nextT = nextT, f.PolySub(t, f.PolyMul(quo, nextT))
	}
	if len(a) == 0 {
		return nil, nil, nil
	}
	unit := f.Inv(a[len(a)-1])
	return f.PolyScale(a, unit), f.PolyScale(s, unit), f.PolyScale(t, unit)
}

// FromRoots returns the product of X - x over xs.
func (f Field) FromRoots(xs []uint64) Poly {
	switch len(xs) {
	case 0:
		return Poly{1}
	case 1:
		return Poly{f.Neg(xs[0]), 1}
	}
	return f.PolyMul(f.FromRoots(xs[:len(xs)/2]), f.FromRoots(xs[len(xs)/2:]))
}

// Denominator proposes the t of least degree for which t*a modulo m has low
// degree too: their degrees add up to less than deg m - slack. It takes the step
// of Euclid's algorithm before the largest quotient, and returns nil if none will do.
func (f Field) Denominator(a, m Poly, slack int) Poly {
	if len(a) == 0 {
		return Poly{1}
	}
	var best, previous Poly
	for t := (Poly{1}); len(a) > 0; {
		quo, rem := f.QuoRem(m, a)
		if len(quo)-1 > slack {
			best, slack = t, len(quo)-1
		}
		m, a, previous, t = a, rem, t, f.PolySub(previous, f.PolyMul(quo, t))
	}
	return best
}
