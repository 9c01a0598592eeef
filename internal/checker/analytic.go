package checker

import (
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/singular"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// analysis returns the singularities of a power series in at most one variable.
func (e *evaluator) analysis(s *newton.Series) (*singular.Analysis, error) {
	return e.session.analyses.get(e.ctx, s.Formula().String(), func() (*singular.Analysis, error) {
		b := singular.Branch{X: "x", Y: "y", Terms: s.Terms}
		if vars := s.Vars(); len(vars) == 1 {
			b.X = vars[0]
		}
		if b.X == b.Y {
			b.Y = "z"
		}
		var err error
		if b.Poly, err = s.MinPoly(e.ctx, b.Y); err != nil {
			return nil, err
		}
		return singular.Analyze(e.ctx, b)
	})
}

func (e *evaluator) asymptotics(s *newton.Series) (*singular.Asymptotics, error) {
	an, err := e.analysis(s)
	if err != nil {
		return nil, err
	}
	return e.session.asymptotics.get(e.ctx, an, func() (*singular.Asymptotics, error) { return an.Asymptotics(e.ctx) })
}

// sumAt returns the sum of a series in one variable, which may have a pole at
// the origin, at a number.
func (e *evaluator) sumAt(s *newton.Series, point value) (value, error) {
	x, err := asNumber(e.ctx, point)
	if err != nil {
		return nil, err
	}
	first, err := s.Expand(e.ctx, 1)
	if errors.Is(err, newton.ErrNotPowerSeries) {
		order, err := s.Valuation(e.ctx)
		if err != nil {
			return nil, err
		}
		scale, err := power(e.ctx, point, big.NewRat(int64(order), 1))
		if err != nil {
			return nil, err
		}
		if s, err = s.Mul(e.ctx, newton.FromPoly(poly.Var(s.Vars()[0]).Pow(-order))); err != nil {
			return nil, err
		}
		sum, err := e.sumAt(s, point)
		if err != nil {
			return nil, err
		}
		return multiply(e.ctx, sum, scale)
	}
	if err != nil {
		return nil, err
	}
	if r, ok := x.Rational(); ok && r.Sign() == 0 {
		return fromPoly(first), nil
	}
	an, err := e.analysis(s)
	if err != nil {
		return nil, err
	}
	return wrap(fromNumber)(an.Sum(e.ctx, x))
}
