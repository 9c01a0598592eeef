package newton

import (
	"context"
	"errors"
	"maps"
	"math"
	"slices"

	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// Candidates returns distinct tuples among which lies every way to make all the
// equations zero with power series for the unknowns, which are variables of the
// equations outside their generators. The auxiliary unknowns, such as radicals,
// need not be power series and are eliminated. The caller tests the tuples.
func Candidates(ctx context.Context, equations []*Series, unknowns, auxiliary []string) ([][]*Series, error) {
	s := &system{auxiliary: auxiliary}
	var polys []*poly.Poly
	for _, equation := range equations {
		if s.tower = s.tower.merge(equation.tower); !equation.frac.IsZero() {
			polys = append(polys, equation.frac.Num())
		}
	}
	all := slices.Concat(auxiliary, unknowns)
	switch {
	case s.tower.opaque():
		return nil, ErrOpaque
	case slices.ContainsFunc(s.tower.varsOf(), func(v string) bool { return slices.Contains(all, v) }):
		return nil, errors.New("an unknown stands inside another series")
	case len(polys) < len(all):
		return nil, errors.New("there are too few equations to determine the unknown series")
	}
	if err := s.findOrigin(ctx, polys, all); err != nil {
		return nil, err
	}
	found, err := s.solve(ctx, polys, all)
	if err != nil {
		return nil, err
	}
	var candidates [][]*Series
	for _, values := range found {
		tuple := make([]*Series, len(unknowns))
		for i, u := range unknowns {
			tuple[i] = values[u]
		}
		if seen, err := containsTuple(ctx, candidates, tuple); err != nil {
			return nil, err
		} else if !seen {
			candidates = append(candidates, tuple)
		}
	}
	return candidates, nil
}

func containsTuple(ctx context.Context, tuples [][]*Series, tuple []*Series) (bool, error) {
	for _, other := range tuples {
		same := true
		for i := 0; same && i < len(tuple); i++ {
			difference, err := tuple[i].Sub(ctx, other[i])
			if err != nil {
				return false, err
			}
			if same, err = difference.IsZero(ctx); err != nil {
				return false, err
			}
		}
		if same {
			return true, nil
		}
	}
	return false, nil
}

type system struct {
	tower     tower
	auxiliary []string
	origin    map[string]*poly.Poly // the constant terms that are known beforehand
}

type assignment map[string]*Series

// findOrigin collects the constant terms that some equation forces.
func (s *system) findOrigin(ctx context.Context, equations []*poly.Poly, unknowns []string) error {
	var err error
	if s.origin, err = s.tower.expansions(ctx, 1); err != nil {
		return err
	}
	for _, v := range s.tower.varsOf(equations...) {
		if !slices.Contains(unknowns, v) {
			s.origin[v] = poly.Int(0)
		}
	}
	for range unknowns {
		for _, equation := range equations {
			p := s.atOrigin(equation)
			if vars := p.Vars(); len(vars) == 1 && p.Degree(vars[0]) == 1 {
				s.origin[vars[0]], _ = p.Coeff(vars[0], 0).Neg().Div(p.Lead(vars[0]))
			}
		}
	}
	return nil
}

// atOrigin gives the constant term of p, or 0 if an auxiliary unknown, which
// may have a pole, hides it.
func (s *system) atOrigin(p *poly.Poly) *poly.Poly {
	if slices.ContainsFunc(s.auxiliary, p.Has) {
		return poly.Int(0)
	}
	return p.Subst(s.origin)
}

// solve splits each equation into its factors, and then eliminates.
func (s *system) solve(ctx context.Context, equations []*poly.Poly, unknowns []string) ([]assignment, error) {
	choices := [][]*poly.Poly{nil}
	for _, equation := range equations {
		factors, trivial, err := s.ways(ctx, equation, unknowns)
		if err != nil {
			return nil, err
		}
		if trivial {
			continue
		}
		var longer [][]*poly.Poly
		for _, choice := range choices {
			for _, f := range factors {
				longer = append(longer, append(slices.Clone(choice), f))
			}
		}
		if err := limit.States.Check(ctx, float64(len(longer)), "the number of cases in this system"); err != nil {
			return nil, err
		}
		choices = longer
	}
	var all []assignment
	for _, choice := range choices {
		found, err := s.eliminate(ctx, choice, unknowns)
		if err != nil {
			return nil, err
		}
		all = append(all, found...)
	}
	return all, nil
}

// ways returns the factors of an equation that may vanish, or says that the
// equation holds whatever the unknowns are.
func (s *system) ways(ctx context.Context, equation *poly.Poly, unknowns []string) (factors []*poly.Poly, trivial bool, err error) {
	if zero, err := s.tower.isZero(ctx, equation); zero || err != nil {
		return nil, true, err
	}
	for _, u := range unknowns {
		if err := limit.Degree.Check(ctx, float64(equation.Degree(u)), "this equation"); err != nil {
			return nil, false, err
		}
	}
	factors, err = factorsWith(ctx, equation, unknowns...)
	return slices.DeleteFunc(factors, func(f *poly.Poly) bool {
		c, ok := s.atOrigin(f).Constant()
		return ok && c.Sign() != 0
	}), false, err
}

// eliminate removes one unknown by resultants, solves the rest, and finds the
// removed one again from each of those solutions.
func (s *system) eliminate(ctx context.Context, equations []*poly.Poly, unknowns []string) ([]assignment, error) {
	if len(unknowns) == 0 {
		return []assignment{{}}, nil
	}
	u, pivot := s.choosePivot(equations, unknowns)
	var holding, rest []*poly.Poly
	for _, equation := range equations {
		if equation.Has(u) {
			holding = append(holding, equation)
			if equation == pivot || len(unknowns) == 1 {
				continue
			}
			var err error
			if equation, err = resultant.Resultant(ctx, pivot, equation, u); err != nil {
				return nil, err
			}
		}
		rest = append(rest, equation)
	}
	partial, err := s.solve(ctx, rest, without(unknowns, u))
	if err != nil || slices.Contains(s.auxiliary, u) {
		return partial, err
	}
	slices.SortStableFunc(holding, func(p, q *poly.Poly) int { return p.Degree(u) - q.Degree(u) })
	var all []assignment
	for _, values := range partial {
		roots, err := s.backSubstitute(ctx, holding, u, values)
		if err != nil {
			return nil, err
		}
		for _, root := range roots {
			full := maps.Clone(values)
			full[u] = root
			all = append(all, full)
		}
	}
	return all, nil
}

// choosePivot takes the last auxiliary unknown, since radicals nest, or else
// the unknown and equation of least degree and size.
func (s *system) choosePivot(equations []*poly.Poly, unknowns []string) (string, *poly.Poly) {
	for _, u := range slices.Backward(unknowns) {
		if slices.Contains(s.auxiliary, u) {
			unknowns = []string{u}
			break
		}
	}
	best, least := unknowns[0], int64(math.MaxInt64)
	var pivot *poly.Poly
	for _, u := range slices.Backward(unknowns) {
		for _, equation := range equations {
			if cost := int64(equation.Degree(u))<<32 + int64(equation.Len()); equation.Has(u) && cost < least {
				best, pivot, least = u, equation, cost
			}
		}
	}
	return best, pivot
}

// backSubstitute returns the power series roots in u of the first equation that
// the values do not make trivial, and perhaps some of its conjugates'.
func (s *system) backSubstitute(ctx context.Context, equations []*poly.Poly, u string, values assignment) ([]*Series, error) {
	for _, equation := range equations {
		known, err := s.tower.replace(ctx, equation, values)
		if err != nil {
			return nil, err
		}
		coeffs := known.frac.Num().Coeffs(u)
		slices.Reverse(coeffs)
		zeros, lead, err := known.tower.firstNonzero(ctx, coeffs)
		if err != nil {
			return nil, err
		}
		if lead != nil {
			coeffs = coeffs[zeros:]
			slices.Reverse(coeffs)
			return known.tower.roots(ctx, poly.FromCoeffs(rootSymbol, coeffs))
		}
	}
	return nil, limit.Undecided("elimination does not show that the equations have finitely many solutions")
}

// roots returns power series among which are the roots of p, a polynomial in
// rootSymbol whose leading coefficient is a nonzero series.
func (t tower) roots(ctx context.Context, p *poly.Poly) ([]*Series, error) {
	if p.Degree(rootSymbol) == 1 {
		f, err := linearRoot(ctx, p)
		if err != nil {
			return nil, err
		}
		root := over(f, t)
		if err = root.CheckPowerSeries(ctx); errors.Is(err, ErrNotPowerSeries) {
			return nil, nil
		}
		return []*Series{root}, err
	}
	for t = t.neededBy(p); len(t) > 0; t = t.neededBy(p) {
		var err error
		if p, err = t.norm(ctx, p, rootSymbol); err != nil {
			return nil, err
		}
	}
	return Branches(ctx, p, rootSymbol)
}
