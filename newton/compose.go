package newton

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/limit"
	"github.com/gfverify/gfverify/poly"
)

// Subst replaces variables by series, all at once. Inside a generator an image
// must be a power series, and may have a constant term only where each
// coefficient is a polynomial in that variable.
func (s *Series) Subst(ctx context.Context, images map[string]*Series) (*Series, error) {
	images = maps.Clone(images)
	vars := s.Vars()
	maps.DeleteFunc(images, func(v string, image *Series) bool {
		return !slices.Contains(vars, v) || image.frac.Equal(poly.Var(v).Frac())
	})
	if len(images) == 0 {
		return s, nil
	}
	var shifted []string
	for _, v := range s.tower.varsOf() {
		if image := images[v]; image != nil {
			if err := image.CheckPowerSeries(ctx); err != nil {
				return nil, fmt.Errorf("in what is put for %s: %w", v, err)
			}
			constant, err := image.Expand(ctx, 1)
			if err != nil {
				return nil, err
			}
			if !constant.IsZero() {
				shifted = append(shifted, v)
			}
		}
	}
	if len(shifted) > 0 {
		return s.substShifted(ctx, images, shifted)
	}
	result, err := s.substSmall(ctx, images)
	if !errors.Is(err, poly.ErrDivisionByZero) || len(s.tower) == 0 {
		return result, err
	}
	// The denominator became zero, but s may be a power series all the same.
	if s, err = s.standalone(ctx); errors.Is(err, ErrNotPowerSeries) {
		return nil, poly.ErrDivisionByZero
	} else if err != nil {
		return nil, err
	}
	return s.substSmall(ctx, images)
}

// substSmall substitutes images that put no constant term into a generator.
// That is a ring homomorphism, so it acts on each generator alone.
func (s *Series) substSmall(ctx context.Context, images map[string]*Series) (*Series, error) {
	all := maps.Clone(images)
	for _, g := range s.tower.usedBy(s.frac.Num(), s.frac.Den()) {
		if slices.ContainsFunc(g.vars, func(v string) bool { return images[v] != nil }) {
			var err error
			if all[g.symbol], err = g.compose(ctx, images); err != nil {
				return nil, err
			}
		}
	}
	num, err := s.tower.replace(ctx, s.frac.Num(), all)
	if err != nil {
		return nil, err
	}
	den, err := s.tower.replace(ctx, s.frac.Den(), all)
	if err != nil {
		return nil, err
	}
	return num.Quo(ctx, den)
}

// replace substitutes in p formally, for variables and symbols alike.
func (t tower) replace(ctx context.Context, p *poly.Poly, images map[string]*Series) (*Series, error) {
	fracs := map[string]*poly.Frac{}
	for v, image := range images {
		fracs[v], t = image.frac, t.merge(image.tower)
	}
	f, err := p.Frac().Subst(ctx, fracs)
	if err != nil {
		return nil, err
	}
	return over(f, t), nil
}

func (g *generator) compose(ctx context.Context, images map[string]*Series) (*Series, error) {
	exact := g.series().Exact()
	var vars []string
	for _, v := range g.vars {
		if image := images[v]; image != nil {
			vars, exact = append(vars, image.Vars()...), exact && image.Exact()
		} else {
			vars = append(vars, v)
		}
	}
	approx := func(ctx context.Context, n int) (*poly.Poly, error) {
		outer, err := g.expand(ctx, n)
		if err != nil {
			return nil, err
		}
		return evaluateAt(ctx, outer, images, n)
	}
	if len(vars) == 0 {
		constant, err := approx(ctx, 1)
		if err != nil {
			return nil, err
		}
		return FromPoly(constant), nil
	}
	if !exact {
		return Opaque("composite", vars, approx), nil
	}
	p, err := g.series().minPoly(ctx)
	if err != nil {
		return nil, err
	}
	return composedRoot(ctx, p, images, approx)
}

// evaluateAt substitutes series in a polynomial and keeps the degrees below n.
func evaluateAt(ctx context.Context, p *poly.Poly, images map[string]*Series, n int) (*poly.Poly, error) {
	values := map[string]*poly.Poly{}
	for _, v := range p.Vars() {
		if image := images[v]; image != nil {
			var err error
			if values[v], err = image.Expand(ctx, n); err != nil {
				return nil, err
			}
		}
	}
	return evaluate(ctx, p, values, n)
}

// composedRoot returns the root, with the terms approx, of p after the substitution.
func composedRoot(ctx context.Context, p *poly.Poly, images map[string]*Series, approx Expansion) (*Series, error) {
	equation, err := tower(nil).replace(ctx, p, images)
	if err != nil {
		return nil, err
	}
	if !equation.Exact() {
		return nil, ErrOpaque
	}
	p = equation.frac.Num()
	if _, nonzero, err := equation.tower.firstNonzero(ctx, p.Coeffs(rootSymbol)); err != nil {
		return nil, err
	} else if nonzero == nil {
		return nil, limit.Undecided("the substitution makes the equation of this series vanish; substitute one variable at a time")
	}
	if p, err = equation.tower.descend(ctx, p, quotient{num: approx}); err != nil {
		return nil, err
	}
	return Root(ctx, p, rootSymbol, approx)
}

// substShifted substitutes images that have a constant term for the variables
// in shifted. Setting the others to 0 leaves a series r in those. If r is a
// polynomial, and the derivative of the equation there a nonzero constant, then
// Newton's method never divides by them, and every coefficient is a polynomial.
func (s *Series) substShifted(ctx context.Context, images map[string]*Series, shifted []string) (*Series, error) {
	s, err := s.standalone(ctx)
	if err != nil {
		return nil, err
	}
	g := s.generator()
	if g == nil {
		return s.Subst(ctx, images)
	}
	refusal := limit.Undecided("a series with a constant term is put for %s, and no method shows that the coefficients are polynomials in that",
		strings.Join(shifted, " and "))
	origin, zeros := map[string]*Series{}, map[string]*poly.Poly{}
	for _, v := range g.vars {
		if slices.Contains(shifted, v) {
			continue
		}
		origin[v], zeros[v] = FromPoly(poly.Int(0)), poly.Int(0)
		if constant, err := evaluateAt(ctx, poly.Var(v), images, 1); err != nil || !constant.IsZero() {
			return nil, errors.Join(err, refusal)
		}
	}
	first, err := s.Subst(ctx, origin)
	if err != nil {
		return nil, err
	}
	r, ok := first.frac.Poly()
	if !ok || len(first.tower) > 0 {
		return nil, refusal
	}
	zeros[g.symbol] = r
	if c, ok := g.relation.Diff(g.symbol).Subst(zeros).Constant(); !ok || c.Sign() == 0 {
		return nil, refusal
	}
	p := g.relation.Rename(map[string]string{g.symbol: rootSymbol})
	// The equation stays regular at the origin, so its first terms fix those of the root.
	approx := func(ctx context.Context, n int) (*poly.Poly, error) {
		equation, err := evaluateAt(ctx, p, images, n+p.Degree(rootSymbol))
		if err != nil {
			return nil, err
		}
		constant, err := evaluateAt(ctx, r, images, 1)
		if err != nil {
			return nil, err
		}
		nearby := &generator{symbol: rootSymbol, relation: equation}
		nearby.known.Store(&truncation{constant, 1})
		return nearby.expand(ctx, n)
	}
	return composedRoot(ctx, p, images, approx)
}
