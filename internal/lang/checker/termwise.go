package checker

import (
	"fmt"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// termwise checks a condition on each coefficient of a - b: all of them if that
// is a polynomial, or else to a bound.
func (e *evaluator) termwise(a, b value, condition string, passes func(*big.Rat) (bool, error)) (outcome, error) {
	difference, err := subtract(e.ctx, a, b)
	if err != nil {
		return outcome{}, err
	}
	s, err := asPowerSeries(e.ctx, difference)
	if err != nil {
		return outcome{}, err
	}
	o := proved(because("the difference is a polynomial, and each coefficient is " + condition))
	terms, err := asPoly(e.ctx, difference)
	if last := e.termwiseReach(s); err != nil || e.bound != noBound && terms.TotalDegree() > last {
		o = checked(because(fmt.Sprintf("each coefficient of the difference up to %s is %s", degreeName(s, last), condition)))
		if terms, err = e.firstDegrees(s, last+1); err != nil {
			return o, err
		}
	}
	var witness *poly.Poly
	var gap *big.Rat
	for t := range terms.Terms() {
		if ok, err := passes(t.Coeff); err != nil {
			return o, err
		} else if m := monomialOf(terms, t); !ok && (witness == nil || m.TotalDegree() < witness.TotalDegree()) {
			witness, gap = m, t.Coeff
		}
	}
	if witness == nil {
		return o, nil
	}
	return refuted(func() string {
		if x, y, ok := e.bothCoefficients(a, b, witness); ok {
			return fmt.Sprintf("at %s the left side has %s and the right side %s", monomialName(witness), x, y)
		}
		return fmt.Sprintf("at %s the difference has %s", monomialName(witness), brief(gap.RatString()))
	}), nil
}

// lateTerms bounds the coefficients that a late term as written draws into a check.
const lateTerms = 10_000

// termwiseReach is reach, but it goes past the degree that s is written with,
// so that a term such as x^500 is not overlooked.
func (e *evaluator) termwiseReach(s *newton.Series) int {
	last, written := e.reach(s), 0
	for _, v := range s.Vars() {
		written += s.Formula().Num().Degree(v)
	}
	if e.bound != noBound || !s.Exact() || written <= last/2 || math.Pow(float64(written), float64(len(s.Vars()))) > lateTerms {
		return last
	}
	return written + last/2
}

func (e *evaluator) dominates(a, b value) (outcome, error) {
	return e.termwise(a, b, "at least 0", func(c *big.Rat) (bool, error) { return c.Sign() >= 0, nil })
}

// firstDegrees is Expand, but quick for many terms in one variable.
func (e *evaluator) firstDegrees(s *newton.Series, n int) (*poly.Poly, error) {
	vars := s.Vars()
	if len(vars) != 1 {
		return s.Expand(e.ctx, n)
	}
	coeffs, err := e.firstTerms(s, n)
	terms := make([]poly.Term, len(coeffs))
	for i, c := range coeffs {
		terms[i] = poly.Term{Coeff: c, Exps: []int{i}}
	}
	return poly.FromTerms(vars, terms), err
}
