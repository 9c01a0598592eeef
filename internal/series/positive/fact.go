package positive

import (
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// byFact takes a series that is a rational function times one that is known to have no negative coefficient.
func (s *search) byFact(d *newton.Series) *reason {
	for _, fact := range slices.Backward(s.facts) {
		if r := s.try(func() *reason {
			ratio := s.asRational(abort.Must(d.Quo(s.ctx, fact.series)))
			if ratio == nil {
				return nil
			}
			return because(says("%v is %v times %v, which has been shown to have no negative coefficient.", d, ratio, fact.series), s.rational(ratio))
		}); r != nil {
			return r
		}
	}
	return nil
}

// asRational returns the rational function that a series is seen to be once its numerator and denominator are
// reduced by the relations of its generators, or else nil.
func (s *search) asRational(f *newton.Series) *poly.Frac {
	num, den := f.Formula().Num(), f.Formula().Den()
	for _, g := range slices.Backward(f.Generators()) {
		if g.Relation == nil {
			continue
		}
		_, top, i, err := poly.CheckedPseudoDiv(s.ctx, num, g.Relation, g.Symbol)
		abort.If(err)
		_, bottom, j, err := poly.CheckedPseudoDiv(s.ctx, den, g.Relation, g.Symbol)
		abort.If(err)
		lead, both := g.Relation.Lead(g.Symbol), min(i, j)
		num, den = top.Mul(lead.Pow(j-both)), bottom.Mul(lead.Pow(i-both))
	}
	ratio := s.frac(num, den)
	if slices.ContainsFunc(ratio.Vars(), func(v string) bool { return !slices.Contains(f.Vars(), v) }) {
		return nil
	}
	return ratio
}
