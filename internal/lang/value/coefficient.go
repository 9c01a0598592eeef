package value

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/surd"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// Coefficient returns that of vars^exps in v. It may hold v's other variables.
func Coefficient(ctx context.Context, v Value, vars []string, exps []int) (Value, error) {
	v = Plain(v)
	if IsNumber(v) {
		if slices.ContainsFunc(exps, func(k int) bool { return k != 0 }) {
			return FromInt(0), nil
		}
		return v, nil
	}
	if v, ok := v.(Expandable); ok {
		return v.Coefficient(ctx, vars, exps)
	}
	return nil, Needs(aScalar, v)
}

func (f Formula) Coefficient(ctx context.Context, vars []string, exps []int) (Value, error) {
	if s, ok := f.surd.Series(); ok {
		return coefficient(ctx, s, vars, exps)
	}
	parts, err := f.integralParts(ctx, vars)
	terms := make([]Value, len(parts))
	for i := 0; i < len(parts) && err == nil; i++ {
		if terms[i], err = coefficient(ctx, parts[i].Series, vars, exps); err == nil {
			terms[i], err = Mul(ctx, FromSurd(parts[i].Radical.Value()), terms[i])
		}
	}
	if err != nil {
		return nil, err
	}
	return Sum(ctx, terms)
}

// integralParts returns the parts of f, which must hold no fractional power of the variables.
func (f Formula) integralParts(ctx context.Context, vars []string) (parts surd.Value, err error) {
	fractional := func(t surd.Term) bool { return slices.ContainsFunc(vars, t.Radical.Radicand().Has) }
	if parts = f.surd; slices.ContainsFunc(parts, fractional) {
		parts, err = parts.Trim(ctx)
	}
	if i := slices.IndexFunc(parts, fractional); i >= 0 {
		return nil, fmt.Errorf("this is not a power series: it holds %v", parts[i].Radical)
	}
	return parts, err
}

// Terms returns the first n coefficients of a power series in one variable.
func Terms(ctx context.Context, v Value, n int) (Value, error) {
	vars := Vars(v)
	if len(vars) > 1 {
		return nil, errSeveralVariables(vars)
	}
	terms := make([]Value, n)
	if f, ok := Plain(v).(Formula); ok {
		parts, err := f.integralParts(ctx, vars)
		for i := 0; i < len(parts) && err == nil; i++ {
			_, err = tableOf(ctx, parts[i].Series, n) // which refuses a pole
		}
		if err != nil {
			return nil, err
		}
		if s, ok := parts.Series(); ok {
			coeffs, err := FirstTerms(ctx, s, n)
			return List{Items: Map(coeffs, FromRat), Ordered: true}, err
		}
	}
	if len(vars) == 0 {
		vars = []string{""}
	}
	for i := range terms {
		var err error
		if terms[i], err = Coefficient(ctx, v, vars, []int{i}); err != nil {
			return nil, err
		}
	}
	return List{Items: terms, Ordered: true}, nil
}

func coefficient(ctx context.Context, s *newton.Series, vars []string, exps []int) (Value, error) {
	if f, ok := s.Frac(); ok {
		if p, ok := f.Poly(); ok {
			for i, v := range vars {
				if exps[i] < 0 {
					p = poly.Int(0)
				}
				p = p.Coeff(v, max(exps[i], 0))
			}
			return FromPoly(p), nil
		}
	}
	c, err := regularCoefficient(ctx, s, vars, exps)
	if !errors.Is(err, newton.ErrNotPowerSeries) {
		return c, err
	}
	regular, pole, err := clearPole(ctx, s)
	if err != nil {
		return nil, err
	}
	exps = slices.Clone(exps)
	for i, v := range vars {
		exps[i] += pole.Degree(v)
		pole = pole.Lead(v)
	}
	if c, err = regularCoefficient(ctx, regular, vars, exps); err != nil {
		return nil, err
	}
	return Div(ctx, c, FromPoly(pole))
}

