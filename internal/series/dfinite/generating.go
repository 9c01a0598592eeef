package dfinite

import (
	"context"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Sequence has the terms At(0), At(1), ..., and the shift operator Recurrence
// takes it to zero at every index from From on.
type Sequence struct {
	Name       string // of its term, for proofs
	Recurrence ore.Operator
	From       int
	At         func(n int) (*poly.Frac, error)
}

// Generating returns the sum of a(n)*u^n over n >= 0, where u has no constant term.
func Generating(ctx context.Context, a Sequence, u *newton.Series) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	terms := func(n int) (terms []*newton.Series) {
		abort.If(limit.Terms.Check(ctx, float64(n), "the number of initial values of this sequence"))
		for i := range n {
			abort.Poll(ctx)
			terms = append(terms, newton.FromFrac(abort.Must(a.At(i))))
		}
		return terms
	}
	// The operator takes the series to a polynomial, which its first terms give.
	operator, n := a.Recurrence.Differential(dummy), max(a.From, 0)+a.Recurrence.Order()
	var head []*poly.Frac
	for _, c := range terms(n) {
		head = append(head, c.Formula())
	}
	common := abort.Must(ore.NewVector(ctx, head))
	derivative, right := poly.FromCoeffs(dummy, common.Num), poly.Int(0)
	for _, c := range operator.Coeffs {
		right, derivative = right.Add(abort.Must(poly.CheckedMul(ctx, c, derivative))), derivative.Diff(dummy)
	}
	coeffs := right.Coeffs(dummy)
	e := polynomialEquation(operator.Scale(common.Den), poly.FromCoeffs(dummy, coeffs[:min(n, len(coeffs))]))

	// One term more than the equation needs, so that a wrong recurrence is noticed.
	start := terms(max(e.atOrigin(ctx).reach(), n) + 1)
	return solution(ctx, e, start, primed("gf["+a.Name+"]"))(small(ctx, "a generating function", u)), nil
}
