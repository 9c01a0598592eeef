package newton

import (
	"context"
	"errors"
	"maps"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
)

// A size says how a series behaves at the origin.
type size int

const (
	small size = iota // a power series without constant term
	unit              // one with a constant term
	pole              // no power series
)

func (s *Series) size(ctx context.Context) (size, error) {
	if err := s.CheckPowerSeries(ctx); errors.Is(err, ErrNotPowerSeries) {
		return pole, nil
	} else if err != nil {
		return pole, err
	}
	constant, err := s.Expand(ctx, 1)
	if err != nil || constant.IsZero() {
		return small, err
	}
	return unit, nil
}

var errNotSummable = limit.Undecided("something with a constant term or a pole is put into a series, and no method shows that each coefficient is then a finite sum")

// substLarge substitutes images that are not all small. It tries s as it is
// written, and then as the root of its minimal polynomial.
func (s *Series) substLarge(ctx context.Context, images map[string]*Series) (*Series, error) {
	result, err := s.substSummable(ctx, images)
	if len(s.tower) == 0 || !s.Exact() && s.Decidable() && errors.Is(err, errNotSummable) || !errors.Is(err, errNotSummable) && !errors.Is(err, poly.ErrDivisionByZero) {
		return result, err
	}
	failure := err
	if s, err = s.standalone(ctx); errors.Is(err, ErrNotPowerSeries) {
		return nil, failure
	} else if err != nil {
		return nil, err
	}
	return s.substSummable(ctx, images)
}

// A summation is a substitution under way. Each generator is written r + Z,
// where the polynomial r is what is left when the variables with small images
// are 0. If Z is a power series in monomials whose images are small, with
// coefficients that are polynomials in monomials whose images are power series,
// then the substitution adds finitely many terms to each coefficient, and so
// respects the relation.
type summation struct {
	images map[string]*Series    // of the variables
	sizes  map[string]size       // of those; a variable that stays is small
	shifts map[string]*poly.Poly // r + Z for each symbol, with Z called by the same symbol
	rests  map[string]*Series    // the images of the variables and of each Z
}

func (s *Series) substSummable(ctx context.Context, images map[string]*Series) (*Series, error) {
	m := &summation{images: images, sizes: map[string]size{}, shifts: map[string]*poly.Poly{}, rests: maps.Clone(images)}
	var err error
	for v, image := range images {
		if m.sizes[v], err = image.size(ctx); err != nil {
			return nil, err
		}
	}
	all := maps.Clone(images)
	for _, g := range s.tower {
		if all[g.symbol], err = m.generator(ctx, g); err != nil {
			return nil, err
		}
	}
	if den := s.frac.Den(); m.anyLarge(s.tower.neededBy(den).varsOf(den)) {
		_, den = splitMonomial(den.Subst(m.shifts))
		if err := m.checkUnit(ctx, den); err != nil {
			return nil, err
		}
	}
	return s.replace(ctx, all)
}

func (m *summation) anyLarge(vars []string) bool {
	return slices.ContainsFunc(vars, func(v string) bool { return m.sizes[v] != small })
}

// generator returns the image of g, whose parents have theirs.
func (m *summation) generator(ctx context.Context, g *generator) (*Series, error) {
	origin := map[string]*Series{}
	for _, v := range g.vars {
		if m.sizes[v] == small {
			origin[v] = FromPoly(poly.Int(0))
		}
	}
	first, err := g.series().Subst(ctx, origin)
	if err != nil {
		return nil, err
	}
	r, ok := first.frac.Poly()
	if !ok || len(first.tower) > 0 {
		return nil, errNotSummable
	}
	m.shifts[g.symbol] = r.Add(poly.Var(g.symbol))
	start, err := tower(nil).replace(ctx, r, m.images)
	if err != nil {
		return nil, err
	}
	image := g.series()
	if m.anyLarge(g.vars) && !g.admits(m.sizes) && g.definition == nil {
		image, err = m.root(ctx, g, start)
	} else if slices.ContainsFunc(g.vars, func(v string) bool { return m.images[v] != nil }) {
		image, err = g.compose(ctx, m.images)
	}
	if err != nil {
		return nil, err
	}
	m.rests[g.symbol], err = image.Sub(ctx, start)
	return image, err
}

