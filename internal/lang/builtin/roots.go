package builtin

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/gfverify/gfverify/internal/algebra/number"
	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/solve"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/poly"
	"github.com/gfverify/gfverify/resultant"
)

// rootsBy lists the roots of a polynomial in one variable with algebraic
// coefficients: those roots of a multiple over Q at which it vanishes.
func rootsBy(find func(context.Context, *poly.Poly) ([]*number.Number, error)) func(*call) (value.Value, error) {
	return func(c *call) (_ value.Value, err error) {
		p := arg(c, 0, value.AsPoly)
		if c.err == nil {
			return value.Wrap(value.ListOf(value.FromNumber))(find(c.ctx, p))
		}
		defer abort.Catch(&err)
		f := value.Plain(c.args[0])
		if eq, ok := value.AsEquation(f); ok {
			f = abort.Must(value.Sub(c.ctx, eq.Left, eq.Right))
		}
		terms, polynomial := value.NumericTerms(f)
		vars := value.Vars(f)
		if !polynomial || len(vars) != 1 {
			return nil, c.err
		}
		roots := value.Map(abort.Must(find(c.ctx, norm(c.ctx, f, terms))), value.FromNumber)
		return value.List{Items: slices.DeleteFunc(roots, func(root value.Value) bool {
			return !abort.Must(value.IsZero(c.ctx, abort.Must(value.Substitute(c.ctx, f, value.Images{vars[0]: root}))))
		})}, nil
	}
}

// norm returns a multiple over Q of the polynomial f, which has these terms. It aborts on failure.
func norm(ctx context.Context, f value.Value, terms []value.NumericTerm) *poly.Poly {
	const z = "?"
	if radicals, err := value.AsSurd(ctx, f); err == nil {
		return abort.Must(radicals.MinPoly(ctx, z)).Coeff(z, 0)
	}
	sum, minimal := poly.Int(0), make([]*poly.Poly, len(terms))
	for i, t := range terms {
		name := fmt.Sprint(z, i)
		minimal[i] = abort.Must(abort.Must(value.AsNumber(ctx, t.Coeff)).CheckedMinPoly(ctx, name))
		sum = sum.Add(t.Monomial.Mul(poly.Var(name)))
	}
	for i, m := range minimal {
		sum = abort.Must(resultant.Resultant(ctx, m, sum, fmt.Sprint(z, i)))
	}
	return sum
}

func rootOf(c *call, p value.Value, v string) (value.Value, error) {
	if eq, ok := value.AsEquation(p); ok {
		var err error
		if p, err = value.Sub(c.ctx, eq.Left, eq.Right); err != nil {
			return nil, err
		}
	}
	others := slices.DeleteFunc(slices.Clone(value.Vars(p)), func(name string) bool { return name == v })
	if f, err := value.AsPoly(c.ctx, p); len(others) == 0 && (err != nil || f.Degree(v) != 1) {
		return nil, errors.New("this does not say which root is meant: write roots(p)[i] or realroots(p)[i]")
	}
	// The unknown stands in p as in any function, wherever p's series converge.
	root, err := solveFor(c.ctx, others, value.AsFinite(p), v, value.FromInt(0), nil)
	if err != nil {
		return nil, fmt.Errorf("RootOf needs exactly one root that is a power series, and a series statement can choose among several: %w", err)
	}
	return root, nil
}

func reversion(c *call, f value.Value) (value.Value, error) {
	vars, err := value.Parameters(f, 1, syntax.OneLine(c.Node.Args[0]), c.declared())
	if err != nil {
		return nil, err
	}
	if k, _, err := value.Lowest(c.ctx, f, vars[0], 2); err != nil || k != 1 {
		return nil, cmp.Or(err, fmt.Errorf("only a series that begins with a multiple of %s has a reversion", vars[0]))
	}
	return solveFor(c.ctx, vars, f, vars[0], value.Variable(vars[0]), []value.Value{value.FromInt(0)})
}

// solveFor returns the series in params that begins as given, and makes f equal to target when it is put for v.
func solveFor(ctx context.Context, params []string, f value.Value, v string, target value.Value, start []value.Value) (value.Value, error) {
	solution, err := solve.Solve(ctx, solve.System{
		Names: []string{v}, Params: [][]string{params}, Starts: [][]value.Value{start}, Keyword: "starting ",
		Equations: func(unknowns []value.Value) []value.Clause {
			return []value.Clause{{Value: func(ctx context.Context) (value.Value, error) {
				left, err := value.Substitute(ctx, f, value.Images{v: unknowns[0]})
				return value.Equation(left, target), err
			}}}
		},
	})
	if err != nil {
		return nil, err
	}
	return solution[0], nil
}
