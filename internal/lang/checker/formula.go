package checker

import (
	"cmp"
	"context"
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/solve"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/newton"
)

// Formula returns the power series in x that a closed form or an equation
// stands for, and that begins with the coefficients given.
func Formula(ctx context.Context, text string, starting []*big.Rat) (*newton.Series, error) {
	f, err := syntax.ParseFormula(ctx, text, eval.Config(nil))
	if err != nil {
		return nil, err
	}
	if f.Exponential || f.Sequence != nil || f.Catalytic != nil {
		return nil, errors.New("a formula is an ordinary generating function in one variable, or an algebraic equation for one")
	}
	w := &eval.Workspace{FormulaVariable: f.Variable}
	ctx = w.Begin(ctx)
	start := value.Map(starting, value.FromRat)
	if f.System != nil {
		system := w.System(ctx, f.System)
		system.Starts, system.Keyword = [][]value.Value{start}, "--starting="
		solution, err := solve.Solve(ctx, system)
		if err != nil {
			return nil, err
		}
		return value.AsSeries(ctx, solution[0])
	}
	series, err := eval.As(ctx, w, f.Closed, nil, value.AsUnivariate)
	if errors.Is(err, value.ErrIrrational) {
		err = syntax.At(f.Closed, errors.New("this is not a power series with rational coefficients"))
	}
	if err != nil {
		return nil, err
	}
	if fits, err := solve.StartsWith(ctx, series, start); !fits {
		return nil, cmp.Or(err, errors.New("the series does not start as given: it is "+value.Show(ctx, value.FromSeries(series))))
	}
	return series, nil
}
