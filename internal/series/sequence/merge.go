package sequence

import (
	"context"
	"math/big"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A linearPart is weight * the coefficient of a series at slope*n + shift.
type linearPart struct {
	weight *term.Rational
	of     *expansion
	at     linear
	whole  term.Term
}

// merged returns t with each linear combination of coefficients, of algebraic series that are written in the
// same generators, as the coefficient of one series. In that field an identity costs one zero test,
// where the recurrences of its parts may have orders in the dozens.
func merged(ctx context.Context, t term.Term, index string) (_ term.Term, lines []string) {
	var rest []term.Term
	var groups [][]linearPart
	for _, summand := range summands(ctx, t) {
		p, ok := asLinearPart(summand, index)
		i := slices.IndexFunc(groups, func(group []linearPart) bool { return ok && group[0].goesWith(p) })
		switch {
		case !ok:
			rest = append(rest, summand)
		case i < 0:
			groups = append(groups, []linearPart{p})
		default:
			groups[i] = append(groups[i], p)
		}
	}
	for _, group := range groups {
		var parts []term.Term
		for _, p := range group {
			parts = append(parts, p.whole)
		}
		sum := abort.Must(term.Add(ctx, parts...))
		if one := mergedGroup(ctx, group, index); one != nil {
			sum, lines = one, append(lines, "By arithmetic with the generating functions, "+sum.String()+" = "+one.String()+".")
		}
		rest = append(rest, sum)
	}
	if lines == nil {
		return t, nil
	}
	return abort.Must(term.Add(ctx, rest...)), lines
}

// summands multiplies rational factors into sums.
func summands(ctx context.Context, t term.Term) (all []term.Term) {
	switch t := t.(type) {
	case *term.Addition:
		for _, summand := range t.Terms {
			all = append(all, summands(ctx, summand)...)
		}
		return all
	case *term.Multiplication:
		if c, ok := t.Factors[0].(*term.Rational); ok && len(t.Factors) == 2 {
			for _, summand := range summands(ctx, t.Factors[1]) {
				all = append(all, abort.Must(term.Mul(ctx, c, summand)))
			}
			return all
		}
	}
	return []term.Term{t}
}

// splitWeight writes t as a rational function times the rest.
func splitWeight(t term.Term) (*term.Rational, term.Term) {
	if product, ok := t.(*term.Multiplication); ok && len(product.Factors) == 2 {
		if c, ok := product.Factors[0].(*term.Rational); ok {
			return c, product.Factors[1]
		}
	}
	return &term.Rational{Value: one}, t
}

func asLinearPart(t term.Term, index string) (p linearPart, ok bool) {
	weight, rest := splitWeight(t)
	app, ok := rest.(*term.Application)
	if !ok || len(term.Parameters(t)) > 0 {
		return p, false
	}
	e, ok := app.Of.(*expansion)
	if !ok || !e.series.Exact() || len(e.series.Generators()) == 0 || !OverIntegers(app.Args[0]) {
		return p, false
	}
	slope, shift, ok := term.AsLinear(app.Args[0], index)
	if !ok || slope.Sign() == 0 || slope.Num().BitLen() > 16 || shift.Num().CmpAbs(big.NewInt(maxOrder)) > 0 {
		return p, false
	}
	return linearPart{weight, e, linear{small(slope.Num()), small(shift.Num())}, t}, weight.Value.Num().Degree(index) <= maxDimension
}

func (p linearPart) goesWith(q linearPart) bool {
	return p.at.slope == q.at.slope && p.of.variable == q.of.variable &&
		slices.EqualFunc(p.of.series.Generators(), q.of.series.Generators(), func(a, b newton.Generator) bool { return a.Symbol == b.Symbol })
}

// mergedGroup returns the sum of the parts, or nil if that is no simpler as one series.
func mergedGroup(ctx context.Context, group []linearPart, index string) term.Term {
	if len(group) == 1 {
		return nil
	}
	var weights []*poly.Frac
	outer, several := []term.Term{}, false
	for _, p := range group {
		weights, several = append(weights, p.weight.Value), several || p.of.key != group[0].of.key
		outer = append(outer, &term.Rational{Value: one, Divisors: p.weight.Divisors})
	}
	over := abort.Must(ore.NewVector(ctx, weights))
	v := group[0].of.variable
	variable, sum := newton.FromPoly(poly.Var(v)), newton.FromPoly(poly.Int(0))
	for i, p := range group {
		// The operator v*d/dv multiplies the coefficient at slope*n by that number.
		s := abort.Must(p.of.series.Mul(ctx, abort.Must(variable.Pow(ctx, -p.at.offset))))
		for power, c := range over.Num[i].Subst(map[string]*poly.Poly{index: poly.Var(index).Scale(big.NewRat(1, int64(p.at.slope)))}).Coeffs(index) {
			if power > 0 {
				s = abort.Must(abort.Must(s.Diff(ctx, v)).Mul(ctx, variable))
			}
			sum = abort.Must(sum.Add(ctx, abort.Must(s.Mul(ctx, newton.FromPoly(c)))))
		}
	}
	name := "their sum"
	if minimal := abort.Must(sum.MinPoly(ctx, m)); minimal.Degree(m) == 1 {
		f := abort.Must(poly.NewFrac(ctx, minimal.Coeff(m, 0).Neg(), minimal.Lead(m)))
		sum, name = newton.FromFrac(f), f.String()
	} else if !several {
		return nil
	}
	at := term.FromPoly(poly.Var(index).Scale(big.NewRat(int64(group[0].at.slope), 1)))
	coefficient := abort.Must(abort.Must(NewCoefficients(ctx, name, sum, v)).At(ctx, at))
	return abort.Must(term.Mul(ctx, append(outer, coefficient, abort.Must(term.PowInt(ctx, term.FromPoly(over.Den), -1)))...))
}
