package prove

import (
	"fmt"
	"math"
	"math/big"

	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// termwise checks a condition on each coefficient of a - b: all of them if that
// is a polynomial, or else to a bound.
func (p Prover) termwise(a, b value.Value, condition string, passes func(*big.Rat) (bool, error)) (value.Outcome, error) {
	difference, err := value.Sub(p.ctx, a, b)
	if err != nil {
		return value.Outcome{}, err
	}
	s, err := value.AsPowerSeries(p.ctx, difference)
	if err != nil {
		return value.Outcome{}, err
	}
	o := value.Proved(value.Because("the difference is a polynomial, and each coefficient is " + condition))
	terms, err := value.AsPoly(p.ctx, difference)
	if last := p.termwiseReach(s); err != nil || p.bound != value.NoBound && terms.TotalDegree() > last {
		o = value.Checked(value.Because(fmt.Sprintf("each coefficient of the difference up to %s is %s", degreeName(s, last), condition)))
		if terms, err = value.FirstDegrees(p.ctx, s, last+1); err != nil {
			return o, err
		}
	}
	var witness *poly.Poly
	var gap *big.Rat
	for t := range terms.Terms() {
		if ok, err := passes(t.Coeff); err != nil {
			return o, err
		} else if m := value.MonomialOf(terms, t); !ok && (witness == nil || m.TotalDegree() < witness.TotalDegree()) {
			witness, gap = m, t.Coeff
		}
	}
	if witness == nil {
		return o, nil
	}
	return value.Refuted(func() string {
		if x, y, ok := p.bothCoefficients(a, b, witness); ok {
			return fmt.Sprintf("at %s the left side has %s and the right side %s", monomialName(witness), x, y)
		}
		return fmt.Sprintf("at %s the difference has %s", monomialName(witness), value.Brief(gap.RatString()))
	}), nil
}

// lateTerms bounds the coefficients that a late term as written draws into a check.
const lateTerms = 10_000

// termwiseReach is Reach, but it goes past the degree that s is written with,
// so that a term such as x^500 is not overlooked.
func (p Prover) termwiseReach(s *newton.Series) int {
	last, written := Reach(s, p.bound), 0
	for _, v := range s.Vars() {
		written += s.Formula().Num().Degree(v)
	}
	if p.bound != value.NoBound || !s.Decidable() || written <= last/2 || math.Pow(float64(written), float64(len(s.Vars()))) > lateTerms {
		return last
	}
	return written + last/2
}
