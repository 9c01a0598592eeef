package checker

import (
	"context"
	"errors"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/solve"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/newton"
)

// A Subject is what a formula stands for: a sequence, by way of a power series in x.
type Subject struct {
	Series      *newton.Series
	Exponential bool // the terms are n! times its coefficients
	First       int  // the index of the first term; the coefficients before it are 0
}

// directTerms is the number of terms up to which no recurrence is sought for an exponential generating function.
const directTerms = 200

// Ordinary returns the series whose coefficients are the terms, in a form that suits so many of them.
func (s Subject) Ordinary(ctx context.Context, count int) *newton.Series {
	if !s.Exponential {
		return s.Series
	}
	if count > directTerms {
		if ordinary, err := dfinite.Ordinary(ctx, s.Series, "x"); err == nil {
			return ordinary
		}
	}
	return dfinite.OrdinaryTerms(s.Series, "x")
}

// Formula returns what a closed form or an equation stands for, given its first terms.
func Formula(ctx context.Context, text string, starting []*big.Rat) (_ Subject, err error) {
	defer abort.Catch(&err)
	f := abort.Must(syntax.ParseFormula(ctx, text, eval.Config(nil)))
	if f.Sequence != nil || f.Catalytic != nil {
		return Subject{}, errors.New("a formula is a generating function in one variable, or an equation for one")
	}
	w := &eval.Workspace{FormulaVariable: f.Variable}
	ctx = w.Begin(ctx)
	subject, start := Subject{Exponential: f.Exponential}, value.Map(starting, value.FromRat)
	for n := 2; n < len(start) && f.Exponential; n++ {
		start[n] = abort.Must(value.Div(ctx, start[n], value.FromBig(new(big.Int).MulRange(1, int64(n)))))
	}
	if f.System != nil {
		system := w.System(ctx, f.System)
		system.Starts, system.Keyword = [][]value.Value{start}, "--starting="
		subject.Series, err = value.AsSeries(ctx, abort.Must(solve.Solve(ctx, system))[0])
		return subject, err
	}
	subject.Series, err = eval.As(ctx, w, f.Closed, nil, value.AsUnivariate)
	if errors.Is(err, value.ErrIrrational) {
		err = syntax.At(f.Closed, errors.New("this is not a power series with rational coefficients"))
	}
	abort.If(err)
	if !abort.Must(solve.StartsWith(ctx, subject.Series, start)) {
		return subject, errors.New("the series does not start as given: it is " + value.Show(ctx, value.FromSeries(subject.Series)))
	}
	return subject, nil
}
