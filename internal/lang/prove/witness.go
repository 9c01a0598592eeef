package prove

import (
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// firstDifference is the witness that a - b, which is s, is not zero.
func (p Prover) firstDifference(a, b value.Value, s *newton.Series) string {
	lead, err := s.Leading(p.ctx)
	if err != nil {
		if terms, err := s.Expand(p.ctx, Reach(s, p.bound)+1); err == nil && !terms.IsZero() {
			lead = value.LowestPart(terms).Frac()
		} else {
			return "the difference is not zero: it has lower degree than the series' minimal polynomial, or begins before the bound that elimination gives"
		}
	}
	_, errA := value.AsPoly(p.ctx, a)
	_, errB := value.AsPoly(p.ctx, b)
	if errA == nil && errB == nil {
		return "the difference is " + value.Brief(s.Formula().String())
	}
	form, ok := lead.Poly()
	if !ok {
		return "the difference begins with " + value.Brief(lead.String())
	}
	monomial, coeff := value.FirstTerm(form)
	reason := fmt.Sprintf("the sides first differ at %s", monomialName(monomial))
	if len(s.Vars()) > 1 {
		reason += fmt.Sprintf(" (total degree %d)", monomial.TotalDegree())
	}
	if x, y, ok := p.bothCoefficients(a, b, monomial); ok {
		return fmt.Sprintf("%s: %s on the left, %s on the right", reason, x, y)
	}
	return fmt.Sprintf("%s, by %s", reason, value.Brief(coeff.RatString()))
}

func monomialName(monomial *poly.Poly) string {
	if monomial.TotalDegree() == 0 {
		return "the constant term"
	}
	return monomial.String()
}

// bothCoefficients finds a monomial's coefficient on each side, if that is cheap.
func (p Prover) bothCoefficients(a, b value.Value, monomial *poly.Poly) (x, y string, ok bool) {
	var found [2]string
	for i, side := range []value.Value{a, b} {
		s, err := value.AsSeries(p.ctx, side)
		if err != nil || monomial.TotalDegree() > countedBound {
			return "", "", false
		}
		terms, err := s.Expand(p.ctx, monomial.TotalDegree()+1)
		if err != nil {
			return "", "", false
		}
		vars := slices.Concat(terms.Vars(), monomial.Vars())
		for _, v := range slices.Compact(slices.Sorted(slices.Values(vars))) {
			terms = terms.Coeff(v, monomial.Degree(v))
		}
		found[i] = value.Brief(terms.String())
	}
	return found[0], found[1], true
}
