package checker

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/solve"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/generating"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Subject is what a formula stands for: a sequence, by way of a power series in x.
type Subject struct {
	Series      *newton.Series
	Exponential bool   // the terms are n! times its coefficients
	First       int    // the index of the first term; the coefficients before it are 0
	Specialised string // as "F(t, 1)", if the formula is an equation with catalytic variables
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
	w := &eval.Workspace{FormulaVariable: f.Variable}
	ctx = w.Begin(ctx)
	if f.Sequence != nil {
		return sequenceSubject(ctx, w, f, starting), nil
	}
	subject, start := Subject{Exponential: f.Exponential}, value.Map(starting, value.FromRat)
	for n := 2; n < len(start) && f.Exponential; n++ {
		start[n] = abort.Must(value.Div(ctx, start[n], value.FromBig(new(big.Int).MulRange(1, int64(n)))))
	}
	if f.Catalytic != nil {
		subject.Series, subject.Specialised = specialised(ctx, f, start)
		return subject, nil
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

// sequenceSubject returns the generating function of a formula for a(n). It aborts on failure.
func sequenceSubject(ctx context.Context, w *eval.Workspace, f *syntax.Formula, starting []*big.Rat) Subject {
	d := f.Sequence
	if f.First < 0 {
		abort.If(d.Errorf("the first index cannot be negative, and is %d", f.First))
	}
	if r := d.Recurrence; r != nil && len(r.Starting) == 0 {
		for _, c := range starting {
			r.Starting = append(r.Starting, &syntax.Number{Span: d.Span, Value: c})
		}
	}
	call := &syntax.Apply{Span: d.Span, Callee: &syntax.Name{Span: d.Span, Decl: d}, Args: []syntax.Expr{&syntax.Name{Span: d.Span, Decl: d.Params[0]}}}
	at := func(ctx context.Context, n value.Value) (value.Value, error) {
		v, err := w.Eval(ctx, call, (*eval.Scope)(nil).With(d.Params[0], n))
		if vars := value.Vars(v); err == nil && len(vars) > 0 {
			err = d.Errorf("the terms must be numbers, and these hold %s", vars[0])
		}
		return v, err
	}
	number := func(ctx context.Context, n int) *big.Rat {
		return abort.Must(value.AsRat(ctx, abort.Must(at(ctx, value.FromInt(n)))))
	}
	for i, c := range starting {
		if got := number(ctx, f.First+i); got.Cmp(c) != 0 {
			abort.If(fmt.Errorf("the sequence does not start as given: %s(%d) = %s", d.Name, f.First+i, got.RatString()))
		}
	}
	number(ctx, f.First)
	s, err := exactGeneratingFunction(ctx, at, f.First)
	if err != nil { // a term without a value is reported when it is reached
		s = newton.Opaque(d.Name, []string{"x"}, func(ctx context.Context, n int) (_ *poly.Poly, err error) {
			defer abort.Catch(&err)
			ctx = w.Begin(ctx)
			var terms []poly.Term
			for i := f.First; i < n; i++ {
				terms = append(terms, poly.Term{Coeff: number(ctx, i), Exps: []int{i}})
			}
			return poly.FromTerms([]string{"x"}, terms), nil
		})
	}
	return Subject{Series: s, First: f.First}
}

func exactGeneratingFunction(ctx context.Context, at func(context.Context, value.Value) (value.Value, error), first int) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	n, index := value.NewIndex(ctx, "n")
	summand := abort.Must(value.Mul(ctx, abort.Must(at(ctx, n)), abort.Must(value.Pow(ctx, value.Variable("x"), n))))
	return generating.Exact(ctx, abort.Must(value.AsTerm(ctx, summand)), index, first, summation.Definite)
}
