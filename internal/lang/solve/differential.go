package solve

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// differential solves one equation in one unknown and its derivatives by one
// variable, if it is linear or holds transcendental functions, also of the unknown.
func differential(ctx context.Context, s System) ([]value.Value, bool, error) {
	if len(s.Names) != 1 {
		return nil, false, value.ErrNotAlgebraic
	}
	solution, err := s.solveDifferential(ctx)
	if err != nil {
		return nil, !errors.Is(err, value.ErrNotAlgebraic), err
	}
	return []value.Value{value.FromSeries(solution)}, true, nil
}

func (s System) solveDifferential(ctx context.Context) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	var start []*newton.Series
	for _, v := range slices.Concat(s.Starts...) {
		start = append(start, abort.Must(value.AsPowerSeries(ctx, v)))
	}
	// At first the unknown is taken near 0, which shows whether the equation is linear.
	d := &value.Derivatives{Params: s.Params[0]}
	near, err := s.difference(ctx, d)
	if errors.Is(err, value.ErrNotAlgebraic) || err != nil && len(start) == 0 {
		return nil, err
	}
	if err != nil || d.Rooted {
		return s.solveNonlinear(ctx, nil, start), nil
	}
	e, linear := linearEquation(near, d)
	if !linear && near.Exact() && len(s.Params[0]) > 0 {
		return s.solveWithParameters(ctx, implicit{near, d}, start)
	} else if !linear {
		return s.solveNonlinear(ctx, &implicit{near, d}, start), nil
	}
	var twin dfinite.Twin
	if d.By != "" && len(d.Params) > 1 && near.Exact() {
		twin = s.byIteration
	}
	solution, err := dfinite.Solve(ctx, s.Names[0], e, start, twin)
	if err != nil && d.By != "" && len(d.Params) > 1 && near.Exact() && (d.By != d.Params[0] || limit.IsUndecided(err)) {
		return nil, value.ErrNotAlgebraic // the other variables may give each term from the earlier ones
	}
	if free := (*dfinite.LeftFree)(nil); errors.As(err, &free) {
		return nil, fmt.Errorf("%w: %s must give %s", err, s.keyword(), value.Counted(free.Needed, "coefficient"))
	}
	abort.If(err)
	// The equation as written may divide by something that turns out to be zero.
	if _, err := s.differences(ctx, []value.Value{value.FromSeries(solution)}); !limit.IsUndecided(err) {
		abort.If(err)
	}
	return solution, nil
}

// solveWithParameters takes a polynomial equation that is not linear, if its start is
// one of coefficients in further variables. It passes on any other, and any that it cannot solve.
func (s System) solveWithParameters(ctx context.Context, near implicit, start []*newton.Series) (_ *newton.Series, err error) {
	if near.By == "" || len(start) == 0 || len(s.Vars) < 2 && !slices.ContainsFunc(start, func(c *newton.Series) bool { return len(c.Vars()) > 0 }) {
		return nil, value.ErrNotAlgebraic
	}
	defer func() {
		if err != nil && ctx.Err() == nil {
			err = value.ErrNotAlgebraic
		}
	}()
	defer abort.Catch(&err)
	return s.solveNonlinear(ctx, &near, start), nil
}

// byIteration solves the system as a functional equation, whatever its start.
func (s System) byIteration(ctx context.Context) (*newton.Series, error) {
	s.Starts, s.Solved = nil, nil
	solution, err := s.solveFunctional(ctx)
	if err != nil {
		return nil, err
	}
	return value.AsSeries(ctx, solution[0])
}

func (s System) difference(ctx context.Context, d *value.Derivatives) (*newton.Series, error) {
	differences, err := s.differences(ctx, []value.Value{d.Unknown()})
	if err != nil {
		return nil, err
	}
	if len(differences) != 1 || len(d.Params) == 0 {
		return nil, value.ErrNotAlgebraic
	}
	return d.Series(ctx, differences[0])
}

// keyword is the word that introduces a start.
func (s System) keyword() string { return strings.TrimRight(s.Keyword, " =") }

// linearEquation says that the numerator of g is zero, if that is linear in the derivatives.
func linearEquation(g *newton.Series, d *value.Derivatives) (e dfinite.Equation, linear bool) {
	e.Var = d.By
	if e.Var == "" {
		e.Var = d.Params[0]
	}
	rest := g.Formula().Num()
	for _, symbol := range d.Symbols {
		coeff := rest.Coeff(symbol, 1)
		e.Coeffs, rest = append(e.Coeffs, newton.Written(coeff.Frac(), g)), rest.Sub(coeff.Mul(poly.Var(symbol)))
	}
	e.Right = newton.Written(rest.Neg().Frac(), g)
	return e, !slices.ContainsFunc(append(e.Coeffs, e.Right), func(part *newton.Series) bool {
		return slices.ContainsFunc(part.Vars(), func(v string) bool { return slices.Contains(d.Symbols, v) })
	})
}
