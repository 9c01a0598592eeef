package prove

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/algebra/certificate"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// countedBound is the total degree to which series are compared, without an
// "up to", if they have several variables or are known only by counting.
const countedBound = 42

// Reach is the last degree of s that a check looks at, under the bound of an "up to" or none.
func Reach(s *newton.Series, bound int) int {
	switch {
	case bound != value.NoBound:
		return bound
	case len(s.Vars()) > 1 || !s.Decidable():
		return countedBound
	}
	return StandardBound
}

// byIdentity decides whether two polynomials or series are equal, by the exact zero test.
func byIdentity(p Prover, s value.Value) (value.Outcome, bool, error) {
	c, ok := value.AsEquation(s)
	if !ok {
		return pass()
	}
	a, first := value.AsScalar(p.ctx, c.Left)
	b, second := value.AsScalar(p.ctx, c.Right)
	if first != nil || second != nil {
		return pass()
	}
	o, err := p.equalSeries(a, b)
	if vars := value.Vars(value.List{Items: []value.Value{a, b}}); p.premise && err == nil && !o.Holds && len(vars) > 0 {
		err = fmt.Errorf("this is false as an identity in %s, but may be meant as a condition on it: range over its solutions, as \"for r in roots(p)\" does", vars[0])
	}
	return answer(o, err)
}

func (p Prover) equalSeries(a, b value.Value) (value.Outcome, error) {
	difference, err := value.Sub(p.ctx, a, b)
	if err != nil {
		return value.Outcome{}, err
	}
	if numeric, ok := difference.(value.NumericPoly); ok && p.bound == value.NoBound {
		return p.vanishes(numeric.Terms)
	} else if _, ok := difference.(value.Numeric); ok {
		return p.vanishes([]value.NumericTerm{{Monomial: poly.Int(1), Coeff: difference}})
	}
	parts, err := value.AsSurd(p.ctx, difference)
	if err != nil {
		return value.Outcome{}, err
	}
	return p.every(len(parts), func(i int) (value.Outcome, error) {
		s := parts[i].Series
		var proof *newton.Proof
		err := newton.ErrOpaque
		if _, rational := s.Frac(); p.bound == value.NoBound || rational && s.Formula().IsZero() {
			proof, err = s.ProveZero(p.ctx)
		}
		if errors.Is(err, newton.ErrOpaque) || !s.Exact() && limit.IsUndecided(err) && p.ctx.Err() == nil {
			if p.bound == value.NoBound {
				if o, proved := p.byUniqueness(s); proved {
					return o, nil
				}
			}
			if o, agree, failure := p.agreeSoFar(parts[i]); agree && !errors.Is(err, newton.ErrOpaque) {
				return o.Retold(value.Because(o.Reason() + "; there is no proof, as " + err.Error())), nil
			} else if agree || failure != nil {
				return o, failure
			}
		} else if proof != nil && s.Decidable() && !s.Exact() {
			return p.transcendentalIdentity(a, s, proof)
		} else if proof != nil {
			return p.identity(a, proof)
		} else if err != nil {
			return value.Outcome{}, err
		}
		if len(parts) > 1 || parts[i].Radical.Index > 1 {
			return value.Refuted(func() string { return "the difference is " + p.show(difference) }), nil
		}
		return value.Refuted(func() string { return p.firstDifference(a, b, s) }), nil
	})
}

// vanishes decides whether each coefficient is zero.
func (p Prover) vanishes(terms []value.NumericTerm) (value.Outcome, error) {
	return p.every(len(terms), func(i int) (value.Outcome, error) {
		zero, err := value.IsZero(p.ctx, terms[i].Coeff)
		return value.Decided(zero, func() string {
			return fmt.Sprintf("at %s the difference has %s", monomialName(terms[i].Monomial), p.show(terms[i].Coeff))
		}), err
	})
}

