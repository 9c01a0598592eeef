package value

import (
	"math/big"

	"github.com/gfverify/gfverify/poly"
)

// LowestPart returns the terms of least total degree.
func LowestPart(p *poly.Poly) *poly.Poly { return p.Truncate(p.Order() + 1) }

// FirstTerm splits the first term of a polynomial; both parts are nil for 0.
func FirstTerm(p *poly.Poly) (monomial *poly.Poly, coeff *big.Rat) {
	for t := range p.Terms() {
		return MonomialOf(p, t), t.Coeff
	}
	return nil, nil
}

// MonomialOf returns a term of p without its coefficient.
func MonomialOf(p *poly.Poly, t poly.Term) *poly.Poly {
	return poly.FromTerms(p.Vars(), []poly.Term{{Coeff: big.NewRat(1, 1), Exps: t.Exps}})
}
