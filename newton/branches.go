package newton

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// Branches returns every power series with rational coefficients that is a root
// of p in unknown. The other variables of p are those of the series.
func Branches(ctx context.Context, p *poly.Poly, unknown string) ([]*Series, error) {
	if p.IsZero() {
		return nil, errors.New("every series is a root of the zero polynomial")
	}
	if err := limit.Degree.Check(ctx, float64(p.Degree(unknown)), "this equation"); err != nil {
		return nil, err
	}
	factors, err := factorsWith(ctx, p.Rename(map[string]string{unknown: rootSymbol}), rootSymbol)
	if err != nil {
		return nil, err
	}
	var all []*Series
	for _, f := range factors {
		branches, err := irreducibleBranches(ctx, f)
		if err != nil {
			return nil, err
		}
		all = append(all, branches...)
	}
	return all, nil
}

func linearRoot(ctx context.Context, p *poly.Poly) (*poly.Frac, error) {
	return poly.NewFrac(ctx, p.Coeff(rootSymbol, 0).Neg(), p.Coeff(rootSymbol, 1))
}

func irreducibleBranches(ctx context.Context, p *poly.Poly) ([]*Series, error) {
	if p.Degree(rootSymbol) == 1 {
		f, err := linearRoot(ctx, p)
		if err != nil || !isUnit(f.Den()) {
			return nil, err
		}
		return []*Series{FromFrac(f)}, nil
	}
	starts, err := separate(ctx, p, poly.Int(0), 0)
	if err != nil {
		return nil, err
	}
	var branches []*Series
	for _, start := range starts {
		g, err := newGenerator(ctx, p, nil, start.truncation, start.slope, start.precision-1)
		if err == nil {
			err = g.provePolynomialTerms(ctx)
		}
		if err == nil {
			branches = append(branches, g.series())
		} else if !errors.Is(err, ErrNotPowerSeries) {
			return nil, err
		}
	}
	return branches, nil
}

// A start is the beginning of exactly one root.
type start struct {
	truncation
	slope int
}

// separate finds the roots prefix + Y with Y of order k or more, given the
// equation p for Y. The part of Y of degree k is a root of the terms of p of
// least weight, where Y weighs k. A simple root of those extends in one way
// (Hensel); a multiple one is followed until the squarefree p splits it.
func separate(ctx context.Context, p, prefix *poly.Poly, k int) ([]start, error) {
	coeffs := p.Coeffs(rootSymbol)
	weight := math.MaxInt
	for i, c := range coeffs {
		if !c.IsZero() {
			weight = min(weight, c.Order()+i*k)
		}
	}
	for i, c := range coeffs {
		coeffs[i] = c.Truncate(max(weight-i*k+1, 0))
	}
	edge, err := poly.Factorize(ctx, poly.FromCoeffs(rootSymbol, coeffs))
	if err != nil {
		return nil, err
	}
	var starts []start
	for _, f := range edge.Factors {
		if f.Poly.Degree(rootSymbol) != 1 {
			continue
		}
		part, ok := f.Poly.Coeff(rootSymbol, 0).Neg().Div(f.Poly.Coeff(rootSymbol, 1))
		if !ok {
			continue
		}
		if f.Power == 1 {
			starts = append(starts, start{truncation{prefix.Add(part), k + 1}, weight - k})
			continue
		}
		if err := limit.Degree.Check(ctx, float64(k), "the contact between the branches of this equation"); err != nil {
			return nil, err
		}
		more, err := separate(ctx, shift(p, rootSymbol, part), prefix.Add(part), k+1)
		if err != nil {
			return nil, err
		}
		starts = append(starts, more...)
	}
	return starts, ctx.Err()
}

func shift(p *poly.Poly, v string, by *poly.Poly) *poly.Poly {
	return p.Subst(map[string]*poly.Poly{v: poly.Var(v).Add(by)})
}

// provePolynomialTerms shows that the root is a power series. In several
// variables Newton's method divides by a form, so that late terms could be
// rational functions, as in the square root of x^2 + y^100.
//
// With c0 + c1*Y + ... the relation about a prefix and u = c0/c1, put Y = -u*V.
// If u is a power series, and each c_i*u^(i-1)/c1 one without constant term,
// then V is a power series by the implicit function theorem.
func (g *generator) provePolynomialTerms(ctx context.Context) error {
	if g.slope == 0 || len(g.vars) == 1 {
		return nil
	}
	for extra := 1; extra <= 8; extra *= 2 {
		prefix, err := g.expand(ctx, g.slope+extra)
		if err != nil {
			return err
		}
		if ok, err := contracts(ctx, shift(g.relation, g.symbol, prefix).Coeffs(g.symbol)); ok || err != nil {
			return err
		}
	}
	if _, err := g.expand(ctx, g.slope+2*stare); err != nil {
		return err
	}
	return limit.Undecided("the equation is singular at the origin, and no method shows whether one of its roots is a power series")
}

func contracts(ctx context.Context, c []*poly.Poly) (bool, error) {
	u, err := poly.NewFrac(ctx, c[0], c[1])
	if err != nil || !isUnit(u.Den()) {
		return false, err
	}
	power := poly.Int(1)
	for _, coeff := range c[2:] {
		power = power.Mul(u.Num())
		e, err := poly.NewFrac(ctx, coeff.Mul(power), c[1])
		if err != nil || !isUnit(e.Den()) || isUnit(e.Num()) {
			return false, err
		}
	}
	return true, nil
}

// standalone rewrites s as a rational function or as one generator, and fails
// with [ErrNotPowerSeries] unless it is a power series.
func (s *Series) standalone(ctx context.Context) (*Series, error) {
	if g := s.generator(); g != nil && g.absolute() {
		return s, nil
	}
	if _, err := s.Expand(ctx, glance); err != nil {
		return nil, err
	}
	p, err := s.minPoly(ctx)
	if err != nil {
		return nil, err
	}
	root, err := IrreducibleRoot(ctx, p, rootSymbol, s.Expand)
	if err != nil {
		return nil, err
	}
	if g := root.generator(); g != nil {
		if plain, err := s.plainlyPowerSeries(ctx); plain || err != nil {
			return root, err
		}
		return root, g.provePolynomialTerms(ctx)
	}
	_, err = root.Expand(ctx, 1)
	return root, err
}

// plainlyPowerSeries reports whether the first terms show that s is a power series.
func (s *Series) plainlyPowerSeries(ctx context.Context) (bool, error) {
	if _, err := s.Expand(ctx, 1); err != nil {
		return false, err
	}
	den, err := s.tower.expand(ctx, s.frac.Den(), 1)
	return err == nil && (!den.IsZero() || len(s.Vars()) == 1), err
}

// CheckPowerSeries returns nil if s is a power series and [ErrNotPowerSeries] if it is not.
func (s *Series) CheckPowerSeries(ctx context.Context) error {
	plain, err := s.plainlyPowerSeries(ctx)
	if !plain && err == nil && s.tower.hasGiven() {
		plain, err = s.isDifference(ctx)
	}
	if !plain && err == nil && !s.Exact() {
		return s.checkInexactQuotient(ctx)
	}
	if !plain && err == nil {
		_, err = s.standalone(ctx)
	}
	return err
}

func without(names []string, name string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(n string) bool { return n == name })
}
