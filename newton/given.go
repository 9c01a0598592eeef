package newton

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// A Given describes a power series that another method has found, with the
// facts that it has proved. They are trusted.
type Given struct {
	Vars []string
	// Finite lists variables in which each coefficient, with respect to the
	// others, is a polynomial. Any power series may be put for them.
	Finite []string
	// Terms is right in all degrees below n, where Finite variables do not count.
	Terms Expansion
	// Relation is a polynomial in Unknown that has the series as a simple root.
	// Without one the series is [Opaque].
	Relation *Series
	Unknown  string
	Jets     []Jet
}

// A Jet holds a series and its first derivatives by Variable, at Variable = Point.
type Jet struct {
	Variable string
	Point    *big.Rat
	Values   []*Series
}

// diff returns the jet of the derivative by v, which may have no values.
func (j Jet) diff(ctx context.Context, v string) (Jet, error) {
	if v == j.Variable {
		j.Values = j.Values[min(1, len(j.Values)):]
		return j, nil
	}
	j.Values = slices.Clone(j.Values)
	var err error
	for i := 0; i < len(j.Values) && err == nil; i++ {
		j.Values[i], err = j.Values[i].Diff(ctx, v)
	}
	return j, err
}

// Series returns the series that d describes.
func (d Given) Series(ctx context.Context) (*Series, error) {
	if d.Relation == nil {
		return d.attach(Opaque("given", d.Vars, d.expand)), nil
	}
	t := d.Relation.tower
	coeffs := d.Relation.frac.Num().Coeffs(d.Unknown)
	slices.Reverse(coeffs)
	zeros, _, err := t.firstNonzero(ctx, coeffs)
	if err != nil {
		return nil, err
	}
	coeffs = coeffs[zeros:]
	slices.Reverse(coeffs)
	p := poly.FromCoeffs(rootSymbol, coeffs)
	if !p.Has(rootSymbol) {
		return nil, errNotSimple
	}
	var root *Series
	if t = t.neededBy(p); len(t) > 0 {
		root, err = t.simpleRoot(ctx, p, d.expand)
	} else {
		root, err = composedRoot(ctx, p, nil, d.expand)
	}
	if err != nil {
		return nil, err
	}
	return d.attach(root), nil
}

var errNotSimple = limit.Undecided("the series is not seen to be a simple root of its equation")

// simpleRoot makes the generator for the root of p that has the terms approx.
func (t tower) simpleRoot(ctx context.Context, p *poly.Poly, approx Expansion) (*Series, error) {
	for n := 1; n <= 4*stare; n *= 2 {
		derivative, err := t.residual(ctx, p.Diff(rootSymbol), quotient{num: approx}, n)
		if err != nil {
			return nil, err
		}
		if derivative.IsZero() {
			continue
		}
		slope := derivative.Order()
		terms, err := approx(ctx, slope+1)
		if err != nil {
			return nil, err
		}
		g, err := newGenerator(ctx, p, t, truncation{terms, slope + 1}, slope, slope)
		if err != nil {
			return nil, err
		}
		return g.series(), nil
	}
	return nil, errNotSimple
}

// attach tells a newly made generator what d knows besides its relation.
func (d *Given) attach(s *Series) *Series {
	// One that is rational in its parents should stay so when they are composed.
	if g := s.generator(); g != nil && (len(d.Finite)+len(d.Jets) > 0 || s.Exact() && g.degree() == 1) {
		g.given = d
		if len(d.Jets) > 0 {
			g.source = d.expand
		}
	}
	return s
}

func (d *Given) expand(ctx context.Context, n int) (*poly.Poly, error) {
	terms, err := d.Terms(ctx, n)
	if err != nil {
		return nil, err
	}
	return terms.Truncate(n), nil
}

// A Generator is one of the series that another is written in.
type Generator struct {
	Symbol   string // as in [Series.Formula]
	Root     *Series
	Relation *poly.Poly // nil if it is not known to be algebraic
	Given    *Given     // nil unless more was given than a relation says

	Definition Definition // nil unless it is [Defined]
}

// Generators lists those of s, each after the ones in its relation.
func (s *Series) Generators() []Generator {
	all := make([]Generator, len(s.tower))
	for i, g := range s.tower {
		all[i] = Generator{g.symbol, g.series(), g.relation, g.given, g.definition}
	}
	return all
}

// admits reports whether g was given as finite in every variable with a large image.
func (g *generator) admits(sizes map[string]size) bool {
	return g.given != nil && !slices.ContainsFunc(g.vars, func(v string) bool {
		return sizes[v] == pole || sizes[v] == unit && !slices.Contains(g.given.Finite, v)
	})
}

