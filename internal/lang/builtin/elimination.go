package builtin

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

func eliminationFunctions() []Function {
	return []Function{
		{Usage: "resultant(p, q, v)", Meaning: "The Sylvester determinant with respect to v, as in PARI.",
			run: ternary(value.AsPoly, value.AsPoly, value.AsVariable, func(c *call, p, q *poly.Poly, v string) (value.Value, error) {
				return value.Wrap(value.FromPoly)(resultant.Resultant(c.ctx, p, q, v))
			})},
		{Usage: "discriminant(p, v)", Meaning: "The discriminant with respect to v: b^2 - 4ac for a quadratic.",
			run: binary(value.AsPoly, value.AsVariable, func(c *call, p *poly.Poly, v string) (value.Value, error) {
				return value.Wrap(value.FromPoly)(resultant.Discriminant(c.ctx, p, v))
			})},
		{Usage: "minpoly(S, v)", Meaning: "The minimal polynomial in v of a series or algebraic number, with coprime integer coefficients.",
			Result: Finite, run: binary(value.AsValue, value.AsVariable, minpoly)},
		{Usage: "eliminate(equations, variables)", Meaning: "A squarefree polynomial without those variables that vanishes on every solution. It may have extra factors.",
			run: binary(value.Each(value.AsPoly), value.AsVariables, func(c *call, equations []*poly.Poly, vars []string) (value.Value, error) {
				return value.Wrap(value.FromPoly)(resultant.Eliminate(c.ctx, equations, vars))
			})},
		{Usage: "solve(equations, variables)", Meaning: "The one solution of equations that are linear in the variables: a list, or one value if given one variable.",
			run: binary(value.Each(value.AsValue), value.AsVariables, solveLinear)},
		{Usage: "elementary(p, v)", Meaning: "The list of the elementary symmetric functions of the roots of p in v.",
			run: binary(value.AsPoly, value.AsVariable, func(_ *call, p *poly.Poly, v string) (value.Value, error) {
				return value.Wrap(value.ListOf(value.FromFrac))(resultant.Elementary(p, v))
			})},
		{Usage: "symmetric(f, roots, sigmas)", Meaning: "A symmetric rational function of the variables in roots, when their elementary symmetric functions are sigmas.",
			run: ternary(value.AsFrac, value.AsVariables, value.Each(value.AsValue), symmetric)},
	}
}

func minpoly(c *call, of value.Value, v string) (value.Value, error) {
	if value.IsNumber(value.Plain(of)) {
		n, err := value.AsNumber(c.ctx, of)
		if err != nil {
			return nil, err
		}
		return value.Wrap(value.FromPoly)(n.CheckedMinPoly(c.ctx, v))
	}
	s, err := value.AsSurd(c.ctx, of)
	if err != nil {
		return nil, err
	}
	return value.Wrap(value.FromPoly)(s.MinPoly(c.ctx, v))
}

// linearRow splits an equation into its coefficients and its right side.
func linearRow(p *poly.Poly, vars []string) (row []*poly.Frac, rhs *poly.Frac, linear bool) {
	for _, v := range vars {
		coeff := p.Coeff(v, 1)
		if p.Degree(v) > 1 || slices.ContainsFunc(vars, coeff.Has) {
			return nil, nil, false
		}
		row, p = append(row, coeff.Frac()), p.Coeff(v, 0)
	}
	return row, p.Neg().Frac(), true
}

func solveLinear(c *call, equations []value.Value, vars []string) (value.Value, error) {
	matrix, rhs := make([][]*poly.Frac, len(equations)), make([]*poly.Frac, len(equations))
	for i, eq := range equations {
		f, err := value.AsFrac(c.ctx, eq)
		if err != nil {
			return nil, err
		}
		var linear bool
		if matrix[i], rhs[i], linear = linearRow(f.Num(), vars); !linear {
			return nil, fmt.Errorf("equation %d is not linear in the variables; eliminate and roots take the others", i+1)
		}
	}
	if len(equations) == 0 || len(vars) == 0 {
		return nil, errors.New("solve needs an equation and a variable")
	}
	solution, err := resultant.SolveLinear(c.ctx, matrix, rhs)
	if err != nil {
		return nil, err
	}
	values := value.ListOf(value.FromFrac)(solution).(value.List)
	images := value.Images{}
	for i, v := range vars {
		images[v] = values.Items[i]
	}
	if _, err := value.Substitute(c.ctx, value.AsFinite(value.List{Items: equations}), images); err != nil {
		return nil, fmt.Errorf("at the only candidate for a solution: %w", err)
	}
	if value.Collection(c.args[1]) == nil {
		return values.Items[0], nil
	}
	return values, nil
}

func symmetric(c *call, f *poly.Frac, roots []string, sigmas []value.Value) (value.Value, error) {
	if len(sigmas) != len(roots) {
		return nil, fmt.Errorf("%s have %d elementary symmetric functions, not %d", value.Counted(len(roots), "root"), len(roots), len(sigmas))
	}
	names, images := make([]string, len(roots)), value.Images{}
	for i := range roots {
		names[i] = fmt.Sprintf("sigma?%d", i)
		images[names[i]] = value.Plain(sigmas[i])
	}
	reduced, err := resultant.Symmetric(c.ctx, f, roots, names)
	if err != nil {
		return nil, err
	}
	return value.Substitute(c.ctx, value.FromFrac(reduced), images)
}