// clearPole writes a Laurent series as regular/pole, with a monomial for pole.
// In several variables any other denominator, as in 1/(x + y), could be expanded
// in several ways, and regular is then no power series.
func clearPole(ctx context.Context, s *newton.Series) (regular *newton.Series, pole *poly.Poly, err error) {
	t := taskOf(ctx)
	if known, ok := t.cleared[s]; ok {
		return known.regular, known.pole, nil
	}
	pole = poly.Int(1)
	if vars := s.Vars(); len(vars) == 1 {
		order, err := s.Valuation(ctx)
		if err != nil {
			return nil, nil, err
		}
		pole = poly.Var(vars[0]).Pow(max(-order, 0))
	} else {
		for _, v := range vars {
			pole = pole.Mul(poly.Var(v).Pow(s.Formula().Den().Valuation(v)))
		}
	}
	if regular, err = s.Mul(ctx, newton.FromPoly(pole)); err == nil {
		if len(t.cleared) == maxTables {
			clear(t.cleared)
		}
		t.cleared[s] = laurent{regular, pole}
	}
	return regular, pole, err
}

type laurent struct {
	regular *newton.Series
	pole    *poly.Poly
}

// regularCoefficient is coefficient for a power series.
func regularCoefficient(ctx context.Context, s *newton.Series, vars []string, exps []int) (_ Value, err error) {
	if used := s.Vars(); len(only(used, vars)) == len(used) && len(used) > 0 {
		return tableEntry(ctx, s, vars, exps)
	}
	defer abort.Catch(&err)
	abort.If(s.CheckPowerSeries(ctx))
	if isGiven(s) {
		return FromSeries(givenCoefficient(ctx, s, vars, exps)), nil
	}
	for i, v := range vars {
		s = partialCoefficient(ctx, s, v, exps[i])
	}
	return FromSeries(s), nil
}

// partialCoefficient returns that of v^k in a power series, as a series in the
// other variables. It aborts on failure.
//
// Let P(v, Z) be the minimal polynomial and c0 the value at v = 0. If c0 is a
// simple root of P(0, Z), each later coefficient is determined by a linear
// equation. If not, the series (s - c0)/v lies further from its conjugates.
func partialCoefficient(ctx context.Context, s *newton.Series, v string, k int) *newton.Series {
	const root = "?"
	zero := newton.FromPoly(poly.Int(0))
	add := func(a, b *newton.Series) *newton.Series { return abort.Must(a.Add(ctx, b)) }
	mul := func(a, b *newton.Series) *newton.Series { return abort.Must(a.Mul(ctx, b)) }
	if k < 0 || k > 0 && !slices.Contains(s.Vars(), v) {
		return zero
	}
	abort.If(limit.Terms.Check(ctx, float64(k)*float64(k), "the work for this coefficient"))
	if !s.Exact() && s.Decidable() {
		return abort.Must(dfinite.Along(ctx, s, v, k+1))[k]
	}
	first, rest := splitAtZero(ctx, s, v)
	if k == 0 {
		return first
	}
	p := abort.Must(s.MinPoly(ctx, root))
	slope := abort.Must(newton.FromPoly(p.Diff(root).Coeff(v, 0)).Subst(ctx, map[string]*newton.Series{root: first}))
	if abort.Must(slope.IsZero(ctx)) {
		return partialCoefficient(ctx, rest, v, k-1)
	}
	var coeffs [][]*poly.Poly // of Z^j v^i
	powers := make([][]*newton.Series, p.Degree(root)+1)
	for j, c := range p.Coeffs(root) {
		coeffs = append(coeffs, c.Coeffs(v))
		powers[j] = append([]*newton.Series{abort.Must(first.Pow(ctx, j))}, slices.Repeat([]*newton.Series{zero}, k)...)
	}
	for m := 1; m <= k; m++ {
		// The powers are first formed as if the new coefficient were 0.
		residual := zero
		for j, power := range powers {
			for i := 0; j > 1 && i <= m; i++ {
				power[m] = add(power[m], mul(powers[j-1][i], powers[1][m-i]))
			}
			for i, c := range coeffs[j][:min(m+1, len(coeffs[j]))] {
				residual = add(residual, mul(newton.FromPoly(c), power[m-i]))
			}
		}
		next := abort.Must(residual.Neg().Quo(ctx, slope))
		for j := 1; j < len(powers); j++ {
			powers[j][m] = add(powers[j][m], mul(mul(newton.FromPoly(poly.Int(int64(j))), powers[j-1][0]), next))
		}
	}
	return powers[1][k]
}
