package poly

import (
	"math/big"
	"slices"
)

// IsZero reports whether p is 0.
func (p *Poly) IsZero() bool { return p.num().IsZero() }

func (p *Poly) isOne() bool { return p.den().IsOne() && p.num().IsOne() }

// Constant returns the value of p, if no variable occurs.
func (p *Poly) Constant() (*big.Rat, bool) {
	switch {
	case len(p.vars) > 0:
		return nil, false
	case p.IsZero():
		return new(big.Rat), true
	}
	return makeRat(p.coefficient(0)), true
}

// Equal reports whether p and q are the same polynomial.
func (p *Poly) Equal(q *Poly) bool {
	return slices.Equal(p.vars, q.vars) && p.den().Cmp(q.den()) == 0 && p.num().Equal(q.num())
}

// Len returns the number of nonzero terms.
func (p *Poly) Len() int { return p.num().Len() }

// Bits returns the length of the largest numerator or denominator when the
// coefficients are written over their least common denominator.
func (p *Poly) Bits() int { return max(p.num().Bits(), p.den().BitLen()) }

// Degree returns the greatest exponent of v, or -1 for 0.
func (p *Poly) Degree(v string) int {
	if i := slices.Index(p.vars, v); i >= 0 {
		return p.num().Degree(i)
	}
	return min(p.Len(), 1) - 1
}

// Valuation returns the least exponent of v, or -1 for 0.
func (p *Poly) Valuation(v string) int {
	if i := slices.Index(p.vars, v); i >= 0 {
		return p.num().Valuation(i)
	}
	return min(p.Len(), 1) - 1
}

// TotalDegree returns the greatest total degree of a term, or -1 for 0.
func (p *Poly) TotalDegree() int {
	_, greatest := p.num().TotalDegrees()
	return greatest
}

// Order returns the least total degree of a term, or -1 for 0.
func (p *Poly) Order() int {
	least, _ := p.num().TotalDegrees()
	return least
}

// Coeffs returns the coefficients of the powers of v, from 0 up to the degree.
// The list is empty for 0.
func (p *Poly) Coeffs(v string) []*Poly {
	coeffs := slices.Repeat([]*Poly{zero}, p.Degree(v)+1)
	for _, part := range p.split(v) {
		coeffs[part.exp] = part.coeff
	}
	return coeffs
}

// A part is the coefficient of one power of a variable.
type part struct {
	exp   int
	coeff *Poly
}

// split returns the nonzero coefficients of the powers of v, highest first.
func (p *Poly) split(v string) []part {
	i := slices.Index(p.vars, v)
	switch {
	case p.IsZero():
		return nil
	case i < 0:
		return []part{{0, p}}
	}
	var parts []part
	for _, c := range p.num().Split(i) {
		parts = append(parts, part{c.Exp, newPoly(p.vars, c.Coeff, p.den())})
	}
	return parts
}

// Coeff returns the coefficient of v^k.
func (p *Poly) Coeff(v string, k int) *Poly {
	switch i := slices.Index(p.vars, v); {
	case i >= 0:
		return newPoly(p.vars, p.num().CoeffOf(i, k), p.den())
	case k == 0:
		return p
	}
	return zero
}

// Lead returns the coefficient of the highest power of v, or 0 for 0.
func (p *Poly) Lead(v string) *Poly { return p.Coeff(v, p.Degree(v)) }

// Primitive writes p as a rational times a polynomial with coprime integer
// coefficients, the first of which is positive. For 0 both are 0.
func (p *Poly) Primitive() (*big.Rat, *Poly) {
	content, rest := p.num().Primitive()
	return makeRat(content, p.den()), integral(p.vars, rest)
}
