package holonomic

import (
	"context"
	"fmt"
	"math/big"
	"time"

	"github.com/gfverify/gfverify/internal/base/abort"
	"github.com/gfverify/gfverify/internal/base/limit"
	"github.com/gfverify/gfverify/newton"
)

const (
	// newtonCutoff is the number of terms up to which no recurrence is sought.
	newtonCutoff = 200
	// headStart is how long the search for a recurrence runs alone.
	headStart = 50 * time.Millisecond
)

// Terms calls yield with each of the first n coefficients of s in turn, until
// it returns an error. Each coefficient is the callee's to keep.
func Terms(ctx context.Context, s *newton.Series, n int, yield func(i int, c *big.Rat) error) (err error) {
	defer abort.Catch(&err)
	newSource(ctx, s, n).each(ctx, 0, func(i int, c *big.Rat) { abort.If(yield(i, c)) })
	return nil
}

// A source produces the first n terms of a series.
type source struct {
	n          int
	first      []*big.Rat
	recurrence *Recurrence // continues first; nil if that holds all n terms
}

func newSource(ctx context.Context, s *newton.Series, n int) source {
	var r *Recurrence
	if terms := expandUnless(ctx, s, n, func(ctx context.Context) { r = recurrenceFor(ctx, s, n) }); terms != nil {
		return source{n: n, first: terms}
	}
	return source{n, r.Initial, r}
}

// recurrenceFor returns the recurrence of s with no more than n initial values.
func recurrenceFor(ctx context.Context, s *newton.Series, n int) *Recurrence {
	r := abort.Must(Derive(ctx, s)).recurrence(ctx)
	r.Initial = abort.Must(s.Terms(ctx, min(n, r.From)))
	return r
}

// expandUnless returns n terms of s by Newton's method, or nil if prepare, which
// sets up a faster method and may abort, is done first. Neither cost is known in
// advance, and both ways lead to the same terms, so they run side by side.
func expandUnless(ctx context.Context, s *newton.Series, n int, prepare func(context.Context)) []*big.Rat {
	abort.Must(variable(s))
	if n < 0 {
		abort.If(fmt.Errorf("the number of terms cannot be negative, but is %d", n))
	}
	abort.If(limit.Terms.Check(ctx, float64(n), "the number of terms"))
	if n <= newtonCutoff {
		return append([]*big.Rat{}, abort.Must(s.Terms(ctx, n))...)
	}
	race, finish := context.WithCancel(ctx)
	defer finish()
	var prepareErr error
	prepared := make(chan struct{})
	go func() {
		defer close(prepared)
		defer abort.Catch(&prepareErr)
		prepare(race)
		finish()
	}()
	select {
	case <-prepared:
		if prepareErr == nil {
			return nil
		}
	case <-time.After(headStart):
	}
	terms, err := s.Terms(race, n)
	if !limit.IsUndecided(err) {
		finish()
	}
	if <-prepared; prepareErr == nil {
		return nil
	}
	abort.If(err)
	return terms
}

// each yields the terms from index start on.
func (src source) each(ctx context.Context, start int, yield func(i int, c *big.Rat)) {
	for i := start; i < len(src.first); i++ {
		abort.Poll(ctx)
		yield(i, new(big.Rat).Set(src.first[i]))
	}
	if len(src.first) == src.n {
		return
	}
	run := newRationalRun(src.recurrence)
	for i := len(src.first); i < src.n; i++ {
		abort.Poll(ctx)
		num := run.next()
		abort.If(limit.CheckBits(ctx, float64(num.BitLen())*float64(len(run.window)), "the state of the recurrence"))
		if i >= start {
			yield(i, run.lowestTerms(num))
		}
	}
}
