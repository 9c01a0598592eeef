package singular

import (
	"context"

	"github.com/gfverify/gfverify/internal/arith/modular"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/poly"
)

// onePairMeets proves, or fails to prove, that over each root of the factor at
// most one pair of sheets meets: gcd(P, dP/dy) has degree at most 1 there.
//
// Near such a root, with a leading coefficient that is not zero, P is a quadratic
// times simple factors, and its discriminant is the quadratic's times a unit. If
// that vanishes to even order its square root is analytic, and so is every sheet.
//
// The proof is Euclid's algorithm modulo a prime and the factor. If every divisor
// has an invertible leading coefficient the steps are valid at each root, and a
// remainder of degree at most 1 shows that a subresultant of that order is not
// zero modulo the prime, hence not zero.
func (c *curve) onePairMeets(ctx context.Context, factor *poly.Poly) bool {
	var f modular.Field
	for f = range modular.Primes() {
		break
	}
	coeffs, _ := factor.Ints()
	modulus := f.FromInts(coeffs)
	if len(modulus) != len(coeffs) {
		return false
	}
	var a, b []modular.Poly
	for j, column := range c.columns {
		a = append(a, f.Rem(f.FromInts(column), modulus))
		if j > 0 {
			b = append(b, f.PolyScale(a[j], uint64(j)))
		}
	}
	for len(b) > 0 {
		g, inverse, _ := f.ExtendedGCD(b[len(b)-1], modulus)
		if len(g) != 1 {
			return false
		}
		if len(b) <= 2 {
			return true
		}
		for len(a) >= len(b) {
			abort.Poll(ctx)
			quo := f.Rem(f.PolyMul(a[len(a)-1], inverse), modulus)
			for j, shift := 0, len(a)-len(b); j < len(b); j++ {
				a[shift+j] = f.PolySub(a[shift+j], f.Rem(f.PolyMul(quo, b[j]), modulus))
			}
			for len(a) > 0 && len(a[len(a)-1]) == 0 {
				a = a[:len(a)-1]
			}
		}
		a, b = b, a
	}
	return false
}
