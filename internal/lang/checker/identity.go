package checker

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// countedBound is the total degree to which series are compared, without an
// "up to", if they have several variables or are known only by counting.
const countedBound = 42

// reach is the last degree of s that a bounded check looks at.
func (e *evaluator) reach(s *newton.Series) int {
	switch {
	case e.bound != noBound:
		return e.bound
	case len(s.Vars()) > 1 || !s.Exact():
		return countedBound
	}
	return standardBound
}

func (e *evaluator) equalSeries(a, b value) (outcome, error) {
	for _, side := range []value{a, b} {
		if _, err := asSurd(e.ctx, side); err != nil && !limit.IsUndecided(err) {
			return outcome{}, fmt.Errorf("%s cannot be compared with %s", a.kind(), b.kind())
		}
	}
	difference, err := subtract(e.ctx, a, b)
	if err != nil {
		return outcome{}, err
	}
	if p, ok := difference.(numericPoly); ok && e.bound == noBound {
		return e.vanishes(p)
	}
	parts, err := asSurd(e.ctx, difference)
	if err != nil {
		return outcome{}, err
	}
	return e.every(len(parts), func(i int) (outcome, error) {
		s := parts[i].Series
		var proof *newton.Proof
		err := newton.ErrOpaque
		if _, rational := s.Frac(); e.bound == noBound || rational && s.Formula().IsZero() {
			proof, err = s.ProveZero(e.ctx)
		}
		if errors.Is(err, newton.ErrOpaque) {
			if o, agree, err := e.agreeSoFar(s); agree || err != nil {
				return o, err
			}
		} else if proof != nil {
			return e.identity(a, proof)
		} else if err != nil {
			return outcome{}, err
		}
		if len(parts) > 1 || parts[i].Radical.Index > 1 {
			return refuted(func() string { return "the difference is " + e.show(difference) }), nil
		}
		return refuted(func() string { return e.firstDifference(a, b, s) }), nil
	})
}

func (e *evaluator) agreeSoFar(s *newton.Series) (o outcome, agree bool, err error) {
	last := e.reach(s)
	terms, err := s.Expand(e.ctx, last+1)
	if errors.Is(err, newton.ErrNotPowerSeries) {
		return o, false, nil
	}
	if err != nil || !terms.IsZero() {
		return o, false, err
	}
	return checked(because("the two sides agree up to " + degreeName(s, last))), true, nil
}

func degreeName(s *newton.Series, n int) string {
	if len(s.Vars()) > 1 {
		return fmt.Sprintf("total degree %d", n)
	}
	return fmt.Sprintf("degree %d", n)
}

// combination states a proof as data that is checked apart from the engine.
func combination(proof *newton.Proof) certificate.Combination {
	c := certificate.Combination{Target: proof.Numerator, Multiplier: proof.Multiplier}
	for _, r := range proof.Relations {
		c.Terms = append(c.Terms, certificate.Term{Hypothesis: r.Poly, Cofactor: r.Cofactor})
	}
	return c
}

func (e *evaluator) identity(side value, proof *newton.Proof) (outcome, error) {
	equations := "the defining equation"
	if len(proof.Relations) > 1 {
		equations = fmt.Sprintf("the %d defining equations", len(proof.Relations))
	}
	var o outcome
	switch {
	case proof.Numerator.IsZero():
		return proved(func() string {
			if _, err := asFrac(e.ctx, side); err != nil {
				return "the two sides are the same rational function of the series that they are derived from"
			}
			return "both sides expand to " + e.show(side)
		}), nil
	case proof.Multiplier == nil:
		o = proved(because(fmt.Sprintf("by %s a nonzero difference would begin below degree %d, and it does not", equations, proof.Terms)))
	case !combination(proof).Holds():
		return o, limit.Undecided("internal fault: a certificate fails its own check")
	case slices.ContainsFunc(proof.Relations, func(r newton.Relation) bool { return proof.Multiplier.Has(r.Symbol) }):
		o = proved(because("the difference, times a series that is seen not to vanish, reduces to 0 by " + equations))
	default:
		o = proved(because("the difference reduces to 0 by " + equations))
	}
	o.findings[0].proofs = []*newton.Proof{proof}
	return o, nil
}

// firstDifference is the witness that a - b, which is s, is not zero.
func (e *evaluator) firstDifference(a, b value, s *newton.Series) string {
	lead, err := s.Leading(e.ctx)
	if err != nil {
		if terms, err := s.Expand(e.ctx, e.reach(s)+1); err == nil && !terms.IsZero() {
			lead = lowestPart(terms).Frac()
		} else {
			return "the difference is not zero: it has lower degree than the series' minimal polynomial, or begins before the bound that elimination gives"
		}
	}
	_, errA := asPoly(e.ctx, a)
	_, errB := asPoly(e.ctx, b)
	if errA == nil && errB == nil {
		return "the difference is " + brief(s.Formula().String())
	}
	form, ok := lead.Poly()
	if !ok {
		return "the difference begins with " + brief(lead.String())
	}
	monomial, coeff := firstTerm(form)
	reason := fmt.Sprintf("the sides first differ at %s", monomialName(monomial))
	if len(s.Vars()) > 1 {
		reason += fmt.Sprintf(" (total degree %d)", monomial.TotalDegree())
	}
	if x, y, ok := e.bothCoefficients(a, b, monomial); ok {
		return fmt.Sprintf("%s: %s on the left, %s on the right", reason, x, y)
	}
	return fmt.Sprintf("%s, by %s", reason, brief(coeff.RatString()))
}

func monomialName(monomial *poly.Poly) string {
	if monomial.TotalDegree() == 0 {
		return "the constant term"
	}
	return monomial.String()
}

// firstTerm splits the first term of a nonzero polynomial.
func firstTerm(p *poly.Poly) (monomial *poly.Poly, coeff *big.Rat) {
	for t := range p.Terms() {
		return monomialOf(p, t), t.Coeff
	}
	return nil, nil
}

func monomialOf(p *poly.Poly, t poly.Term) *poly.Poly {
	return poly.FromTerms(p.Vars(), []poly.Term{{Coeff: big.NewRat(1, 1), Exps: t.Exps}})
}

// bothCoefficients finds a monomial's coefficient on each side, if that is cheap.
func (e *evaluator) bothCoefficients(a, b value, monomial *poly.Poly) (x, y string, ok bool) {
	var found [2]string
	for i, side := range []value{a, b} {
		s, err := asSeries(e.ctx, side)
		if err != nil || monomial.TotalDegree() > countedBound {
			return "", "", false
		}
		terms, err := s.Expand(e.ctx, monomial.TotalDegree()+1)
		if err != nil {
			return "", "", false
		}
		vars := slices.Concat(terms.Vars(), monomial.Vars())
		for _, v := range slices.Compact(slices.Sorted(slices.Values(vars))) {
			terms = terms.Coeff(v, monomial.Degree(v))
		}
		found[i] = brief(terms.String())
	}
	return found[0], found[1], true
}
