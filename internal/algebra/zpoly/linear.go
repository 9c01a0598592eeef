package zpoly

import (
	"slices"

	"github.com/gfverify/gfverify/internal/arith/integer"
)

// Add returns p + q.
func (p *Poly) Add(q *Poly) *Poly { return merge(p, q, false) }

// Sub returns p - q.
func (p *Poly) Sub(q *Poly) *Poly { return merge(p, q, true) }

func merge(p, q *Poly, subtract bool) *Poly {
	if q.IsZero() {
		return p
	}
	p, q = aligned(p, q)
	sum := reserve(p.layout, p.Len()+q.Len())
	i := 0
	for j, c := range q.coeffs {
		m, order := q.monomial(j), -1
		for ; i < p.Len(); i++ {
			if order = slices.Compare(p.monomial(i), m); order <= 0 {
				break
			}
			sum.push(p.coeffs[i], p.monomial(i))
		}
		switch {
		case order == 0 && subtract:
			c, i = p.coeffs[i].Sub(c), i+1
		case order == 0:
			c, i = p.coeffs[i].Add(c), i+1
		case subtract:
			c = c.Neg()
		}
		sum.push(c, m)
	}
	sum.packed = append(sum.packed, p.packed[i*p.words:]...)
	sum.coeffs = append(sum.coeffs, p.coeffs[i:]...)
	return sum
}

// MapCoeffs applies f to each coefficient.
func (p *Poly) MapCoeffs(f func(integer.Int) integer.Int) *Poly {
	coeffs := make([]integer.Int, p.Len())
	for i, c := range p.coeffs {
		coeffs[i] = f(c)
	}
	if !slices.ContainsFunc(coeffs, integer.Int.IsZero) {
		return &Poly{p.layout, p.packed, coeffs}
	}
	nonzero := &Poly{layout: p.layout, coeffs: coeffs[:0]}
	for i, c := range coeffs {
		nonzero.push(c, p.monomial(i))
	}
	return nonzero
}

// Neg returns -p.
func (p *Poly) Neg() *Poly { return p.MapCoeffs(integer.Int.Neg) }

// MulInt returns c * p.
func (p *Poly) MulInt(c integer.Int) *Poly {
	switch {
	case c.IsOne():
		return p
	case c.IsZero():
		return Zero(p.vars)
	}
	return p.MapCoeffs(c.Mul)
}

// QuoInt returns p / c, for c that divides every coefficient.
func (p *Poly) QuoInt(c integer.Int) *Poly {
	if c.IsOne() {
		return p
	}
	return p.MapCoeffs(func(a integer.Int) integer.Int { return a.Quo(c) })
}

// Diff returns the derivative by variable v.
func (p *Poly) Diff(v int) *Poly {
	f, d := p.field(v), reserve(p.layout, p.Len())
	for i, c := range p.coeffs {
		if e := f.of(p.monomial(i)); e > 0 {
			d.push(c.Mul(integer.New(int64(e))), p.monomial(i))
			d.monomial(d.Len() - 1)[f.word] -= 1 << f.shift
		}
	}
	return d
}