// root returns the image of g, given that of its r. The relation must read
// c0 + c1*Z + ... with c0 small and c1 a unit: Z is then a fixed point, before
// the substitution and after it.
func (m *summation) root(ctx context.Context, g *generator, start *Series) (*Series, error) {
	p, err := g.series().minPoly(ctx)
	if err != nil {
		return nil, err
	}
	if size, err := start.size(ctx); err != nil {
		return nil, err
	} else if size == pole {
		return nil, errNotSummable
	}
	var coeffs []*Series
	for k, c := range g.relation.Subst(m.shifts).Coeffs(g.symbol) {
		switch k {
		case 0:
			err = m.checkTerms(ctx, c, small)
		case 1:
			err = m.checkUnit(ctx, c)
		default:
			err = m.checkTerms(ctx, c, unit)
		}
		if err != nil {
			return nil, err
		}
		image, err := tower(nil).replace(ctx, c, m.rests)
		if err != nil {
			return nil, err
		}
		coeffs = append(coeffs, image)
	}
	return composedRoot(ctx, p, m.images, func(ctx context.Context, n int) (*poly.Poly, error) { return fixedPointAbove(ctx, start, coeffs, n) })
}

// fixedPointAbove expands start plus the small root of the polynomial with those coefficients.
func fixedPointAbove(ctx context.Context, start *Series, coeffs []*Series, n int) (*poly.Poly, error) {
	terms := make([]*poly.Poly, len(coeffs))
	for k, c := range coeffs {
		var err error
		if terms[k], err = c.Expand(ctx, n); err != nil {
			return nil, err
		}
	}
	nearby := &generator{symbol: rootSymbol, relation: poly.FromCoeffs(rootSymbol, terms)}
	nearby.known.Store(&truncation{poly.Int(0), 1})
	root, err := nearby.expand(ctx, n)
	if err != nil {
		return nil, err
	}
	first, err := start.Expand(ctx, n)
	if err != nil {
		return nil, err
	}
	return first.Add(root), nil
}

// checkUnit makes sure that p is a nonzero constant plus terms with small images.
func (m *summation) checkUnit(ctx context.Context, p *poly.Poly) error {
	if !isUnit(p) {
		return errNotSummable
	}
	return m.checkTerms(ctx, p.Sub(p.Truncate(1)), small)
}

// checkTerms makes sure that the image of no term of p is larger than most.
func (m *summation) checkTerms(ctx context.Context, p *poly.Poly, most size) error {
	for term := range p.Terms() {
		if size, err := m.sizeOf(ctx, poly.FromTerms(p.Vars(), []poly.Term{{Coeff: big.NewRat(1, 1), Exps: term.Exps}})); err != nil {
			return err
		} else if size > most {
			return errNotSummable
		}
	}
	return nil
}

// sizeOf bounds the size of the image of a monomial. Each Z in it is small, but
// by an unknown amount, so it cannot make up for a pole.
func (m *summation) sizeOf(ctx context.Context, monomial *poly.Poly) (size, error) {
	least, greatest := unit, small
	for _, v := range monomial.Vars() {
		least, greatest = min(least, m.sizes[v]), max(greatest, m.sizes[v])
	}
	if greatest != pole {
		return least, nil
	}
	variables, symbols := splitMonomial(monomial)
	image, err := tower(nil).replace(ctx, variables, m.images)
	if err != nil {
		return pole, err
	}
	size, err := image.size(ctx)
	if size == unit && symbols.TotalDegree() > 0 {
		size = small
	}
	return size, err
}
