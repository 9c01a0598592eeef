package checker

import (
	"cmp"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/singular"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// analysis returns the singularities of a power series in at most one variable.
func (e *evaluator) analysis(s *newton.Series) (*singular.Analysis, error) {
	return e.workspace.analyses.get(e.ctx, s.Formula().String(), func() (*singular.Analysis, error) {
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
	return e.workspace.asymptotics.get(e.ctx, an, func() (*singular.Asymptotics, error) { return an.Asymptotics(e.ctx) })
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

// sumAtPoint sums a series at a number for each variable. It sums over one
// variable last, whose coefficients must be polynomials in the others.
func (e *evaluator) sumAtPoint(s *newton.Series, point map[string]value) (value, error) {
	vars := s.Vars()
	if len(vars) == 1 {
		return e.sumAt(s, point[vars[0]])
	}
	var failure error
	for _, last := range vars {
		others := maps.Clone(point)
		delete(others, last)
		partial, err := e.substituteSeries(s, others, true)
		if err == nil {
			return e.substitute(partial, point, true)
		}
		if failure = err; !limit.IsUndecided(err) {
			break
		}
	}
	return nil, failure
}

// sumCoefficients applies if one variable of s is given a number and
// the rest stay, and s is a polynomial in those, as y*C(x) is at x = 1/5. Each
// of its coefficients is then summed.
func (e *evaluator) sumCoefficients(s *newton.Series, images map[string]value) (sum value, applies bool, err error) {
	var given, free []string
	for _, v := range s.Vars() {
		if name, _ := asVariable(e.ctx, cmp.Or(images[v], fromPoly(poly.Var(v)))); name == v {
			free = append(free, v)
		} else {
			given = append(given, v)
		}
	}
	if len(given) != 1 || !isNumber(images[given[0]]) || slices.ContainsFunc(free, func(v string) bool { return !s.PolynomialIn(v) }) {
		return nil, false, nil
	}
	y := poly.Var(free[0])
	if err := limit.Degree.Check(e.ctx, float64(s.Formula().Num().Degree(free[0])), "this polynomial"); err != nil {
		return nil, true, err
	}
	first, err := s.Subst(e.ctx, map[string]*newton.Series{free[0]: newton.FromPoly(poly.Int(0))})
	if err != nil {
		return nil, true, err
	}
	rest, err := s.Sub(e.ctx, first)
	if err != nil {
		return nil, true, err
	}
	if rest, err = rest.Quo(e.ctx, newton.FromPoly(y)); err != nil {
		return nil, true, err
	}
	parts, err := e.substitute(list{items: []value{fromSeries(first), fromSeries(rest)}}, images, true)
	if err != nil {
		return nil, true, err
	}
	if sum, err = multiply(e.ctx, parts.(list).items[1], fromPoly(y)); err == nil {
		sum, err = add(e.ctx, parts.(list).items[0], sum)
	}
	return sum, true, err
}
