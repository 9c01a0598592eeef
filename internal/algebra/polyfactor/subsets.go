package polyfactor

import (
	"math/big"
	"math/bits"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
)

// divideBy returns the true factor of f that is the product of the chosen
// modular factors, and the quotient, if there is one. None is missed if the
// modulus is over twice the coefficients of any factor that is scaled to the
// leading coefficient of f.
func (l *lifting) divideBy(f *zpoly.Poly, chosen []padic) (factor, rest *zpoly.Poly, ok bool) {
	// The constant term alone rules out most choices.
	constant := f.Coeff(0)
	for _, g := range chosen {
		constant = l.modulus.Reduce(constant.Mul(l.integer(g.at(0))))
	}
	if constant.IsZero() {
		return nil, nil, false
	}
	if _, r := f.Coeff(0).Mul(f.Coeff(f.Len() - 1)).QuoRem(constant); !r.IsZero() {
		return nil, nil, false
	}
	factor = normal(l.poly(product(chosen, l.mulWhole)).MulInt(f.Coeff(0)).MapCoeffs(l.modulus.Reduce))
	rest, ok = zpoly.Div(l.ctx, f, factor)
	return factor, rest, ok
}

// bySubsets tries the sets of modular factors from the smallest up, so each true
// factor that it finds is irreducible (Zassenhaus). The bits of possible are
// the degrees that a true factor may have.
func (l *lifting) bySubsets(f *zpoly.Poly, possible *big.Int) []*zpoly.Poly {
	var factors []*zpoly.Poly
	all := uint(1)<<len(l.factors) - 1
	left := all
	for size := 1; 2*size <= bits.OnesCount(left); size++ {
		for set := uint(1); set < all; set++ {
			if bits.OnesCount(set) != size || set&^left != 0 || set == left {
				continue
			}
			var chosen []padic
			degree := 0
			for i, g := range l.factors {
				if set>>i&1 == 1 {
					chosen, degree = append(chosen, g), degree+g.degree()
				}
			}
			if possible.Bit(degree) == 0 {
				continue
			}
			if factor, rest, ok := l.divideBy(f, chosen); ok {
				factors, f, left = append(factors, factor), rest, left&^set
			}
		}
	}
	return append(factors, f)
}
