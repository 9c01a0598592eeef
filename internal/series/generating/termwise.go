package generating

import (
	"context"
	"errors"
	"slices"
	"sort"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/series/ore"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
	"github.com/gfverify/gfverify/poly"
)

// A Family has a series for each index from Low on.
type Family struct {
	Body  term.Term
	Index string
	Low   int
	// At returns the body at one index.
	At func(ctx context.Context, n int) (*newton.Series, error)
}

// Sum returns the sum of the family, known by its terms.
func (f Family) Sum(ctx context.Context) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	growth := orderOf(ctx, fromZero(ctx, f.Body, f.Index, f.Low))
	return f.series(ctx, growth, 0, func(_ context.Context, p, q *poly.Poly, _ int) (*poly.Poly, error) { return p.Add(q), nil }), nil
}

// Product returns the product of the family, known by its terms.
func (f Family) Product(ctx context.Context) (_ *newton.Series, err error) {
	defer abort.Catch(&err)
	return f.series(ctx, deviation(ctx, fromZero(ctx, f.Body, f.Index, f.Low)), 1, poly.CheckedMulTrunc), nil
}

// series combines, for the terms below a degree, the members that differ from the neutral one there.
func (f Family) series(ctx context.Context, growth order, neutral int64, combine func(context.Context, *poly.Poly, *poly.Poly, int) (*poly.Poly, error)) *newton.Series {
	for _, p := range growth.least {
		if lead, _ := p.Lead(f.Index).Constant(); !slices.Equal(p.Vars(), []string{f.Index}) || lead.Sign() < 0 {
			abort.If(errNoGrowth)
		}
	}
	f.checkMembers(ctx)
	s := newton.Opaque("family", term.Parameters(f.Body), func(ctx context.Context, degree int) (_ *poly.Poly, err error) {
		defer abort.Catch(&err)
		total := poly.Int(neutral)
		for n := range f.reach(ctx, growth, degree) {
			abort.Poll(ctx)
			terms, err := abort.Must(f.At(ctx, f.Low+n)).Expand(ctx, degree)
			if errors.Is(err, newton.ErrNotPowerSeries) {
				err = limit.Undecided("no method takes infinitely many series of which one has a pole, as that at %s = %d has", term.Display(f.Index), f.Low+n)
			}
			total = abort.Must(combine(ctx, total, abort.Must(terms, err), degree))
		}
		return total, nil
	})
	abort.Must(s.Expand(ctx, 1)) // which meets every member that may have a pole
	return s
}

// reach returns a number of members after which the order is at least the degree.
func (f Family) reach(ctx context.Context, growth order, degree int) int {
	enough := func(n int) bool {
		return !slices.ContainsFunc(growth.least, func(p *poly.Poly) bool { return !atLeast(ore.Shifted(p, f.Index, n), degree) })
	}
	n := 1
	for ; !enough(n); n *= 2 {
		abort.If(limit.Terms.Check(ctx, float64(n), "the number of terms of this sum or product"))
	}
	return sort.Search(n, enough)
}
