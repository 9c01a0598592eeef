package value

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// isGiven reports whether s rests on the solution of a functional equation, whose
// minimal polynomial is large or unknown. Its first coefficients are found without that.
func isGiven(s *newton.Series) bool {
	return slices.ContainsFunc(s.Generators(), func(g newton.Generator) bool { return g.Given != nil || g.Relation == nil && g.Definition == nil })
}

// mostDerivatives is the exponent beyond which the minimal polynomial is cheaper than Taylor's formula.
const mostDerivatives = 6

// givenCoefficient returns that of vars^exps in a power series. It aborts on failure.
func givenCoefficient(ctx context.Context, s *newton.Series, vars []string, exps []int) *newton.Series {
	if slices.Min(exps) < 0 {
		return newton.FromPoly(poly.Int(0))
	}
	if near := approximant(ctx, s, vars, exps); near != nil {
		for i, v := range vars {
			if p, ok := near.Formula().Poly(); ok {
				near = newton.FromPoly(p.Coeff(v, exps[i]))
			} else {
				near = partialCoefficient(ctx, near, v, exps[i])
			}
		}
		return near
	}
	for i, v := range vars {
		if s.Exact() && exps[i] > mostDerivatives {
			s = partialCoefficient(ctx, s, v, exps[i])
			continue
		}
		abort.If(limit.Degree.Check(ctx, float64(exps[i])*float64(exps[i]), "the work for this coefficient"))
		for k := range exps[i] {
			s = abort.Must(abort.Must(s.Diff(ctx, v)).Quo(ctx, newton.FromPoly(poly.Int(int64(k+1)))))
		}
		s = abort.Must(s.Subst(ctx, map[string]*newton.Series{v: newton.FromPoly(poly.Int(0))}))
	}
	return s
}

// approximant returns a rational function with the same coefficient as s, if the
// coefficients of its generators in vars are polynomials; or else nil.
func approximant(ctx context.Context, s *newton.Series, vars []string, exps []int) *newton.Series {
	n := 1
	for _, k := range exps {
		n += k
	}
	num, den := s.Formula().Num(), s.Formula().Den()
	terms := map[string]*poly.Poly{}
	for _, g := range s.Generators() {
		if !num.Has(g.Symbol) && !den.Has(g.Symbol) {
			continue
		}
		expand, exact := g.Root.Expand, vars
		if g.Given != nil {
			expand, exact = g.Given.Terms, union(vars, g.Given.Finite)
		}
		if used := g.Root.Vars(); len(only(used, exact)) < len(used) {
			return nil
		}
		terms[g.Symbol] = abort.Must(expand(ctx, n))
	}
	first := den.Subst(terms)
	for _, v := range vars {
		first = first.Coeff(v, 0)
	}
	if first.IsZero() {
		return nil
	}
	return newton.FromFrac(abort.Must(poly.NewFrac(ctx, num.Subst(terms), den.Subst(terms))))
}
