package number

import (
	"context"
	"sync/atomic"

	"github.com/gfverify/gfverify/internal/abort"
	"github.com/gfverify/gfverify/internal/ball"
	"github.com/gfverify/gfverify/internal/limit"
)

// deferCutoff is the degree above which the exact modulus of a complex number is
// put off. Its degree may be the square of that, while most moduli are only
// compared or printed, which enclosures do.
const deferCutoff = 4

// A pending is the exact form of a real algebraic number that is so far known by
// enclosures.
type pending struct {
	compute func(ctx context.Context) *Number
	degree  int // the limit when the number was made
	done    atomic.Pointer[Number]
}

// deferring attaches a way to find the exact form to a fresh real number known by
// enclosures. If its square looks rational the form is found at once, so that
// [Number.Rational] and [Number.ClosedForm] see it.
func deferring(ctx context.Context, a *Number, compute func(ctx context.Context) *Number) *Number {
	a.pending = &pending{compute: compute, degree: limit.Degree.Of(ctx)}
	z := a.enclose(ctx, guessPrec)
	if z.Finite() {
		_, simple := guessRational(z)
		if _, square := guessRational(z.Mul(z)); !simple && !square {
			return a
		}
	}
	return a.settle(ctx)
}

// combined returns op(a, b), where one of them is not held exactly. It is pending
// if they are real algebraic numbers, and otherwise as exact as they allow.
func combined(ctx context.Context, a, b *Number, onBalls func(x, y ball.Ball) ball.Ball,
	op func(*Number, context.Context, *Number) *Number) *Number {
	result := derived(a, b, a.real && b.real, onBalls)
	if !a.isExact() && a.pending == nil || !b.isExact() && b.pending == nil {
		return result
	}
	compute := func(ctx context.Context) *Number { return op(a.settle(ctx), ctx, b.settle(ctx)) }
	if !result.real || a.piHalves != 0 || b.piHalves != 0 {
		return compute(ctx)
	}
	return deferring(ctx, result, compute)
}

// Exact returns a with any work on its exact form done. Where that is over the
// limits, the result is known by enclosures only.
func (a *Number) Exact(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return a.settle(ctx), nil
}

// settle returns a number equal to a that is not pending.
func (a *Number) settle(ctx context.Context) *Number {
	p := a.pending
	if p == nil {
		return a
	}
	if exact := p.done.Load(); exact != nil {
		return exact
	}
	exact, err := p.try(limit.Degree.With(ctx, min(p.degree, limit.Degree.Of(ctx))))
	if abort.Poll(ctx); limit.IsUndecided(err) {
		return &Number{enclosed: a.enclosed, known: a.known, real: true}
	}
	if abort.If(err); exact.isExact() {
		p.done.Store(exact)
	}
	return exact
}

func (p *pending) try(ctx context.Context) (_ *Number, err error) {
	defer abort.Catch(&err)
	return p.compute(ctx), nil
}

// settleIfClose settles two numbers unless enclosures tell them apart.
func settleIfClose(ctx context.Context, a, b *Number) (x, y *Number) {
	if a == b || a.pending == nil && b.pending == nil || !a.enclose(ctx, guessPrec).Overlaps(b.enclose(ctx, guessPrec)) {
		return a, b
	}
	return a.settle(ctx), b.settle(ctx)
}
