package builtin

import (
	"context"
	"slices"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/internal/lang/prove"
	"github.com/gfverify/gfverify/internal/lang/value"
	"github.com/gfverify/gfverify/internal/series/generating"
	"github.com/gfverify/gfverify/internal/series/summation"
	"github.com/gfverify/gfverify/internal/series/term"
	"github.com/gfverify/gfverify/newton"
)

// endless returns the range of t, if t is a sum without end that holds variables and no open index.
func endless(t term.Term) (r term.Range, body term.Term, ok bool) {
	if sum, ok := t.(*term.Sum); ok {
		r, body = sum.Range, sum.Body
	}
	return r, body, body != nil && r.High == nil && len(term.Indices(t)) == 0 && len(term.Parameters(t)) > 0
}

// seriesSum returns the series that t, the sum of a loop, stands for.
func seriesSum(ctx context.Context, loop value.Loop, t term.Term) (_ value.Value, err error) {
	defer abort.Catch(&err)
	family := seriesFamily(loop, t, false)
	// A sum that ends is a polynomial, whatever its degree.
	total, _, failure := summation.Value(ctx, t, nil)
	closed, _ := total.Frac()
	if failure == nil && closed != nil {
		if p, ok := closed.Poly(); ok {
			return value.FromPoly(p), nil
		}
	}
	s, err := generating.Exact(ctx, family.Body, family.Index, family.Low, summation.Definite)
	switch {
	case !limit.IsUndecided(err):
	case failure == nil && closed != nil:
		s, err = newton.FromFrac(closed), nil
	default:
		s, err = family.Sum(ctx)
	}
	return value.AsFormal(value.FromSeries(abort.Must(s, err))), nil
}

// infiniteProduct returns the product of a loop whose first name has no end.
func infiniteProduct(ctx context.Context, loop value.Loop) (_ value.Value, err error) {
	defer abort.Catch(&err)
	unfiltered := loop
	unfiltered.Filter = nil                                  // the members that it leaves out are 1
	t := abort.Must(familyTerm(ctx, unfiltered, nil, false)) // the sum has the same range and body
	if _, _, ok := endless(t); !ok || len(loop.Binders) > 1 {
		return nil, limit.Undecided("no method takes this product over an infinite range")
	}
	return value.Wrap(value.FromSeries)(seriesFamily(loop, t, true).Product(ctx))
}

// seriesFamily describes t by the first name of the loop that has no end. It aborts on failure.
func seriesFamily(loop value.Loop, t term.Term, isProduct bool) generating.Family {
	r, body, _ := endless(t)
	low, ok := term.AsInt(r.Low)
	if !ok {
		abort.Undecided("no method takes an infinite range that starts at %v", r.Low)
	}
	isInfinite := func(b value.Binder) bool { return b.Infinite }
	place := slices.IndexFunc(loop.Binders, isInfinite)
	return generating.Family{Body: body, Index: r.Index, Low: low, At: func(ctx context.Context, n int) (_ *newton.Series, err error) {
		defer abort.Catch(&err)
		fixed := loop
		fixed.Binders = slices.Clone(loop.Binders)
		fixed.Binders[place] = value.Binder{Name: loop.Binders[place].Name, Range: func(context.Context, []value.Value) (value.Range, error) {
			return value.Range{Items: []value.Value{value.FromInt(n)}}, nil
		}}
		if slices.ContainsFunc(fixed.Binders, isInfinite) {
			return value.AsSeries(ctx, abort.Must(sumFamily(&call{ctx: ctx}, value.Family{Loop: fixed})))
		}
		var items []value.Value
		abort.If(prove.New(ctx).Each(fixed, func(bound []value.Value) error {
			items = append(items, abort.Must(fixed.Body(bound).Value(ctx)))
			return nil
		}))
		if isProduct {
			return value.AsSeries(ctx, abort.Must(value.Product(ctx, items)))
		}
		return value.AsSeries(ctx, abort.Must(value.Sum(ctx, items)))
	}}
}
