package newton

import (
	"context"
	"errors"
	"maps"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// Subst replaces variables by series, all at once. A variable that stands only
// outside the generators may be given any value, as in a rational function. For
// the others it is [Series.Compose].
func (s *Series) Subst(ctx context.Context, images map[string]*Series) (*Series, error) {
	return s.substitute(ctx, images, s.tower.varsOf())
}

// Compose replaces variables by series in the expansion of s, all at once. If an
// image has a constant term or a pole, it must be shown that each coefficient of
// the result is a finite sum; or else the error is one of [limit.Undecided].
func (s *Series) Compose(ctx context.Context, images map[string]*Series) (*Series, error) {
	return s.substitute(ctx, images, s.Vars())
}

// substitute is Compose if one of formal has a large image.
func (s *Series) substitute(ctx context.Context, images map[string]*Series, formal []string) (*Series, error) {
	images = maps.Clone(images)
	vars := s.Vars()
	maps.DeleteFunc(images, func(v string, image *Series) bool {
		return !slices.Contains(vars, v) || image.frac.Equal(poly.Var(v).Frac())
	})
	if len(images) == 0 {
		return s, nil
	}
	if s.tower.hasGiven() {
		if result, err := s.substDifference(ctx, images); result != nil || err != nil {
			return result, err
		}
	}
	for _, v := range formal {
		if image := images[v]; image != nil {
			if size, err := image.size(ctx); err != nil {
				return nil, err
			} else if size != small {
				return s.substLarge(ctx, images)
			}
		}
	}
	result, err := s.substSmall(ctx, images)
	if !errors.Is(err, poly.ErrDivisionByZero) || len(s.tower) == 0 {
		return result, err
	}
	// The denominator became zero, but s may be a power series all the same.
	if !s.Exact() {
		return s.substRemovable(ctx, images)
	}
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
	return s.replace(ctx, all)
}

// replace substitutes in s formally, for variables and symbols alike.
func (s *Series) replace(ctx context.Context, images map[string]*Series) (*Series, error) {
	num, err := s.tower.replace(ctx, s.frac.Num(), images)
	if err != nil {
		return nil, err
	}
	den, err := s.tower.replace(ctx, s.frac.Den(), images)
	if err != nil {
		return nil, err
	}
	return num.Quo(ctx, den)
}

// replace substitutes in p formally, for variables and symbols alike.
func (t tower) replace(ctx context.Context, p *poly.Poly, images map[string]*Series) (*Series, error) {
	fracs := map[string]*poly.Frac{}
	for v, image := range images {
		fracs[v], t = &image.frac, t.merge(image.tower)
	}
	f, err := p.Frac().Subst(ctx, fracs)
	if err != nil {
		return nil, err
	}
	return over(f, t), nil
}

func (g *generator) compose(ctx context.Context, images map[string]*Series) (*Series, error) {
	if g.definition != nil {
		return g.definition.Compose(ctx, images)
	}
	if g.given != nil {
		return g.composeGiven(ctx, images)
	}
	exact, decidable := g.series().Exact(), g.series().Decidable()
	var vars []string
	for _, v := range g.vars {
		if image := images[v]; image != nil {
			vars, exact = append(vars, image.Vars()...), exact && image.Exact()
			decidable = decidable && image.Decidable()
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
	if !exact && decidable {
		if s, err := g.composeRelation(ctx, Given{Vars: vars, Terms: approx}, images); !limit.IsUndecided(err) {
			return s, err
		}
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
	return IrreducibleRoot(ctx, p, rootSymbol, approx)
}
