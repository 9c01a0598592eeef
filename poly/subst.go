package poly

import (
	"context"

	"github.com/gfverify/gfverify/internal/algebra/zpoly"
	"github.com/gfverify/gfverify/internal/arith/integer"
	"github.com/gfverify/gfverify/internal/base/abort"
)

// Subst replaces variables by polynomials, all at once.
func (p *Poly) Subst(values map[string]*Poly) *Poly {
	s := substitution{ctx: unlimited}
	for _, v := range p.vars {
		if value, ok := values[v]; ok {
			s.add(v, value.Frac(), p.Degree(v))
		}
	}
	return s.apply(p)
}

// Subst replaces variables by rational functions, all at once. It returns
// [ErrDivisionByZero] if the denominator becomes 0.
func (f *Frac) Subst(ctx context.Context, values map[string]*Frac) (_ *Frac, err error) {
	defer abort.Catch(&err)
	s := substitution{ctx: ctx}
	for _, v := range f.Vars() {
		if value, ok := values[v]; ok {
			s.add(v, value, max(f.Num().Degree(v), f.Den().Degree(v)))
		}
	}
	if len(s.images) == 0 {
		return f, nil
	}
	return NewFrac(ctx, s.apply(f.Num()), s.apply(f.Den()))
}

// A substitution sends v^k to num^k * den^(degree-k) for each of its images, so
// that it multiplies every polynomial by the same power of the denominators.
type substitution struct {
	ctx    context.Context
	images []image
}

type image struct {
	v      string
	value  *Frac
	degree int // at least that of v in every polynomial to be substituted
}

func (s *substitution) add(v string, value *Frac, degree int) {
	s.images = append(s.images, image{v, value, degree})
}

func (s substitution) apply(p *Poly) *Poly {
	if len(s.images) == 0 || p.IsZero() {
		return p
	}
	if s.isMonomial() {
		return s.termByTerm(p)
	}
	// The coefficients are substituted before any value is multiplied in, so
	// the variables of a value are never replaced.
	first, rest := s.images[0], substitution{s.ctx, s.images[1:]}
	num, den := first.value.Num(), first.value.Den()
	sum, denPower, exp := zero, one, first.degree
	for _, part := range p.split(first.v) { // Horner's rule
		if !sum.IsZero() {
			sum = sum.times(s.ctx, num.power(s.ctx, exp-part.exp))
		}
		denPower = denPower.times(s.ctx, den.power(s.ctx, exp-part.exp))
		sum, exp = sum.combine(s.ctx, rest.apply(part.coeff).times(s.ctx, denPower), (*zpoly.Poly).Add), part.exp
	}
	return sum.times(s.ctx, num.power(s.ctx, exp))
}

// isMonomial reports whether every value is 0 or a polynomial with one term.
func (s substitution) isMonomial() bool {
	for _, im := range s.images {
		if im.value.Num().Len() > 1 || !im.value.Den().isOne() {
			return false
		}
	}
	return true
}

// termByTerm applies a substitution that sends each term to a single term.
func (s substitution) termByTerm(p *Poly) *Poly {
	values, vars := make([]*Poly, len(p.vars)), []string(nil)
	for i, v := range p.vars {
		values[i] = Var(v)
		for _, im := range s.images {
			if im.v == v {
				values[i] = im.value.Num()
			}
		}
		vars = unite(vars, values[i].vars)
	}
	nums, dens := make([]*zpoly.Poly, len(values)), make([]integer.Int, len(values))
	for i, value := range values {
		nums[i], dens[i] = value.over(vars), value.den()
	}
	num, den := zpoly.SubstTerms(s.ctx, p.num(), len(vars), nums, dens)
	checkCancelling(s.ctx, num.Bits(), den.BitLen())
	return newPoly(vars, num, den.Mul(p.den()))
}
