package checker

import (
	"cmp"
	"context"
	"errors"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/eval"
	"github.com/gfverify/gfverify/internal/lang/syntax"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/sequence"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
)

// Recurrence returns the proved recurrence of an expression in n, or of a formula such as a(n) = 2*a(n-1) + n, a(0) = 1.
func Recurrence(ctx context.Context, text string) (_ *sequence.Solved, err error) {
	defer abort.Catch(&err)
	w := &eval.Workspace{}
	ctx = w.Begin(ctx)
	x, name, first := sequenceExpr(ctx, text)
	at := func(n value.Value) (value.Value, error) { return w.Eval(ctx, x, (*eval.Scope)(nil).With(name, n)) }
	n, index := value.NewIndex(ctx, name.Name)
	v, err := at(n)
	var t term.Term
	if err == nil {
		t, err = value.AsTerm(ctx, v)
	}
	if errors.Is(err, value.ErrSymbolic) {
		err = limit.Undecided("%w", err)
	}
	abort.If(err)
	r, err := sequence.NewProver(summation.Definite).Solve(ctx, t, index, first)
	if err != nil {
		// The evaluator names the place, if the expression has no value even past its first indices.
		if _, failure := at(value.FromInt(first + guardedTerms)); failure != nil && !limit.IsUndecided(failure) {
			return nil, failure
		}
		return nil, limit.Undecided("no recurrence was found, since %w", err)
	}
	// The guard: the evaluator, which knows nothing of terms, must obey the recurrence where it starts.
	for i := r.From; i < r.From+guardedTerms; i++ {
		var summands []value.Value
		for lag, c := range r.Coeffs {
			coeff := value.FromPoly(ore.Shifted(c, index, i).Coeff(index, 0))
			summands = append(summands, abort.Must(value.Mul(ctx, coeff, abort.Must(at(value.FromInt(i-lag))))))
		}
		if !abort.Must(value.Same(ctx, abort.Must(value.Sum(ctx, summands)), value.FromInt(0))) {
			return nil, limit.Undecided("internal fault: the recurrence was derived, but fails at n = %d", i)
		}
	}
	return r, nil
}

const guardedTerms = 8

// sequenceExpr returns an expression, the declaration of its index, and the first index. It aborts on failure.
func sequenceExpr(ctx context.Context, text string) (_ syntax.Expr, index *syntax.Decl, first int) {
	x, err := syntax.ParseExpr(ctx, text, eval.Config(nil))
	if _, statement := x.(*syntax.Compare); err != nil || statement {
		f, failure := syntax.ParseFormula(ctx, text, eval.Config(nil))
		if failure != nil || f.Sequence == nil {
			abort.If(cmp.Or(err, failure, errors.New("this is an equation, but not one for a(n)")))
		}
		index = f.Sequence.Params[0]
		name := func(d *syntax.Decl) syntax.Expr { return &syntax.Name{Span: d.Span, Decl: d} }
		return &syntax.Apply{Span: f.Sequence.Span, Callee: name(f.Sequence), Args: []syntax.Expr{name(index)}}, index, f.First
	}
	for _, d := range eval.AncestryOf(x).Decls {
		if d.Kind == syntax.Variable && d.Name == "n" {
			return x, d, 0
		}
	}
	abort.If(errors.New("the expression must depend on n; for the coefficients of a series F, write coeff(F, n)"))
	return nil, nil, 0
}
