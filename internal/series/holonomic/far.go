package holonomic

import (
	"context"
	"fmt"
	"math/big"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
)

// splittingCutoff, times the square of the order, is the number of steps of a
// recurrence from which products of its matrices beat taking the steps in turn.
const splittingCutoff = 3000

// A Far gives single coefficients of a power series, and keeps none of those
// before them if the series has a recurrence. It serves one goroutine.
type Far struct {
	series *newton.Series
	source source
	cutoff int
}

// NewFar does no work yet.
func NewFar(s *newton.Series) *Far { return &Far{series: s, cutoff: splittingCutoff} }

// Term returns the coefficient of index n, which is the caller's to keep.
func (f *Far) Term(ctx context.Context, n int) (_ *big.Rat, err error) {
	defer abort.Catch(&err)
	abort.Must(variable(f.series))
	if n < 0 {
		return nil, fmt.Errorf("the index of a term cannot be negative, but is %d", n)
	}
	if frac, ok := f.series.Frac(); ok {
		abort.If(f.series.CheckPowerSeries(ctx))
		return rationalTerm(ctx, frac, n), nil
	}
	abort.If(limit.Terms.Check(ctx, float64(n), "the index of this term"))
	if r := f.source.recurrence; n >= len(f.source.first) && (r == nil || len(r.Initial) < r.From) {
		f.source = newSource(ctx, f.series, n+1)
	}
	if n < len(f.source.first) {
		return new(big.Rat).Set(f.source.first[n]), nil
	}
	return f.source.recurrence.term(ctx, n, f.cutoff), nil
}

// Term returns a(n), for n >= From, and keeps none of the terms before it.
func (r *Recurrence) Term(ctx context.Context, n int) (_ *big.Rat, err error) {
	defer abort.Catch(&err)
	if f, ok := r.Rational(ctx); ok {
		return rationalTerm(ctx, f, n), nil
	}
	abort.If(limit.Terms.Check(ctx, float64(n), "the index of this term"))
	return r.term(ctx, n, splittingCutoff), nil
}

func (r *Recurrence) term(ctx context.Context, n, cutoff int) (c *big.Rat) {
	if s := newSplitting(r); s.order == 0 || (n-r.From)/s.stride/s.order/s.order >= cutoff {
		return s.term(ctx, n)
	}
	source{n + 1, r.Initial, r}.each(ctx, n, func(_ int, last *big.Rat) { c = last })
	return c
}

// A growth watches the size of a computation, to refuse early one that is bound for the limit.
type growth struct{ done, bits float64 }

// steadyBits is the size from which growth says more about the series than about its first terms.
const steadyBits = 1 << 16

// check takes the size after a share of the way. If that has kept pace with the
// share since this last doubled, it is expected to go on so.
func (g *growth) check(ctx context.Context, done, bits float64) {
	expected := bits
	if done >= 2*g.done {
		if g.bits > steadyBits && bits/done > 0.9*g.bits/g.done {
			expected /= done
		}
		*g = growth{done, bits}
	}
	abort.If(limit.CheckBits(ctx, workspace*expected, "the work for this term"))
}

// workspace is how many times their own size the numbers need while they are multiplied and printed.
const workspace = 8

func totalBits(numbers []*big.Int) (bits int) {
	for _, a := range numbers {
		bits += a.BitLen()
	}
	return bits
}
