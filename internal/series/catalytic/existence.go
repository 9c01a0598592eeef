package catalytic

import (
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// conclude proves that a contraction has a solution. Each part comes from a division
// by the lead, which is exact if the lead divides the equation whatever the unknowns are.
//
// If it does not, as for F = 1 + t*(F - 1)/u, the obstacle is a Taylor coefficient of
// the equation. That vanishes at every solution, so it is taken out and made a condition.
func (s *search) conclude(b branch, it *iteration) []candidate {
	for j, r := range it.rules {
		if rest, obstacle := s.split(b.equations[r.equation], it, j, r.response); obstacle != nil {
			if len(b.conditions) > horizon/4 {
				abort.If(errNoContraction)
			}
			b.equations = slices.Clone(b.equations)
			b.equations[r.equation], b.conditions = rest, append(slices.Clip(b.conditions), obstacle)
			return s.follow(b)
		}
	}
	if !it.consistent() {
		return nil
	}
	conditions := slices.Clone(b.conditions)
	for i, equation := range b.equations {
		if !slices.ContainsFunc(it.rules, func(r rule) bool { return r.equation == i }) {
			conditions = append(conditions, equation)
		}
	}
	return []candidate{{it, conditions}}
}

// split takes one obstacle out of an equation, or returns nil. The equation holds
// if and only if the rest and the obstacle both vanish.
func (s *search) split(equation *newton.Series, it *iteration, unknown int, r response) (rest, obstacle *newton.Series) {
	divisor, ok := it.divisor(r, len(it.first[unknown]))
	if !ok {
		return nil, nil
	}
	for _, f := range abort.Must(poly.Factorize(s.ctx, divisor)).Factors {
		if main, sole := s.grading.sole(); sole && f.Poly.Has(main) {
			continue // every part of high enough weight is a multiple of it
		}
		if obstacle, term := s.obstacle(equation, divisor, f); obstacle != nil {
			return s.draft.cleared(s.ctx, abort.Must(equation.Sub(s.ctx, term))), obstacle
		}
	}
	return nil, nil
}

// completed makes an obstacle a further equation, if there are too few. That is how
// (u - t - t*u^2)*F(t, u) = u - t*G(t) determines G as well. It returns nil if there is none.
func (s *search) completed(b branch, it *iteration) []*newton.Series {
	if len(b.equations) >= len(b.start) {
		return nil
	}
	for i, equation := range b.equations {
		for j, r := range it.responses(equation) {
			if rest, obstacle := s.split(equation, it, j, r); obstacle != nil {
				return slices.Concat(b.equations[:i], []*newton.Series{rest, s.draft.cleared(s.ctx, obstacle)}, b.equations[i+1:])
			}
		}
	}
	return nil
}

// obstacle returns the first Taylor coefficient, and its term, that keeps a power
// of one factor of the divisor from dividing an equation; or nil.
func (s *search) obstacle(equation *newton.Series, divisor *poly.Poly, f poly.Factor) (coeff, term *newton.Series) {
	vars := f.Poly.Vars()
	at := slices.IndexFunc(vars, func(v string) bool { return f.Poly.Degree(v) == 1 })
	if at < 0 {
		abort.If(errNoContraction)
	}
	v := vars[at]
	root := abort.Must(poly.NewFrac(s.ctx, f.Poly.Coeff(v, 0).Neg(), f.Poly.Lead(v)))
	power := poly.Int(1)
	for k := range f.Power {
		coeff = abort.Must(s.draft.subst(s.ctx, equation, map[string]*newton.Series{v: newton.FromFrac(root)}))
		if !abort.Must(coeff.IsZero(s.ctx)) {
			// The unknowns must have a value at the root.
			if len(vars) > 1 || !root.IsZero() && !s.usage.tight[v] {
				abort.If(errNoContraction)
			}
			// The term must not spoil the other factors.
			others, _ := divisor.Div(f.Poly.Pow(f.Power))
			point, _ := root.Poly()
			if unit, ok := others.Div(others.Subst(map[string]*poly.Poly{v: point})); ok {
				power = power.Mul(unit)
			}
			return coeff, abort.Must(coeff.Mul(s.ctx, newton.FromPoly(power)))
		}
		equation = abort.Must(s.draft.Diff(s.ctx, equation, v))
		if point, ok := root.Poly(); ok {
			power = power.Mul(poly.Var(v).Sub(point)).Scale(big.NewRat(1, int64(k+1)))
		}
	}
	return nil, nil
}
