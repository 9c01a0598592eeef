package positive

import (
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/polycoeff"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

const (
	// maxTerms bounds the size of a rational function that is taken apart, and maxBases the denominators kept in mind.
	maxTerms = 400
	maxBases = 12
)

func constantTerm(p *poly.Poly) *poly.Poly { return p.Truncate(1) }

// oriented returns p or -p, whichever has a positive constant term, or nil if it has none.
func oriented(p *poly.Poly) *poly.Poly {
	switch c := constantTerm(p); {
	case c.IsZero():
		return nil
	case polycoeff.AllHaveSign(c, -1):
		return p.Neg()
	}
	return p
}

// falls reports whether p is c - P, where c is a positive constant and P has no negative coefficient.
func falls(p *poly.Poly) bool {
	c := constantTerm(p)
	return !c.IsZero() && polycoeff.AllHaveSign(c, 1) && polycoeff.AllHaveSign(p.Sub(c), -1)
}

// rational shows that f is a power series without a negative coefficient.
func (s *search) rational(f *poly.Frac) *reason {
	if p, ok := f.Poly(); ok {
		if polycoeff.AllHaveSign(p, 1) {
			return because(says(""))
		}
		return nil
	}
	num, den, key := f.Num(), oriented(f.Den()), f.String()
	if found, known := s.fractions[key]; known || den == nil || s.tries == 0 || num.Len()+den.Len() > maxTerms {
		return found
	}
	if !den.Equal(f.Den()) {
		num = num.Neg()
	}
	s.tries--
	s.fractions[key] = nil // so that no proof rests on itself
	if !polycoeff.AllHaveSign(s.head(newton.FromFrac(f), num.Order()+glanceDegree), 1) {
		return nil
	}
	s.fractions[key] = s.first(
		func() *reason { return s.byRemainder(f, num, den) },
		func() *reason { return s.byCoefficients(f, num, den) },
		func() *reason { return s.byFactor(f, num, den) },
		func() *reason { return s.byBase(f, num, den) },
		func() *reason { return s.bySequence(newton.FromFrac(f)) },
	)
	return s.fractions[key]
}

// byRemainder takes off the first terms of num/den until what is left of the numerator has no negative coefficient.
func (s *search) byRemainder(f *poly.Frac, num, den *poly.Poly) *reason {
	if polycoeff.AllHaveSign(num, 1) && falls(den) {
		return because(says("%v >> 0, as a quasi-inverse.", f))
	}
	for degree, step := num.Order(), 1; degree <= num.TotalDegree()+glanceDegree; degree, step = degree+step, step+step/4+1 {
		head := s.head(newton.FromFrac(f), degree)
		if !polycoeff.AllHaveSign(head, 1) || head.Len() > maxTerms {
			break
		}
		if rest := num.Sub(head.Mul(den)); polycoeff.AllHaveSign(rest, 1) && rest.TotalDegree() > 0 {
			text := says("%v is %v + (%v)/(%v).", f, head, rest, den)
			if head.IsZero() {
				text = says("")
			}
			return because(text, s.rational(s.frac(poly.Int(1), den)))
		}
	}
	return nil
}

// byCoefficients takes a variable that the denominator lacks.
func (s *search) byCoefficients(f *poly.Frac, num, den *poly.Poly) *reason {
	i := slices.IndexFunc(num.Vars(), func(v string) bool { return !den.Has(v) })
	if i < 0 {
		return nil
	}
	var needs []*reason
	for _, c := range num.Coeffs(num.Vars()[i]) {
		if needs = append(needs, s.rational(s.frac(c, den))); slices.Contains(needs, nil) {
			return nil
		}
	}
	return because(says("%v >> 0, for each power of %s.", f, num.Vars()[i]), needs...)
}

// divisors lists factors of p that have a constant term: the squarefree ones, and then the irreducible ones.
func (s *search) divisors(p *poly.Poly) (found []*poly.Poly) {
	for _, f := range slices.Concat(abort.Must(poly.Squarefree(s.ctx, p)).Factors, abort.Must(poly.Factorize(s.ctx, p)).Factors) {
		if d := oriented(f.Poly); d != nil && !slices.ContainsFunc(found, d.Equal) {
			found = append(found, d)
		}
	}
	return found
}

// byFactor splits a factor off the denominator.
func (s *search) byFactor(f *poly.Frac, num, den *poly.Poly) *reason {
	for _, d := range s.divisors(den) {
		s.keepBase(d)
		rest, _ := den.Div(d)
		if rest.TotalDegree() == 0 {
			continue
		}
		for _, top := range [][2]*poly.Poly{{poly.Int(1), num}, {num, poly.Int(1)}} {
			left, right := s.frac(top[0], d), s.frac(top[1], rest)
			if shown := s.rational(left); shown != nil {
				if r := because(says("%v is the product of %v and %v.", f, left, right), shown, s.rational(right)); r != nil {
					return r
				}
			}
		}
	}
	return nil
}

// byBase writes num/den as (num/g) / (1 - R), where R = (g - den)/g has no constant term. It tries for g what
// is left of the denominator when a variable is 0, and powers of other denominators and of factors of the numerator.
func (s *search) byBase(f *poly.Frac, num, den *poly.Poly) *reason {
	var bases []*poly.Poly
	for _, v := range den.Vars() {
		bases = append(bases, den.Coeff(v, 0))
	}
	for _, d := range slices.Concat(s.divisors(num), s.bases) {
		for g := d; falls(d) && g.TotalDegree() <= den.TotalDegree(); g = g.Mul(d) {
			bases = append(bases, g)
		}
	}
	for _, g := range bases {
		unit, _ := s.frac(constantTerm(den), constantTerm(g)).Poly()
		if g = g.Mul(unit); g.Equal(den) {
			continue
		}
		factor, step := s.frac(num, g), s.frac(g.Sub(den), g)
		if shown := s.rational(step); shown != nil {
			if r := because(says("%v is %v times the quasi-inverse of %v.", f, factor, step), shown, s.rational(factor)); r != nil {
				return r
			}
		}
	}
	return nil
}

func (s *search) keepBase(d *poly.Poly) {
	if falls(d) && len(s.bases) < maxBases && !slices.ContainsFunc(s.bases, d.Equal) {
		s.bases = append(s.bases, d)
	}
}

// collectBases keeps the denominators that a recipe was written with.
func (s *search) collectBases(r *Recipe) {
	if f, ok := r.series.Frac(); ok && f.Den().Len() <= maxTerms {
		if d := oriented(f.Den()); d != nil && d.TotalDegree() > 0 {
			s.keepBase(d)
		}
	}
	for _, part := range r.parts {
		s.collectBases(part)
	}
}
