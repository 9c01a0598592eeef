package poly

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polyfactor"
	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// A Factor is a positive power of a polynomial that is not constant. The
// polynomial has coprime integer coefficients, the first of which is positive.
type Factor struct {
	Poly  *Poly
	Power int
}

// A Factorization is a rational number times a product of coprime factors.
// That of a constant, 0 included, has no factors. The zero value, which comes with
// an error, is not that of any polynomial.
type Factorization struct {
	Unit    *big.Rat
	Factors []Factor
}

// Squarefree writes p as a product of powers of squarefree polynomials, one for
// each multiplicity, in ascending order of multiplicity.
func Squarefree(ctx context.Context, p *Poly) (Factorization, error) {
	return p.decompose(ctx, polyfactor.Squarefree, func(a, b Factor) int { return a.Power - b.Power })
}

// Factorize writes p as a product of powers of polynomials that are irreducible
// over the rationals. They come in ascending order of total degree, then by
// their variables, then by their terms.
func Factorize(ctx context.Context, p *Poly) (Factorization, error) {
	return p.decompose(ctx, polyfactor.Irreducible, func(a, b Factor) int {
		p, q := a.Poly, b.Poly
		if c := cmp.Or(p.TotalDegree()-q.TotalDegree(), slices.CompareFunc(p.vars, q.vars, compareNames)); c != 0 {
			return c
		}
		return zpoly.Compare(p.num(), q.num())
	})
}

func (p *Poly) decompose(ctx context.Context, method func(context.Context, *zpoly.Poly) []polyfactor.Factor, order func(a, b Factor) int) (_ Factorization, err error) {
	defer abort.Catch(&err)
	unit, primitive := p.Primitive()
	var factors []Factor
	if len(p.vars) > 0 {
		for _, f := range method(ctx, primitive.num()) {
			factors = append(factors, Factor{integral(p.vars, f.Poly), f.Power})
		}
	}
	slices.SortFunc(factors, order)
	return Factorization{unit, factors}, nil
}