// composeGiven substitutes power series, which are small unless their variable
// is Finite. Each coefficient is then a finite sum, so the relation is kept.
func (g *generator) composeGiven(ctx context.Context, images map[string]*Series) (*Series, error) {
	d := g.given
	for _, j := range d.Jets {
		if image := images[j.Variable]; image != nil && len(j.Values) > 0 && image.frac.Equal(poly.Const(j.Point).Frac()) {
			return j.Values[0].Compose(ctx, images)
		}
	}
	result, exact, ends := d.image(g.vars, images)
	if ends {
		return d.firstSlice(ctx, g.vars, images)
	}
	if !exact || !g.series().Exact() {
		return result.Series(ctx)
	}
	if s, err := g.composeRelation(ctx, result, images); !limit.IsUndecided(err) || ctx.Err() != nil {
		return s, err
	}
	// Several constants at once may make even the minimal polynomial vanish. One cannot.
	moved := slices.DeleteFunc(slices.Clone(g.vars), func(v string) bool { return images[v] == nil })
	if at := slices.IndexFunc(moved, func(v string) bool { return len(images[v].Vars()) == 0 }); at >= 0 && len(moved) > 1 {
		first, err := g.composeGiven(ctx, map[string]*Series{moved[at]: images[moved[at]]})
		if err != nil {
			return nil, err
		}
		return first.Compose(ctx, images)
	}
	p, err := g.series().minPoly(ctx)
	if err != nil {
		return nil, err
	}
	root, err := composedRoot(ctx, p, images, result.expand)
	if err != nil {
		return nil, err
	}
	return result.attach(root), nil
}

// image describes the series after the substitution, without a relation. It says
// whether the images are exact, and whether all but the Finite variables become 0.
func (d *Given) image(vars []string, images map[string]*Series) (result Given, exact, ends bool) {
	exact, ends = true, true
	var brought []string
	monomials := map[string]*poly.Poly{}
	for _, v := range vars {
		image := images[v]
		ends = ends && (slices.Contains(d.Finite, v) || image != nil && image.frac.IsZero())
		if image == nil {
			result.Vars = append(result.Vars, v)
			continue
		}
		exact, brought = exact && image.Exact(), append(brought, image.Vars()...)
		if p, ok := image.frac.Poly(); ok && p.Len() <= 1 && len(image.tower) == 0 && monomials != nil {
			monomials[v] = p
		} else {
			monomials = nil
		}
	}
	for _, v := range result.Vars {
		if monomials != nil && slices.Contains(d.Finite, v) && !slices.Contains(brought, v) {
			result.Finite = append(result.Finite, v)
		}
	}
	result.Vars = append(result.Vars, brought...)
	result.Terms = func(ctx context.Context, n int) (*poly.Poly, error) {
		outer, err := d.Terms(ctx, n)
		if err != nil {
			return nil, err
		}
		if monomials != nil {
			return outer.Subst(monomials), nil
		}
		return evaluateAt(ctx, outer, images, n)
	}
	return result, exact, ends
}

// firstSlice substitutes in the polynomial that is left when all but the Finite variables are 0.
func (d *Given) firstSlice(ctx context.Context, vars []string, images map[string]*Series) (*Series, error) {
	terms, err := d.Terms(ctx, 1)
	if err != nil {
		return nil, err
	}
	for _, v := range vars {
		if !slices.Contains(d.Finite, v) {
			terms = terms.Coeff(v, 0)
		}
	}
	return tower(nil).replace(ctx, terms, images)
}

// composeRelation finds the image as a root of the substituted relation, which
// is far smaller than the minimal polynomial.
func (g *generator) composeRelation(ctx context.Context, result Given, images map[string]*Series) (*Series, error) {
	all := maps.Clone(images)
	var err error
	for _, parent := range g.parents.usedBy(g.relation) {
		if all[parent.symbol], err = parent.series().Compose(ctx, images); err != nil {
			return nil, err
		}
	}
	result.Unknown = rootSymbol
	if result.Relation, err = tower(nil).replace(ctx, g.relation.Rename(map[string]string{g.symbol: rootSymbol}), all); err != nil {
		return nil, err
	}
	return result.Series(ctx)
}

// diffGiven returns the derivative of g, with all that is given of g carried
// over. The derivatives of its parents are known.
func (g *generator) diffGiven(ctx context.Context, v string, derivatives map[string]*Series) (*Series, error) {
	d := g.given
	result := Given{Vars: g.vars, Finite: d.Finite, Unknown: rootSymbol}
	result.Terms = func(ctx context.Context, n int) (*poly.Poly, error) {
		terms, err := d.Terms(ctx, n+1)
		if err != nil {
			return nil, err
		}
		return terms.Diff(v), nil
	}
	for _, j := range d.Jets {
		derivative, err := j.diff(ctx, v)
		if err != nil {
			return nil, err
		}
		result.Jets = append(result.Jets, derivative)
	}
	if g.relation != nil {
		all := maps.Clone(derivatives)
		all[g.symbol] = FromPoly(poly.Var(rootSymbol))
		var err error
		if result.Relation, err = g.series().tower.chain(ctx, g.relation.Frac(), v, all); err != nil {
			return nil, err
		}
	}
	return result.Series(ctx)
}