// agreeSoFar checks that a part of a difference has no term up to the bound.
func (p Prover) agreeSoFar(part surd.Term) (o value.Outcome, agree bool, err error) {
	s, last := part.Series, Reach(part.Series, p.bound)
	// A radical such as sqrt(x) raises each degree, here by one half.
	own := last - (part.Radical.Radicand().TotalDegree()+part.Radical.Index-1)/part.Radical.Index
	terms, err := s.Expand(p.ctx, own+1)
	if errors.Is(err, newton.ErrNotPowerSeries) {
		order, err := s.Valuation(p.ctx)
		if err == nil && order > own {
			err = limit.Undecided("the difference is no power series, but begins beyond the bound")
		}
		return o, false, err
	}
	if err != nil || !terms.IsZero() {
		return o, false, err
	}
	return value.Checked(value.Because("the two sides agree up to " + degreeName(s, last))), true, nil
}

func degreeName(s *newton.Series, n int) string {
	if len(s.Vars()) > 1 {
		return fmt.Sprintf("total degree %d", n)
	}
	return fmt.Sprintf("degree %d", n)
}

// Combination states a proof as data that is checked apart from the engine.
func Combination(proof *newton.Proof) certificate.Combination {
	c := certificate.Combination{Target: proof.Numerator, Multiplier: proof.Multiplier}
	for _, r := range proof.Relations {
		c.Terms = append(c.Terms, certificate.Term{Hypothesis: r.Poly, Cofactor: r.Cofactor})
	}
	return c
}

// sameFormula is the outcome for two sides that are written alike once they are worked out.
func (p Prover) sameFormula(side value.Value) value.Outcome {
	o := value.Proved(func() string {
		if _, err := value.AsFrac(p.ctx, side); err != nil {
			return "the two sides are the same rational function of the series that they are derived from"
		}
		return "both sides expand to " + p.show(side)
	})
	if f, ok := side.(value.Formula); ok {
		parts, _ := f.Surd(p.ctx)
		if s, ok := parts.Series(); ok && s.Decidable() && !s.Exact() {
			o.Findings[0].Evidence = []fmt.Stringer{certificateLines{"both sides are ", func() ([]string, error) { return dfinite.Format(p.ctx, s) }}}
		}
	}
	return o
}

// transcendentalIdentity is identity for a difference s that holds functions such as exp.
func (p Prover) transcendentalIdentity(side value.Value, s *newton.Series, proof *newton.Proof) (o value.Outcome, err error) {
	if proof.Argument != nil {
		o = value.Proved(proof.Argument.Summary)
	} else if o, err = p.identity(side, proof); err != nil {
		return o, err
	}
	o.Findings[0].Proofs = nil // which are of algebraic series alone
	o.Findings[0].Evidence = []fmt.Stringer{Vanishing{certificateLines{"", func() ([]string, error) { return dfinite.Explain(p.ctx, s, proof) }}, s, proof}}
	return o, nil
}

// certificateLines are written only if they are wanted.
type certificateLines struct {
	opening string
	write   func() ([]string, error)
}

func (c certificateLines) String() string {
	lines, err := c.write()
	if err != nil {
		return "the certificate was not written out: " + err.Error()
	}
	return c.opening + strings.Join(lines, "\n")
}

func (p Prover) identity(side value.Value, proof *newton.Proof) (value.Outcome, error) {
	equations := "the defining equation"
	if len(proof.Relations) > 1 {
		equations = fmt.Sprintf("the %d defining equations", len(proof.Relations))
	}
	var o value.Outcome
	switch {
	case proof.Numerator.IsZero():
		return p.sameFormula(side), nil
	case proof.Multiplier == nil:
		o = value.Proved(value.Because(fmt.Sprintf("by %s a nonzero difference would begin below degree %d, and it does not", equations, proof.Terms)))
	case !Combination(proof).Holds():
		return o, limit.Undecided("internal fault: a certificate fails its own check")
	case slices.ContainsFunc(proof.Relations, func(r newton.Relation) bool { return proof.Multiplier.Has(r.Symbol) }):
		o = value.Proved(value.Because("the difference, times a series that is seen not to vanish, reduces to 0 by " + equations))
	default:
		o = value.Proved(value.Because("the difference reduces to 0 by " + equations))
	}
	o.Findings[0].Proofs = []*newton.Proof{proof}
	return o, nil
}
