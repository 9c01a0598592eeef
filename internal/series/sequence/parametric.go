package sequence

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/dfinite"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// The coefficients of a series that holds other variables.

// requireExpansion gives up unless the series is a power series over a monomial
// in the parameters. Any other quotient could be expanded in several ways.
func (e *expansion) requireExpansion(ctx context.Context) {
	pole := poly.Int(1)
	for _, v := range e.series.Vars() {
		if v != e.variable {
			pole = pole.Mul(poly.Var(v).Pow(e.series.Formula().Den().Valuation(v)))
		}
	}
	if err := abort.Must(e.series.Mul(ctx, newton.FromPoly(pole))).CheckPowerSeries(ctx); err != nil {
		abort.Undecided("no method follows the coefficients of %s in %s: %w", e.name, e.variable, err)
	}
}

// parametricRecurrence reads the recurrence off the differential equation. It
// holds once the right side of that is spent.
func (e *expansion) parametricRecurrence(ctx context.Context) (coeffs []*poly.Poly, from int) {
	e.requireExpansion(ctx)
	operator, right, err := dfinite.Derive(ctx, e.series, e.variable)
	abort.If(err)
	shifts, offset := operator.Recurrence(m)
	return shifts.Coeffs, max(right.Degree(e.variable)+1-offset, -shifts.Order())
}

// unrollCutoff is the number of terms beyond which a recurrence gives them.
const unrollCutoff = 12

// parametricTerms returns the first n coefficients.
func (e *expansion) parametricTerms(ctx context.Context, n int) (terms []*poly.Frac) {
	e.requireExpansion(ctx)
	var coeffs []*poly.Poly
	direct := n
	if n > unrollCutoff {
		if r, err := e.derived(ctx); err == nil {
			coeffs = r.Coeffs
			roots := abort.Must(ore.IntegerRoots(ctx, coeffs[len(coeffs)-1], m))
			direct = min(n, max(r.From, slices.Max(append(roots, -1))+1)+len(coeffs)-1)
		}
	}
	if terms = slices.Clip(e.first); len(terms) < direct {
		terms = nil
		for _, c := range abort.Must(dfinite.Along(ctx, e.series, e.variable, direct)) {
			f, rational := c.Frac()
			if !rational {
				abort.Undecided("the coefficients of %s in %s are not written as rational functions", e.name, e.variable)
			}
			terms = append(terms, f)
		}
	}
	for bits := 0.0; len(terms) < n; {
		order := len(coeffs) - 1
		at, sum := map[string]*poly.Poly{m: poly.Int(int64(len(terms) - order))}, poly.Int(0).Frac()
		for i, earlier := range terms[len(terms)-order:] {
			sum = abort.Must(sum.Sub(ctx, abort.Must(earlier.Mul(ctx, coeffs[i].Subst(at).Frac()))))
		}
		terms = append(terms, abort.Must(sum.Quo(ctx, coeffs[order].Subst(at).Frac())))
		bits += float64(sum.Num().Len()) * float64(64+sum.Num().Bits())
		abort.If(limit.CheckBits(ctx, bits, "this list of terms"))
	}
	return terms
}
