package prove

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A unique series is known by its terms, and as the only power series that passes a test.
type unique struct {
	*newton.Series
	passes func(context.Context, *newton.Series) (value.Outcome, error)
}

// Unique returns s, which is known by its terms, so that it is proved equal to any
// power series for which the test is proved.
func Unique(s *newton.Series, passes func(context.Context, *newton.Series) (value.Outcome, error)) *newton.Series {
	return newton.Defined(unique{s, passes})
}

func (u unique) Key() string { return "unique " + u.Formula().String() }

func (unique) ProveZero(context.Context, *newton.Series) (newton.Argument, error) {
	return nil, newton.ErrOpaque
}

// byUniqueness proves that s is zero, if that gives a unique series in closed form.
func (p Prover) byUniqueness(s *newton.Series) (value.Outcome, bool) {
	num := s.Formula().Num()
	for _, g := range s.Generators() {
		u, ok := g.Definition.(unique)
		if !ok || num.Degree(g.Symbol) != 1 {
			continue
		}
		part := func(p *poly.Poly) *newton.Series { return newton.Written(p.Frac(), s) }
		candidate, err := part(num.Coeff(g.Symbol, 0).Neg()).Quo(p.ctx, part(num.Lead(g.Symbol)))
		if err != nil || !candidate.Decidable() || !slices.Equal(candidate.Vars(), u.Vars()) || candidate.CheckPowerSeries(p.ctx) != nil {
			continue
		}
		if o, err := u.passes(p.ctx, candidate); err == nil && o.Holds && !o.Bounded {
			proof := o.Retold(func() string {
				return "the closed form that this gives solves the defining equation, whose solution is unique: " + o.Reason()
			})
			proof.Findings[0].Proofs = nil // they are not of the identity as it is stated
			return proof, true
		}
	}
	return value.Outcome{}, false
}
